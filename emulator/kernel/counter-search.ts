/** Finds a kernel's reference counters by what a fork does to its memory. */

import type { CType } from '../inspect/dwarf/types.ts';
import { addressOf } from '../inspect/guest-memory.ts';
import { unlessDamaged } from '../inspect/byte-reader.ts';
import { FRAME_BYTES, RAM_BASE, type Unhook } from '../view.ts';
import {
  confirmed,
  type CounterLayout,
  readCounter,
  type ScannedKernel,
} from './counter-layout.ts';
import type { KernelEntry } from './kernel-entry.ts';
import { recordStore, type StoreRecord } from './store-record.ts';

/** The distances between counters to try: from one byte, to a structure with its own lock. */
const STRIDES = [1, 2, 4, 8, 12, 16, 20, 24, 32, 40, 48, 56, 64].flatMap((each) => [each, -each]);
/** An array that is indexed from address 0 but too short for it is written this far past its end. */
const OVERSHOOT = 4.5 * 2 ** 20;
const MAX_RISES = 4096;
const MAX_SAMPLE = 24;
const NEARBY_FRAMES = 128;
const MAX_MATCHES = 32;
const MAX_OWNERS = 64;
/** Any two numbers are evenly spaced. */
const MIN_SCORE = 3;

/** A place for the array. The counters of `score` frames rose there, among them that of `frame`. */
interface Match {
  readonly base: number;
  readonly stride: number;
  readonly frame: number;
  readonly score: number;
  readonly isWhole: boolean;
}

/** Whether most of the counters that rose near those of `frames` are theirs. */
function explains(
  { base, stride }: CounterLayout,
  rises: ReadonlySet<number>,
  frames: readonly number[],
): boolean {
  const expected = new Set(frames);
  const near = [...rises]
    .map((address) => (address - base) / stride)
    .filter((frame) => Number.isInteger(frame) && Math.abs(frame - frames[0]) < NEARBY_FRAMES);
  return near.filter((frame) => expected.has(frame)).length >= near.length * 0.7;
}

/** The memory in which counters could be, as it was before a fork. */
export class CounterSearch {
  private readonly start: number;
  private readonly before: Uint32Array;
  private readonly leaps = new Map<number, StoreRecord>();

  /** `firstFree` is the lowest frame that the allocator has; a table may lie just below it. */
  constructor(
    private readonly kernel: ScannedKernel,
    private readonly firstFree: number,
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
    const matches: Match[] = [];
    for (const stride of STRIDES) {
      const bases = new Set([...rises].flatMap((rise) => sample.map((f) => rise - f * stride)));
      for (const base of bases) {
        const rose = (frame: number): boolean => rises.has(base + frame * stride);
        const hits = sample.filter(rose);
        if (hits.length < needed) continue;
        const was = (frame: number): number => this.wasAt(base + frame * stride);
        const score = hits.length + others.filter(rose).length;
        if (score >= MIN_SCORE && hits.every((frame) => was(frame) === was(hits[0])))
          matches.push({
            base,
            stride,
            frame: hits[0],
            score,
            isWhole: hits.length === sample.length,
          });
      }
    }
    const bestScore = matches.reduce((best, { score }) => Math.max(best, score), 0);
    const layouts = matches
      .filter(({ score }) => score === bestScore)
      .slice(0, MAX_MATCHES)
      .flatMap((match) => this.layoutOf(match, shared.length > 0) ?? [])
      .filter((layout) => explains(layout, rises, [...shared, ...fresh]));
    // A mirror image of the array fits a few frames too, but seldom fits inside the variable.
    const whole = layouts.filter(({ overflow }) => overflow === undefined);
    const likeliest = whole.length > 0 ? whole : layouts;
    // A tie waits for a fork whose frames are spaced differently.
    return likeliest.length === 1 ? likeliest[0] : null;
  }

  /** Records the stores that add 2 to a number at once, since no counter can be traced yet. */
  watchLeaps(fork: KernelEntry): Unhook {
    const { kernel, leaps } = this;
    const start = RAM_BASE + 4 * this.start;
    const length = Math.max(1, addressOf(this.firstFree) - start);
    return kernel.machine.onStore(start, length, (hart, { address, value }) => {
      if (Number(value & 0xffn) - kernel.memory.unsigned(address, 1) === 2)
        leaps.set(address, recordStore(kernel, hart, fork));
    });
  }

  leapOf({ base, stride }: CounterLayout, frame: number): StoreRecord | undefined {
    return this.leaps.get(base + frame * stride);
  }

  /** By how much the fork raised a frame's counter. */
  riseOf({ base, stride }: CounterLayout, frame: number): number {
    const address = base + frame * stride;
    return this.kernel.memory.unsigned(address, 1) - this.wasAt(address);
  }

  private layoutOf(
    { base, stride, frame, isWhole }: Match,
    isShared: boolean,
  ): CounterLayout | null {
    const hit = base + frame * stride;
    const [was, is] = [this.wasAt(hit), this.kernel.memory.unsigned(hit, 1)];
    const fresh = isShared ? was : is;
    // A kernel that counts only shared frames goes from 0 to 2.
    const bias = fresh === 0 && is - was === 2 ? 0 : fresh - 1;
    // Counters that start at 0 look like any unused memory, so every one of the sample must agree.
    if (fresh === 0 && !isWhole) return null;
    const description = this.describe(hit, base, stride);
    const layout = description && { base, stride, fresh, bias, ...description };
    if (!layout || is > MAX_OWNERS || readCounter(this.kernel, layout, frame) !== is) return null;
    return confirmed(this.kernel, layout, frame);
  }

  /** The addresses of the bytes that went up by one or two. */
  private rises(): Set<number> {
    const { words, ram } = this.kernel.memory;
    const { before, start } = this;
    // A fork sets a flag in evenly spaced PTEs, which looks like a row of counters rising by one.
    const spaces = [...this.kernel.scanner.owners.spaces.all()];
    const tables = new Set(spaces.flatMap(({ tree }) => tree.tables.map(({ frame }) => frame)));
    const rises = new Set<number>();
    for (let index = 0; index < before.length && rises.size < MAX_RISES; index++) {
      if (before[index] === words[start + index] || tables.has((start + index) >>> 10)) continue;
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

  /** Null if the variable at `hit` is an array of something else than such counters. */
  private describe(
    hit: number,
    base: number,
    stride: number,
  ): Pick<CounterLayout, 'name' | 'size' | 'origin'> | null {
    const global = unlessDamaged(() => this.kernel.debug.globals())?.find(
      ({ address, type }) => address !== null && hit >= address && hit < address + type.size,
    );
    if (!global?.address) return { name: null, origin: null, size: Math.min(Math.abs(stride), 4) };
    let [name, start, origin] = [global.name, global.address, 0];
    let type: CType = global.type;
    const steps: number[] = [];
    for (;;) {
      if (type.kind === 'array' && type.element.size > 0) {
        origin ||= start;
        type = type.element;
        steps.push(type.size);
        start += Math.floor((hit - start) / type.size) * type.size;
        if (type.kind === 'struct') name += '[]';
        continue;
      }
      const members = type.kind === 'struct' ? unlessDamaged(type.members) : undefined;
      const member = members?.findLast(({ offset }) => start + offset <= hit);
      if (!member) break;
      [name, start, type] = [`${name}.${member.name}`, start + member.offset, member.type];
    }
    // An array of bytes may be mere room, which the kernel uses as another type.
    const fits = start === hit && type.kind !== 'pointer' && steps.includes(Math.abs(stride));
    const isRoom = steps.at(-1) === 1 && !fits;
    if (isRoom) return { name: null, origin: null, size: Math.min(Math.abs(stride), 4) };
    if (!fits && origin !== 0 && global.type.size >= this.kernel.memory.frameCount) return null;
    const size = Math.max(1, Math.min(type.size, Math.abs(stride)));
    const isKnown = origin !== 0 && stride > 0;
    return { name, size, origin: isKnown ? addressOf(Math.ceil((origin - base) / stride)) : null };
  }
}
