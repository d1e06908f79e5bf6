/** Finds a kernel's reference counters by what a fork does to its memory, and reads them. */

import { FRAME_BYTES, RAM_BASE } from '../../view.ts';
import type { CType } from '../dwarf/types.ts';
import { SHF_WRITE } from '../elf.ts';
import type { GuestMemory } from '../guest-memory.ts';
import { addressOf, type AuditedKernel, unlessDamaged } from './audited-kernel.ts';
import type { CounterLayout } from './findings.ts';

/** From a byte for each frame to a structure with a lock of its own. */
const STRIDES = [1, 2, 4, 8, 12, 16, 20, 24, 32, 40, 48, 56, 64];
/** An array that is indexed from address 0 but too short for it is written this far past its end. */
const OVERSHOOT = 4.5 * 2 ** 20;
const MAX_RISES = 4096;
const MAX_SAMPLE = 24;

export function counterAddress({ base, stride }: CounterLayout, frame: number): number {
  return base + frame * stride;
}

/** Counters hold small numbers, so one with its top bit set has gone below zero. */
export function readCounter(memory: GuestMemory, layout: CounterLayout, frame: number): number {
  const address = counterAddress(layout, frame);
  if (layout.size >= 4 && address % 4 === 0) return memory.words[(address - RAM_BASE) >>> 2] | 0;
  return signedCounter(memory.unsigned(address, Math.min(layout.size, 4)), layout.size);
}

export function signedCounter(value: number, size: number): number {
  const spare = 32 - 8 * Math.min(size, 4);
  return (value << spare) >> spare;
}

/** What a counter should hold, given what it does. Some schemes have two ways to say "one owner". */
export function expectedCounter(layout: CounterLayout, owners: number, counter: number): number {
  return owners === 1 && counter === layout.fresh ? counter : owners + layout.bias;
}

/** The memory in which counters could be, as it was before a fork. */
export class CounterSearch {
  private readonly start: number;
  private readonly before: Uint32Array;

  /** `firstFree` is the lowest frame that the allocator has; a table may lie just below it. */
  constructor(
    private readonly kernel: AuditedKernel,
    firstFree: number,
  ) {
    const { memory, elf } = kernel;
    const writable = elf.sections.filter((s) => s.flags & SHF_WRITE && memory.contains(s.address));
    this.start =
      (Math.min(addressOf(firstFree), ...writable.map((s) => s.address)) - RAM_BASE) >>> 2;
    this.before = memory.words.slice(this.start, (firstFree * FRAME_BYTES + OVERSHOOT) / 4);
  }

  /**
   * Looks for evenly spaced numbers that rose as the frames are spaced: those that the fork
   * `shared` for the first time, and in most kernels the `fresh` ones that it allocated too.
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
    // A tie waits for a fork whose frames lie otherwise.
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

  /** Fields of the process table can rise in step by chance, but it has no room for the rest. */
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
