/** Replays a part of a run one instruction at a time, to find the line at which the kernel gave up. */
import { decode } from '../../../../emulator/cpu/decode.ts';
import { SUPERVISOR } from '../../../../emulator/cpu/architecture.ts';
import { applyStimulus, type Recipe } from '../../../../emulator/debug/recipe.ts';
import type { StackFrame } from '../../../../emulator/inspect/backtrace.ts';
import { CSR } from '../../../../emulator/inspect/csr-numbers.ts';
import type { ElfFile } from '../../../../emulator/inspect/elf.ts';
import { NO_FRAME } from '../../../../emulator/inspect/guest-memory.ts';
import { mappedFrame } from '../../../../emulator/inspect/page-tables.ts';
import type { Blame } from '../../../../emulator/kernel/blame.ts';
import { offsetOf } from '../../../../emulator/kernel/layout.ts';
import { KernelModel } from '../../../../emulator/kernel/model.ts';
import { recordStore, type StoreRecord } from '../../../../emulator/kernel/store-record.ts';
import { intArgument } from '../../../../emulator/kernel/system-calls.ts';
import { bootMachine } from '../../machine/boot.ts';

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
/** These answer a question. Whoever asked it makes the decision. */
const ANSWERS =
  /^(mem\w+|walk|walkaddr|mappages|acquire|release|holding|(push|pop)_off|my(cpu|proc)|killed|devintr|kalloc\w*|kfree|uvmunmap|intr_\w+)$/;

const isAnswer = ({ backtrace }: Blame): boolean =>
  backtrace.some((frame) => ANSWERS.test(frame.function ?? ''));

/** How many calls deep inside the function `name` some code is, or -1. */
const depthIn = ({ backtrace }: Blame, name: string): number =>
  backtrace.findIndex((frame) => frame.function === name);

/** The conditional branches that one process took in the kernel, in order. */
export class Decisions {
  private readonly branches: StoreRecord[] = [];
  /** The branches after which a function returned -1, by index. */
  private readonly refusals = new Set<number>();
  /** How many branches came before the address of the fault was read. */
  private beforeStval = Infinity;
  private readonly model: KernelModel;

  /** With `untilConclusion`, it stops where the process is killed or sent back. */
  constructor(
    elf: ElfFile,
    disk: Uint8Array,
    { options, stimuli }: Recipe,
    { pid, from, to }: Span,
    untilConclusion: boolean,
  ) {
    const machine = bootMachine(elf, { ...options, disk: Uint8Array.from(disk) });
    const model = (this.model = new KernelModel(machine, elf));
    let next = 0;
    const advanceTo = (count: number): void => {
      for (; next < stimuli.length && stimuli[next].at <= count; next++) {
        machine.run(stimuli[next].at - machine.instructions);
        applyStimulus(machine, stimuli[next]);
      }
      machine.run(count - machine.instructions);
    };
    advanceTo(Math.max(0, from));

    let isOver = false;
    const killed = offsetOf(model.debug.type('struct proc'), 'killed');
    const process = model.processes.withPid(pid);
    if (untilConclusion && process && killed !== undefined)
      machine.onStore(process.address + killed, 4, () => (isOver = true));
    for (let count = from + 1; count <= to && !isOver; count++) {
      advanceTo(count);
      const hart = machine.currentHart;
      if (hart?.privilege !== SUPERVISOR || model.processes.pidOn(hart.id) !== pid) continue;
      const pc = Number(hart.pc);
      if (!model.memory.contains(pc, 4)) continue;
      const symbol = elf.symbolAt(pc);
      isOver ||= untilConclusion && symbol?.address === pc && CONCLUDES.test(symbol.name);
      const { meaning, rd, imm } = decode(model.memory.unsigned(pc, 4) | 0);
      if (meaning.kind === 'branch') this.branches.push(recordStore(model, hart, null));
      if (meaning.kind === 'csr' && imm === CSR.stval)
        this.beforeStval = Math.min(this.beforeStval, this.branches.length);
      if (meaning.kind === 'jalr' && rd === 0 && intArgument(hart, 0) === -1)
        this.refusals.add(this.branches.length - 1);
    }
  }

  /** The test that led to the last one of all, or to the last one within a call of `name`. */
  last(name?: string): StackFrame | undefined {
    const index = this.branches.findLastIndex((_, at) => {
      const blame = this.blameAt(at);
      return !isAnswer(blame) && (name === undefined || depthIn(blame, name) >= 0);
    });
    if (index < 0) return undefined;
    const origin = this.origin(index);
    // A handler cannot be right about an address that it was not given.
    const isMisled = name === undefined && origin < this.beforeStval;
    const caller = this.blameAt(origin).backtrace.find((frame) => frame.function === 'usertrap');
    return (isMisled ? caller : undefined) ?? this.lineAt(origin);
  }

  /** The test for which the last call of `name` returned -1, if it did. */
  refusalOf(name: string): StackFrame | undefined {
    const index = this.branches.findLastIndex((_, at) => depthIn(this.blameAt(at), name) >= 0);
    return this.refusals.has(index) ? this.last(name) : undefined;
  }

  /** The last test in a function that `usertrap` called, if `usertrap` then acted on its result. */
  lastOfHandler(): StackFrame | undefined {
    const isInHandler = (_: unknown, at: number): boolean => {
      const blame = this.blameAt(at);
      return !isAnswer(blame) && blame.backtrace.length > 1;
    };
    const index = this.branches.findLastIndex(isInHandler);
    const isTested = index >= 0 && index + 1 < this.branches.length;
    return isTested && !isAnswer(this.blameAt(index + 1)) ? this.approval(index) : undefined;
  }

  /** The last test in a function that `name` called, unless `name` has looked at the page since. */
  lastOfHelper(name: string): StackFrame | undefined {
    let isCopying = true;
    for (let at = this.branches.length - 1; at >= 0; at--) {
      const blame = this.blameAt(at);
      const depth = depthIn(blame, name);
      const callee = depth > 0 ? (blame.backtrace[depth - 1].function ?? '') : '';
      if (isCopying && callee.startsWith('mem')) continue;
      isCopying = false;
      if (depth < 0 || ANSWERS.test(callee)) return undefined;
      // A helper that only does sums never reads a page table.
      if (depth > 0 && !isAnswer(blame) && this.walksWithin(callee)) return this.approval(at);
    }
    return undefined;
  }

  /** The frame of a page, as of the last instruction replayed. */
  frameAt(pid: number, page: number): number {
    const { memory, processes } = this.model;
    return mappedFrame(memory.mapping(processes.withPid(pid)?.root ?? NO_FRAME, page));
  }

  private walksWithin(name: string): boolean {
    return this.branches.some((_, at) => {
      const blame = this.blameAt(at);
      return depthIn(blame, name) > 0 && depthIn(blame, 'walk') >= 0;
    });
  }

  /** The line of the function `name` that last called `memmove`. */
  lastCopy(name: string): StackFrame | undefined {
    for (let at = this.branches.length - 1; at >= 0; at--) {
      const [inner, outer] = this.blameAt(at).backtrace as (StackFrame | undefined)[];
      if (/^mem(move|cpy)$/.test(inner?.function ?? '') && outer?.function === name) return outer;
    }
    return undefined;
  }

  /** A test that comes right after a call only passes on what the function called had decided. */
  private origin(index: number): number {
    const blame = this.blameAt(index);
    const earlier = index > 0 ? this.blameAt(index - 1) : undefined;
    const passesOn =
      earlier && !isAnswer(earlier) && earlier.backtrace.length > blame.backtrace.length;
    return passesOn ? this.origin(index - 1) : index;
  }

  /** A function that did report its failure has done its part. */
  private approval(index: number): StackFrame | undefined {
    const origin = this.origin(index);
    if (!this.refusals.has(origin)) return this.lineAt(origin);
    // With no test after it, its caller has ignored the failure.
    const { backtrace } = this.blameAt(origin);
    const isHelper = !/^(usertrap|copyout)$/.test(backtrace.at(1)?.function ?? 'usertrap');
    return origin === index && isHelper ? backtrace[1] : undefined;
  }

  private lineAt(index: number): StackFrame {
    return this.blameAt(index).backtrace[0];
  }

  private blameAt(index: number): Blame {
    return this.model.blame.store(this.branches[index]);
  }
}
