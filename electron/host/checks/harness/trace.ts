/** Replays a part of a run one instruction at a time, and notes what one process did in the kernel. */
import { SUPERVISOR } from '../../../../emulator/cpu/architecture.ts';
import { decode, type Instruction } from '../../../../emulator/cpu/decode.ts';
import { applyStimulus, type Recipe } from '../../../../emulator/debug/recipe.ts';
import type { StackFrame } from '../../../../emulator/inspect/backtrace.ts';
import { A0, RA, SP } from '../../../../emulator/inspect/code-scan.ts';
import type { ElfFile } from '../../../../emulator/inspect/elf.ts';
import { NO_FRAME, pageOf } from '../../../../emulator/inspect/guest-memory.ts';
import { mappedFrame } from '../../../../emulator/inspect/page-tables.ts';
import { offsetOf } from '../../../../emulator/kernel/layout.ts';
import { KernelModel } from '../../../../emulator/kernel/model.ts';
import { recordStore, type StoreRecord } from '../../../../emulator/kernel/store-record.ts';
import type { Machine } from '../../../../emulator/machine.ts';
import { FRAME_BYTES, type HartView } from '../../../../emulator/view.ts';

/** One stay of a process in the kernel, by instruction counts. */
export interface Span {
  readonly pid: number;
  readonly from: number;
  readonly to: number;
}

/** More than a fault or a call takes, even on a machine whose other harts are busy. */
export const MAX_STEPS = 300_000;
/** With one of these, the kernel has made up its mind. */
const CONCLUDES = /^(print[fk]|setkilled|k?kill|k?exit|usertrapret|prepare_return)$/;
const ARGUMENTS = 6;

export interface Step {
  readonly pc: number;
  readonly at: number;
  readonly instruction: Instruction;
}

/** A call that was not inlined. */
export interface Call {
  /** The jump, in the caller. */
  readonly site: StoreRecord;
  readonly returnAddress: number;
  readonly sp: bigint;
  readonly arguments: readonly number[];
  /** If its first two arguments are a page table and an address: the mapping there. */
  readonly mapping: number;
  /** The index in `steps` of its first instruction. */
  readonly first: number;
  /** Once it has returned: the index after its last instruction, and `a0`. */
  end?: number;
  result?: bigint;
}

/** Gives a function that takes a new machine on to an instruction count of a recorded run. */
export function replayer(machine: Machine, stimuli: Recipe['stimuli']): (count: number) => void {
  let next = 0;
  return (count) => {
    for (; next < stimuli.length && stimuli[next].at <= count; next++) {
      machine.run(stimuli[next].at - machine.instructions);
      applyStimulus(machine, stimuli[next]);
    }
    machine.run(count - machine.instructions);
  };
}

export class Trace {
  /** As of the last instruction replayed. */
  readonly model: KernelModel;
  readonly steps: Step[] = [];
  readonly calls: Call[] = [];
  /** The conditional branches, in order. */
  readonly branches: StoreRecord[] = [];
  private readonly open: Call[] = [];

  /** `machine` is at its start. With `untilConclusion`, it stops where the process is killed or sent back. */
  constructor(
    machine: Machine,
    elf: ElfFile,
    { stimuli }: Recipe,
    readonly span: Span,
    untilConclusion: boolean,
  ) {
    const { pid, from, to } = span;
    const model = (this.model = new KernelModel(machine, elf));
    const advanceTo = replayer(machine, stimuli);
    advanceTo(Math.max(0, from));

    let isOver = false;
    const killed = offsetOf(model.debug.type('struct proc'), 'killed');
    const process = model.processes.withPid(pid);
    if (untilConclusion && process && killed !== undefined)
      machine.onStore(process.address + killed, 4, () => (isOver = true));
    for (let count = Math.max(0, from) + 1; count <= to && !isOver; count++) {
      advanceTo(count);
      const hart = machine.currentHart;
      if (hart?.privilege !== SUPERVISOR || model.processes.pidOn(hart.id) !== pid) continue;
      const pc = Number(hart.pc);
      if (!model.memory.contains(pc, 4)) continue;
      const symbol = elf.symbolAt(pc);
      isOver ||= untilConclusion && symbol?.address === pc && CONCLUDES.test(symbol.name);
      this.note(hart, { pc, at: count, instruction: decode(model.memory.unsigned(pc, 4) | 0) });
    }
  }

  /** The frame of one of the process's pages, as of the last instruction replayed. */
  frameAt(page: number): number {
    const { memory, processes } = this.model;
    return mappedFrame(memory.mapping(processes.withPid(this.span.pid)?.root ?? NO_FRAME, page));
  }

  /** The calls at a step: inlined ones, then the real one. */
  framesOf({ pc }: Step): StackFrame[] {
    return this.model.blame.framesAt(pc, false);
  }

  /** The first line of the function that was called. */
  calleeOf({ first }: Call): StackFrame | undefined {
    const step = this.steps.at(first);
    return step && this.framesOf(step).at(-1);
  }

  callersOf({ site }: Call): readonly StackFrame[] {
    return this.model.blame.store(site).backtrace;
  }

  /** With those of the calls that it made. */
  stepsOf({ first, end }: Call): Step[] {
    return this.steps.slice(first, end);
  }

  /** The line of a function that last set its result. */
  returnOf(call: Call): StackFrame | undefined {
    const name = this.calleeOf(call)?.function;
    const own = this.stepsOf(call).filter((step) => this.framesOf(step).at(-1)?.function === name);
    const setsResult = ({ instruction: { rd, meaning } }: Step): boolean =>
      rd === A0 && meaning.kind !== 'branch' && meaning.kind !== 'store';
    const step = own.findLast(setsResult) ?? own.at(-1);
    return step && this.framesOf(step).at(-1);
  }

  private note(hart: HartView, step: Step): void {
    const { pc, instruction } = step;
    const sp = hart.register(SP);
    const returned = this.open.findLastIndex((call) => call.returnAddress === pc && call.sp === sp);
    if (returned >= 0)
      Object.assign(this.open.splice(returned)[0], {
        end: this.steps.length,
        result: hart.register(A0),
      });
    this.steps.push(step);
    const { kind } = instruction.meaning;
    if (kind === 'branch') this.branches.push(recordStore(this.model, hart, null));
    if ((kind !== 'jal' && kind !== 'jalr') || instruction.rd !== RA) return;
    const { memory } = this.model;
    const values = Array.from({ length: ARGUMENTS }, (_, at) => Number(hart.register(A0 + at)));
    const call = {
      site: recordStore(this.model, hart, null),
      returnAddress: pc + instruction.length,
      sp,
      arguments: values,
      mapping:
        values[0] % FRAME_BYTES === 0
          ? memory.mapping(memory.frameOf(values[0]), pageOf(values[1]))
          : 0,
      first: this.steps.length,
    };
    this.calls.push(call);
    this.open.push(call);
  }
}
