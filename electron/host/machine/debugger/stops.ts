/** Where a machine has stopped, in the protocol's types. */
import type { Halt } from '../../../../emulator/debug/halt.ts';
import { type Call, stackOf } from '../../../../emulator/debug/stack.ts';
import type { Target } from '../../../../emulator/debug/target.ts';
import { isOptimised } from '../../../../emulator/debug/values/locals.ts';
import { unlessDamaged } from '../../../../emulator/inspect/byte-reader.ts';
import { stackFrame } from '../../../../emulator/inspect/backtrace.ts';
import type { CallFrame, HartSummary, Stop } from '../../../protocol/debug.ts';
import { LabError } from '../../../protocol/errors.ts';
import type { Crash } from '../../../protocol/machine.ts';
import type { HartView } from '../../../../emulator/view.ts';
import { explain } from '../../explain/emulator.ts';
import { messages } from '../messages.ts';

/** These act for their caller, which is the one that the user wants to see. */
const HELPERS = /^(mem(move|cpy|set)|(safe)?strn?cpy)$/;
const MODES = { 0: 'user', 1: 'supervisor', 3: 'machine' } as const;

export function hartOf({ machine }: Target, id: number): HartView {
  const hart = machine.harts.at(id);
  if (!hart) throw new LabError('invalid', messages.noHart(id, machine.harts.length));
  return hart;
}

export function callsOn(target: Target, id: number, halt: Halt): Call[] {
  const isShown = id === halt.hart && halt.at === target.machine.instructions;
  return stackOf(target, hartOf(target, id), isShown ? halt.line : undefined);
}

export function callFrame(call: Call): CallFrame {
  const program = call.program ? call.program.name : '?';
  const inlined = call.source.function?.inlined ?? false;
  const optimised = unlessDamaged(() => isOptimised(call)) ?? false;
  return { ...stackFrame(call), program, inlined, optimised };
}

function detailOf({ detail }: Halt): string | null {
  return typeof detail === 'function' ? detail() : detail ? explain(detail) : null;
}

/** `crash` is given at the end of a run that crashed. */
export function describeStop(target: Target, halt: Halt, crash: Crash | null): Stop {
  const isCrash = crash !== null && (halt.reason === 'end' || halt.reason === 'pause');
  const hart = isCrash ? crash.hart : halt.hart;
  const calls = callsOn(target, hart, halt);
  const panic = calls.findIndex((call) => call.function === 'panic');
  const caller = calls.findIndex((call) => !HELPERS.test(call.function ?? ''));
  let frame = halt.reason === 'step' || halt.reason === 'breakpoint' ? 0 : Math.max(0, caller);
  if ((isCrash || halt.reason === 'panic') && panic >= 0)
    frame = Math.min(panic + 1, calls.length - 1);
  return {
    reason: isCrash ? 'end' : halt.reason,
    detail: isCrash ? crash.message : detailOf(halt),
    scope: { hart, frame },
    location: stackFrame(calls[frame]),
  };
}

function spinningOf({ state, machine }: Target, hart: HartView): HartSummary['spinning'] {
  const lock = state.locks.awaitedBy(hart);
  if (lock === undefined) return null;
  const holder = state.locks.holderOf(lock);
  // It may have just taken the lock itself.
  if (holder === hart.id || (holder < 0 && machine.activity(hart.id) !== 'parked')) return null;
  return { lock: state.variables.lockName(lock), holder: machine.harts[holder]?.id ?? null };
}

export function summariseHarts(target: Target, halt: Halt): HartSummary[] {
  return target.machine.harts.map((hart) => {
    const process = target.processOn(hart);
    return {
      hart: hart.id,
      mode: MODES[hart.privilege],
      activity: target.machine.activity(hart.id),
      spinning: spinningOf(target, hart),
      process: process ? { pid: process.pid, name: process.name } : null,
      location: stackFrame(callsOn(target, hart.id, halt)[0]),
    };
  });
}
