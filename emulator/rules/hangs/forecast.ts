/** Answers "what would happen if" about an idle kernel, by running its own code ahead. */

import { RA, SP } from '../../inspect/code-scan.ts';
import { LookAhead } from '../../inspect/look-ahead.ts';
import type { KernelModel } from '../../kernel/model.ts';
import type { ProcessRecord } from '../../kernel/process-table.ts';
import { FRAME_BYTES, type HartView } from '../../view.ts';

/** Several rounds of the scheduler, or a `wait` that frees a small process. */
const MAX_STEPS = 60_000;
/** Room below `sp` for the registers that a trap would save. */
const TRAP_BYTES = 256;
/** The registers that `swtch` saves. */
const CONTEXT_BYTES = 14 * 8;
/** What these read is about locking and switching, and is never the condition that a sleeper waits for. */
const MACHINERY =
  /^((acquire|release|holding)|(push|pop)_off|my(cpu|proc)|cpuid|s(wtch|ched|cheduler|leep)|wakeup|run_one_round)$/;

/** The bytes that one tick changes, and whether the time decides what a tick does. */
export interface Tick {
  changes(address: number): boolean;
  /** Whether this tick or a later one can change a byte, as far as can be told. */
  readonly mayChange: (address: number) => boolean;
  readonly dependsOnTime: boolean;
}

/** Undefined if that cannot be told. Hart 0 must be in its scheduler. */
export function forecastTick({ elf, memory, machine }: KernelModel): Tick | undefined {
  const handler = elf.symbol('clockintr');
  if (!handler) return undefined;
  const ahead = new LookAhead(memory, machine.harts[0]);
  ahead.pc = handler.address;
  ahead.setRegister(RA, 0);
  ahead.setRegister(SP, ahead.register(SP) - TRAP_BYTES);
  if (ahead.run(MAX_STEPS, () => ahead.pc === 0) !== 'done') return undefined;
  const changes = (address: number): boolean => ahead.hasChanged(address);
  const isOnStack = (address: number): boolean => Math.abs(address - ahead.register(SP)) < 2048;
  const isState = (address: number): boolean => !isOnStack(address) && changes(address);
  const counted = ahead.decidingBytes.filter(isState);
  const dependsOnTime = counted.length > 0 || ahead.readsClock;
  return {
    changes: isState,
    mayChange: (address) => dependsOnTime || isState(address),
    dependsOnTime,
  };
}

export interface Waking {
  readonly outcome: 'sleeps-again' | 'goes-on' | 'unknown';
  /** The 32-bit words that decide what it does, in that order. */
  readonly condition: readonly number[];
}

/** What a sleeper would do if it were woken. `assumed` gives other values to some 32-bit words. */
export function forecastWaking(
  kernel: KernelModel,
  { address }: ProcessRecord,
  assumed: ReadonlyMap<number, number> = new Map(),
): Waking {
  const { memory, machine, threads, layout, elf } = kernel;
  const current = layout.processes?.current[0] ?? 0;
  const ahead = new LookAhead(memory, machine.harts[0]);
  const [state, channel] = [
    threads.stateAddress(address),
    address + (threads.offset('proc', 'chan') ?? 0),
  ];
  ahead.write(state, 4, threads.stateValue('RUNNABLE') ?? 0);
  const isInScheduler = onSameStack(ahead);
  if (ahead.run(MAX_STEPS, () => !isInScheduler()) !== 'done' || ahead.read(current, 8) !== address)
    return { outcome: 'unknown', condition: [] };

  // Only now, or the scheduler might choose another process by them.
  for (const [word, value] of assumed) ahead.write(word, 4, value);
  ahead.restart();
  const stack = kernel.kernelFrameOf(ahead.register(SP));
  const context = address + (threads.offset('proc', 'context') ?? 0);
  const isBack = ahead.run(MAX_STEPS, isInScheduler) === 'done';
  const sleepsAgain =
    isBack &&
    ahead.read(state, 4) === memory.unsigned(state, 4) &&
    ahead.read(channel, 8) === memory.unsigned(channel);
  const words = ahead.decidingBytes
    .filter(
      (byte) =>
        memory.frameOf(byte) !== stack && !(byte >= context && byte < context + CONTEXT_BYTES),
    )
    .filter((byte) => !MACHINERY.test(elf.symbolAt(ahead.deciding.get(byte) ?? 0)?.name ?? ''))
    .map((byte) => byte - (byte % 4));
  return { outcome: sleepsAgain ? 'sleeps-again' : 'goes-on', condition: [...new Set(words)] };
}

/** A proof that a hart loops, if there is one. */
export function forecastLoop(
  kernel: KernelModel,
  hart: HartView,
): { ahead: LookAhead; isEndless: boolean } {
  const ahead = new LookAhead(kernel.memory, hart);
  return { ahead, isEndless: ahead.provesLoop() };
}

/** Whether a hart that is in its scheduler is about to run some process. */
export function forecastSwitch({ memory }: KernelModel, hart: HartView): boolean {
  const ahead = new LookAhead(memory, hart);
  const isInScheduler = onSameStack(ahead);
  return ahead.run(MAX_STEPS / 3, () => !isInScheduler()) === 'done';
}

function onSameStack(ahead: LookAhead): () => boolean {
  const first = ahead.register(SP);
  return () => Math.abs(ahead.register(SP) - first) < FRAME_BYTES;
}
