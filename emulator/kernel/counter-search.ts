/** Finds a kernel's reference counters by what a fork does to its memory. */

import type { CType } from '../inspect/dwarf/types.ts';
import { addressOf } from '../inspect/guest-memory.ts';
import { unlessDamaged } from '../inspect/byte-reader.ts';
import { FRAME_BYTES, RAM_BASE } from '../view.ts';
import type { KernelState } from './kernel-state.ts';

/** The counter of frame `f` is at `base + f * stride`. */
export interface CounterLayout {
  readonly base: number;
  readonly stride: number;
  readonly size: number;
  /** As the source spells it, or null where no variable holds it. */
  readonly name: string | null;
  /** The physical address whose counter comes first in that variable. */
  readonly origin: number | null;
  /** The counter of a frame that was never shared. */
  readonly fresh: number;
  /** A shared frame's counter minus its number of owners: 0, or -1 where only extra owners are counted. */
  readonly bias: number;
}

/** The distances between counters to try: from one byte, to a structure with its own lock. */
const STRIDES = [1, 2, 4, 8, 12, 16, 20, 24, 32, 40, 48, 56, 64];
/** An array that is indexed from address 0 but too short for it is written this far past its end. */
const OVERSHOOT = 4.5 * 2 ** 20;
const MAX_RISES = 4096;
const MAX_SAMPLE = 24;

/** The memory in which counters could be, as it was before a fork. */
export class CounterSearch {
  private readonly start: number;
  private readonly before: Uint32Array;

  /** `firstFree` is the lowest frame that the allocator has; a table may lie just below it. */
  constructor(
    private readonly kernel: KernelState,
    firstFree: number,
  ) {
    const { memory, dataSections } = kernel;
    const lowest = Math.min(addressOf(firstFree), ...dataSections.map(({ address }) => address));
    this.start = (lowest - RAM_BASE) >>> 2;
    this.before = memory.words.slice(this.start, (firstFree * FRAME_BYTES + OVERSHOOT) / 4);
  }

  /**
   * Looks for evenly spaced numbers that rose for exactly these frames: those that the fork
   * `shared` for the first time, and in most kernels also the `fresh` ones that it allocated.
   */
  find(shared: readonly number[], fresh: readonly number[]): CounterLayout | null {
    const rises = this.rises();
    const sample = (shared.length > 0 ? shared : fresh).slice(0, MAX_SAMPLE);
    const others = shared.length > 0 ? fresh.slice(0, MAX_SAMPLE) : [];
    const needed = Math.max(2, Math.ceil(sample.length / 2));
    let best: { base: number; stride: number; hit: number }[] = [];
    let bestScore = 0;
    for (const stride of STRIDES) {
      const bases = new Set([...rises].flatMap((rise) => sample.map((f) => rise - f * stride)));
      for (const base of bases) {
        const rose = (frame: number): boolean => rises.has(base + frame * stride);
        const hits = sample.filter(rose);
        if (hits.length < needed) continue;
        const hit = base + hits[0] * stride;
        const alike = hits.every((f) => this.wasAt(base + f * stride) === this.wasAt(hit));
        const score = hits.length + others.filter(rose).length;
        if (!alike || score < bestScore || !this.hasRoom(hit, stride, hits.length)) continue;
        if (score > bestScore) [best, bestScore] = [[], score];
        best.push({ base, stride, hit });
      }
    }
    // A tie waits for a fork whose frames are spaced differently.
    if (best.length !== 1) return null;

    const [{ base, stride, hit }] = best;
    const [was, is] = [this.wasAt(hit), this.kernel.memory.unsigned(hit, 1)];
    const unshared = shared.length > 0 ? was : is;
    // A kernel that counts only shared frames goes from 0 to 2.
    const bias = unshared === 0 && is - was === 2 ? 0 : unshared - 1;
    return { base, stride, fresh: unshared, bias, ...this.describe(hit, base, stride) };
  }

  /** The addresses of the bytes that went up by one or two. */
  private rises(): Set<number> {
    const { words, ram } = this.kernel.memory;
    const { before, start } = this;
    const rises = new Set<number>();
    for (let index = 0; index < before.length && rises.size < MAX_RISES; index++) {
      if (before[index] === words[start + index]) continue;
      for (let offset = (start + index) * 4; offset < (start + index + 1) * 4; offset++) {
        const rise = ram[offset] - this.wasAt(RAM_BASE + offset);
        if (rise === 1 || rise === 2) rises.add(RAM_BASE + offset);
      }
    }
    return rises;
  }

  private wasAt(address: number): number {
    const offset = address - RAM_BASE;
    return (this.before[(offset >>> 2) - this.start] >>> (8 * (offset & 3))) & 0xff;
  }

  /** Whether a variable is large enough. Fields of the process table can rise in step by chance. */
  private hasRoom(hit: number, stride: number, hits: number): boolean {
    const { elf, memory, layout } = this.kernel;
    const symbol = elf.symbolAt(hit);
    if (!symbol || symbol.size === 0) return hits >= 3;
    const holdsProcesses = layout.processes?.slots.includes(symbol.address);
    return !holdsProcesses && symbol.size >= Math.min(memory.frameCount / 2, 8192) * stride;
  }

  private describe(
    hit: number,
    base: number,
    stride: number,
  ): Pick<CounterLayout, 'name' | 'size' | 'origin'> {
    const global = unlessDamaged(() => this.kernel.debug.globals())?.find(
      ({ address, type }) => address !== null && hit >= address && hit < address + type.size,
    );
    if (!global?.address) return { name: null, origin: null, size: Math.min(stride, 4) };
    let [name, start, origin] = [global.name, global.address, 0];
    let type: CType = global.type;
    for (;;) {
      if (type.kind === 'array' && type.element.size > 0) {
        origin ||= start;
        type = type.element;
        start += Math.floor((hit - start) / type.size) * type.size;
        if (type.kind === 'struct') name += '[]';
        continue;
      }
      const members = type.kind === 'struct' ? unlessDamaged(type.members) : undefined;
      const member = members?.findLast(({ offset }) => start + offset <= hit);
      if (!member) break;
      [name, start, type] = [`${name}.${member.name}`, start + member.offset, member.type];
    }
    const size = Math.max(1, Math.min(type.size, stride));
    return { name, size, origin: origin ? addressOf(Math.ceil((origin - base) / stride)) : null };
  }
}
