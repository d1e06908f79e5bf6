import { hex } from '../hex.ts';
import {
  backtrace,
  type StackFrame,
  stackFrame,
  threadOf,
  type ThreadState,
} from '../inspect/backtrace.ts';
import { isCode } from '../inspect/code-scan.ts';
import { unlessDamaged } from '../inspect/byte-reader.ts';
import type { DebugInfo } from '../inspect/dwarf/debug-info.ts';
import type { HartView } from '../view.ts';
import type { Activity } from './activity.ts';
import type { KernelEntry, Operation } from './kernel-entry.ts';
import type { KernelState } from './kernel-state.ts';
import type { StoreRecord } from './store-record.ts';

/** The code that did something. */
export interface Blame {
  /** Innermost call first; empty if the code was not seen. */
  readonly backtrace: readonly StackFrame[];
  /** The call in `backtrace` to look at first. */
  readonly source: StackFrame | null;
  readonly operation: Operation | null;
  /** The machine's instruction count just before it was done, or else when it was noticed. */
  readonly at: number;
  readonly hart: number;
}

/** The functions to skip when choosing the line to blame: the `HELPERS`, or those and the allocator's file. */
export type BlameSkip = 'helpers' | 'allocator';

/** Routines that only do what their caller asks. */
const HELPERS = new RegExp(
  `^(${[
    'mem(set|move|cpy|cmp)|(safe)?strn?(cpy|cmp|len)|walk(addr|_mapped)?|mappages',
    '(acquire|release|holding)(sleep)?|misused|(push|pop)_off|my(cpu|proc)|cpuid|swtch',
    'panic|print([fk]|int|ptr|_string|_argument)|[rw]_\\w+|intr_\\w+|__\\w+',
  ].join('|')})$`,
);
const NEARBY_BYTES = 64;

/** Whether a call could be the one to blame. */
export function isOwnCode({ function: name }: StackFrame): boolean {
  return name !== null && !HELPERS.test(name);
}

/** Picks the source line that a student should look at first. */
export class Blamer {
  private readonly frames = new Map<number, StackFrame[]>();

  constructor(private readonly kernel: KernelState & { activity: Activity }) {}

  /** Without a record, all that is known is the present moment. */
  store(store: StoreRecord | undefined, skip: BlameSkip = 'helpers'): Blame {
    if (!store) return this.choose([], null, 0, skip);
    const { stack, entry, hart, at } = store;
    const end = stack.findIndex((pc) => !isCode(this.kernel.elf, pc));
    const frames = stack
      .slice(0, end < 0 ? undefined : end)
      .flatMap((pc, index) => this.framesAt(pc, index > 0))
      .filter((frame) => frame.function !== 'uservec' && frame.function !== 'userret');
    return { ...this.choose(frames, entry, hart, skip), at };
  }

  /** What a hart is in the middle of. */
  hart(hart: HartView): Blame {
    return this.trace(this.stackOf(threadOf(hart, this.kernel.memory)), hart.id);
  }

  /** The calls of a thread of the kernel, or of the program that `debug` describes. */
  stackOf(thread: ThreadState, debug = this.kernel.debug): StackFrame[] {
    return backtrace(debug, this.kernel.memory, thread).map((unwound) => {
      const frame = stackFrame(unwound);
      if (frame.line !== null) return frame;
      const near = unlessDamaged(() => debug.framesAt(nearestWithLine(debug, unwound.address)));
      const same = near?.find((each) => each.function?.name === frame.function);
      return same ? { ...frame, file: same.file, line: same.line } : frame;
    });
  }

  /** For a backtrace of what a hart is doing now. */
  trace(frames: readonly StackFrame[], hart: number): Blame {
    return this.choose(frames, this.kernel.activity.entryOn(hart), hart, 'helpers');
  }

  private choose(
    frames: readonly StackFrame[],
    entry: KernelEntry | null,
    hart: number,
    skip: BlameSkip,
  ): Blame {
    const operation = entry?.operation ?? null;
    const allocator = skip === 'allocator' ? this.allocatorFile() : undefined;
    // When a fork is undone or a page is moved, the caller of uvmunmap decides what is freed.
    const unmaps = skip === 'allocator' && (operation === 'failed-fork' || operation === 'fault');
    const isResponsible = (frame: StackFrame): boolean =>
      isOwnCode(frame) && frame.file !== allocator && !(unmaps && frame.function === 'uvmunmap');
    const source = frames.find(isResponsible) ?? frames.at(0) ?? null;
    return { backtrace: frames, source, operation, hart, at: this.kernel.machine.instructions };
  }

  allocatorFile(): string | undefined {
    const kalloc = this.kernel.elf.symbol('kalloc');
    return kalloc && (this.framesAt(kalloc.address, false).at(-1)?.file ?? undefined);
  }

  /** The calls at one address: inlined ones, then the real one. */
  framesAt(pc: number, returning: boolean): StackFrame[] {
    // A return address may already belong to the next line.
    const address = returning ? pc - 1 : pc;
    let frames = this.frames.get(address);
    if (!frames) {
      const { debug, elf } = this.kernel;
      const sources = unlessDamaged(() => debug.framesAt(nearestWithLine(debug, address)));
      frames = (sources ?? [{ function: null, file: null, line: null }]).map((source) => ({
        address: hex(pc),
        function: source.function?.name || elf.symbolAt(address)?.name || null,
        file: source.file,
        line: source.line,
      }));
      this.frames.set(address, frames);
    }
    return frames;
  }
}

/** Code that the compiler merged from two lines has neither. The nearest before it will do. */
function nearestWithLine(debug: DebugInfo, address: number): number {
  let near = address;
  while (address - near < NEARBY_BYTES && debug.lineAt(near)?.line === 0) near -= 2;
  return near;
}
