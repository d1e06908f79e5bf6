/** Notes cheaply which code did something, and turns the note into source lines when it matters. */

import { hex } from '../../hex.ts';
import { FRAME_BYTES, type HartView } from '../../view.ts';
import { FP, isCode, RA } from '../code-scan.ts';
import { CSR } from '../csr-numbers.ts';
import type { StackFrame } from '../types.ts';
import type { KernelEntry } from './activity.ts';
import { type AuditedKernel, pageOf, unlessDamaged } from './audited-kernel.ts';
import type { Blame, Operation, RefcountError } from './findings.ts';

export interface StoreRecord {
  /** The instruction, and then the return addresses. */
  readonly stack: readonly number[];
  readonly at: number;
  readonly hart: number;
  readonly episode: KernelEntry | null;
}

/**
 * Whose call is blamed. These routines do what they are told, so the blame passes to the caller:
 * for `code` only those, and for `caller` the allocator and its counting helpers too.
 */
export type Depth = 'code' | 'caller';

const OBEDIENT =
  /^(mem(set|move|cpy)|walk(addr)?|mappages|acquire|release|holding|(push|pop)_off|my(cpu|proc)|cpuid|panic|print[fk]|[rw]_\w+|intr_\w+)$/;
const MAX_DEPTH = 16;
const NEARBY = 64;

/** Follows the frame pointers, which every xv6 keeps. A kernel stack is one page. */
export function noteDeed(
  kernel: AuditedKernel,
  hart: HartView,
  episode: KernelEntry | null,
): StoreRecord {
  const { memory } = kernel;
  const stack = [Number(hart.pc)];
  let pointer = Number(hart.register(FP));
  const bottom = pageOf(pointer - 1);
  const physical = memory.translate(memory.rootOf(hart.csr(CSR.satp)), bottom) ?? 0;
  const onStack = (address: number): boolean =>
    address >= bottom + 16 && address <= bottom + FRAME_BYTES;
  while (onStack(pointer) && stack.length < MAX_DEPTH) {
    const last = memory.unsigned(physical + pointer - bottom - 8);
    // GCC's leaf functions leave `ra` in its register, and keep the frame pointer in its place.
    const isLeaf = stack.length === 1 && onStack(last);
    stack.push(isLeaf ? Number(hart.register(RA)) : last);
    const next = isLeaf ? last : memory.unsigned(physical + pointer - bottom - 16);
    if (next <= pointer) break;
    pointer = next;
  }
  return { stack, at: kernel.machine.instructions, hart: hart.id, episode };
}

/** The counting helper itself is at fault only when it loses a race. */
export function depthFor(slip: RefcountError | undefined): Depth {
  return slip && slip !== 'overwritten' ? 'caller' : 'code';
}

export class Blamer {
  private readonly frames = new Map<number, StackFrame[]>();

  constructor(private readonly kernel: AuditedKernel) {}

  /** Without a deed, all that is known is the present moment. */
  blame(deed: StoreRecord | undefined, depth: Depth = 'code'): Blame {
    if (!deed) return this.blameTrace([], null, 0);
    const { stack, episode, hart, at } = deed;
    const end = stack.findIndex((pc) => !isCode(this.kernel.elf, pc));
    const backtrace = stack
      .slice(0, end < 0 ? undefined : end)
      .flatMap((pc, index) => this.framesAt(pc, index > 0))
      .filter((frame) => frame.function !== 'uservec' && frame.function !== 'userret');
    return { ...this.blameTrace(backtrace, episode?.operation ?? null, hart, depth), at };
  }

  blameTrace(
    backtrace: readonly StackFrame[],
    operation: Operation | null,
    hart: number,
    depth: Depth = 'code',
  ): Blame {
    const allocator = depth === 'caller' ? this.allocatorFile() : undefined;
    // Undoing a fork or moving a page, the caller of uvmunmap decides what is freed.
    const unmaps = depth === 'caller' && (operation === 'failed-fork' || operation === 'fault');
    const answers = ({ function: name, file }: StackFrame): boolean =>
      name !== null &&
      !OBEDIENT.test(name) &&
      file !== allocator &&
      !(unmaps && name === 'uvmunmap');
    const source = backtrace.find(answers) ?? backtrace.at(0) ?? null;
    return { backtrace, source, operation, hart, at: this.kernel.machine.instructions };
  }

  private allocatorFile(): string | undefined {
    const kalloc = this.kernel.elf.symbol('kalloc');
    return kalloc && (this.framesAt(kalloc.address, false).at(-1)?.file ?? undefined);
  }

  private framesAt(pc: number, returning: boolean): StackFrame[] {
    // A return address may already belong to the next line.
    const address = returning ? pc - 1 : pc;
    let frames = this.frames.get(address);
    if (!frames) {
      const { debug, elf } = this.kernel;
      const sources = unlessDamaged(() => {
        // Code that the compiler merged from two lines has neither. The nearest before it will do.
        let near = address;
        while (address - near < NEARBY && debug.lineAt(near)?.line === 0) near -= 2;
        return debug.framesAt(near);
      });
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
