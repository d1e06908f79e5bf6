import { FP, RA } from '../inspect/code-scan.ts';
import { pageOf } from '../inspect/guest-memory.ts';
import { FRAME_BYTES, type HartView } from '../view.ts';
import type { KernelEntry } from './kernel-entry.ts';
import type { KernelState } from './kernel-state.ts';

/** Which code made a store, and when. It is cheap to make; `Blamer` turns it into source lines. */
export interface StoreRecord {
  /** The instruction, and then the return addresses. */
  readonly stack: readonly number[];
  readonly at: number;
  readonly hart: number;
  readonly entry: KernelEntry | null;
}

const MAX_DEPTH = 16;

/** The same store, as the doing of the function `depth` calls further out. */
export function fromCaller(store: StoreRecord, depth: number): StoreRecord {
  // A return address may already belong to the next line.
  const call = store.stack[depth] - (depth > 0 ? 2 : 0);
  return { ...store, stack: [call, ...store.stack.slice(depth + 1)] };
}

/** Follows the frame pointers, which every xv6 keeps. A kernel stack is one page. */
export function recordStore(
  kernel: KernelState,
  hart: HartView,
  entry: KernelEntry | null,
): StoreRecord {
  const { memory } = kernel;
  const stack = [Number(hart.pc)];
  let pointer = Number(hart.register(FP));
  const bottom = pageOf(pointer - 1);
  const physical = memory.translate(kernel.rootOn(hart), bottom) ?? 0;
  const onStack = (address: number): boolean =>
    address >= bottom + 16 && address <= bottom + FRAME_BYTES;
  while (onStack(pointer) && stack.length < MAX_DEPTH) {
    const last = memory.unsigned(physical + pointer - bottom - 8);
    // GCC's leaf functions leave `ra` in its register, and save the frame pointer in its slot.
    const isLeaf = stack.length === 1 && onStack(last);
    stack.push(isLeaf ? Number(hart.register(RA)) : last);
    const next = isLeaf ? last : memory.unsigned(physical + pointer - bottom - 16);
    if (next <= pointer) break;
    pointer = next;
  }
  return { stack, at: kernel.machine.instructions, hart: hart.id, entry };
}
