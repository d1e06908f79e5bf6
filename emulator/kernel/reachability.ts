/** Finds which frames the kernel still points to, as a conservative garbage collector would. */

import { Pte } from '../cpu/architecture.ts';
import { WORDS_PER_FRAME } from '../inspect/guest-memory.ts';
import { RAM_BASE } from '../view.ts';
import type { KernelState } from './kernel-state.ts';

/** A range of `memory.words`. */
type Span = readonly [start: number, end: number];

/** A stale pointer can hide a lost frame, but no frame in use is ever reported as lost. */
export class Reachability {
  private readonly variables: Span[];
  /** For a frame that a variable was found to point to, where in `memory.words` that is. */
  private readonly pointers = new Map<number, number>();

  constructor(private readonly kernel: KernelState) {
    this.variables = kernel.dataSections.map(({ address, size }) => [
      Math.ceil((address - RAM_BASE) / 8) * 2,
      Math.floor((address + size - RAM_BASE) / 8) * 2,
    ]);
  }

  /** Those of `frames` to which nothing leads, from a variable or from the frames `roots`. */
  unreachable(frames: readonly number[], roots: () => readonly number[]): number[] {
    const wanted = new Set(frames);
    const reached = frames.filter(
      (frame) => this.targetOf(this.pointers.get(frame) ?? 0) === frame,
    );
    for (const frame of reached) wanted.delete(frame);
    if (wanted.size === 0) return [];

    const scan = ([start, end]: Span, remember: boolean): void => {
      for (let word = start; word < end && wanted.size > 0; word += 2) {
        const frame = this.targetOf(word);
        if (frame < 0 || !wanted.delete(frame)) continue;
        reached.push(frame);
        if (remember) this.pointers.set(frame, word);
      }
    };
    for (const span of this.variables) scan(span, true);
    if (wanted.size > 0) for (const frame of roots()) reached.push(frame);
    for (const frame of reached)
      scan([frame * WORDS_PER_FRAME, (frame + 1) * WORDS_PER_FRAME], false);
    return [...wanted];
  }

  /** A word leads to a frame as an address within it, or as an entry that makes it a page table. */
  private targetOf(word: number): number {
    const { memory } = this.kernel;
    const low = memory.words[word];
    if (low === 0 || memory.words[word + 1] !== 0) return -1;
    if (low >= RAM_BASE) return (low - RAM_BASE) >>> 12;
    return (low & 0x3ff) === Pte.V ? memory.targetFrame(word) : -1;
  }
}
