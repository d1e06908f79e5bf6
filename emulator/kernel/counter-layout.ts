/** An array of reference counters, and the tests that it must pass before the lab trusts it. */

import type { ElfSymbol } from '../inspect/elf.ts';
import type { KernelState } from './kernel-state.ts';
import type { Scanner } from './scanner.ts';

/** The counter of frame `f` is at `base + f * stride`. */
export interface CounterLayout {
  readonly base: number;
  /** Negative where the counter of the last frame comes first. */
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
  /** A frame whose counter was seen outside the array, or in free memory. */
  readonly overflow?: number;
}

export type ScannedKernel = KernelState & { readonly scanner: Scanner };

/** The share of all frames whose counters must make sense. The rest may be a mistake's doing. */
const MIN_AGREEMENT = 0.9;
const MIN_HELD = 32;
/** A structure may have a lock before its array. */
const MAX_HEADER_BYTES = 64;

export function counterAddress(
  { base, stride }: Pick<CounterLayout, 'base' | 'stride'>,
  frame: number,
): number {
  return base + frame * stride;
}

/** Where the counters of the frames from `first` up to `end` are. */
export function counterRange(
  layout: CounterLayout,
  first: number,
  end: number,
): [start: number, length: number] {
  const ends = [counterAddress(layout, first), counterAddress(layout, end - 1)];
  return [Math.min(...ends), Math.abs(ends[1] - ends[0]) + layout.size];
}

/** Counters hold small numbers, so one with its top bit set has gone below zero. */
export function signed(value: number, size: number): number {
  const spare = 32 - 8 * Math.min(size, 4);
  return (value << spare) >> spare;
}

export function readCounter({ memory }: KernelState, layout: CounterLayout, frame: number): number {
  const size = Math.min(layout.size, 4);
  return signed(memory.unsigned(counterAddress(layout, frame), size), size);
}

/** The variable at an address, if it is large enough to be the array. */
function arrayAt(
  { elf, memory, layout }: KernelState,
  address: number,
  stride: number,
): ElfSymbol | undefined {
  const symbol = elf.symbolAt(address);
  // Fields of the process table can rise in step by chance.
  if (!symbol || layout.processes?.slots.includes(symbol.address)) return undefined;
  return symbol.size >= Math.min(memory.frameCount / 2, 8192) * Math.abs(stride)
    ? symbol
    : undefined;
}

/** The variable in which the counters begin, if they may run on past its end. */
function overrun(kernel: ScannedKernel, layout: CounterLayout): ElfSymbol | undefined {
  return [0, kernel.imageFrames].flatMap((frame) => {
    const address = counterAddress(layout, frame);
    const array = layout.stride > 0 ? arrayAt(kernel, address, layout.stride) : undefined;
    return array && address - array.address <= MAX_HEADER_BYTES ? [array] : [];
  })[0];
}

/**
 * Tests a layout against every frame; `seen` is a frame whose counter is known to have changed.
 * A hash or a table of tables looks like an array over a few frames, and gives null here.
 */
export function confirmed(
  kernel: ScannedKernel,
  layout: CounterLayout,
  seen: number,
): CounterLayout | null {
  const { memory, scanner, elf } = kernel;
  const { free, spaces } = scanner.owners;
  const [first, end] = scanner.managed;
  const home =
    arrayAt(kernel, counterAddress(layout, seen), layout.stride) ?? overrun(kernel, layout);
  if (!home && elf.symbolAt(counterAddress(layout, seen))?.size) return null;
  const imageEnd = Math.max(...kernel.dataSections.map(({ address, size }) => address + size));
  const isStray = (frame: number): boolean => {
    const address = counterAddress(layout, frame);
    if (home) return address < home.address || address >= home.address + home.size;
    return (
      !memory.contains(address) ||
      address < imageEnd ||
      Boolean(free?.listOf[memory.frameOf(address)])
    );
  };

  let [tested, agreeing, strays, held, heldAndSet] = [0, 0, 0, 0, 0];
  for (let frame = first; frame < end; frame++) {
    if (isStray(frame)) strays++;
    if (spaces.sharers[frame] > 0) continue;
    const counter = readCounter(kernel, layout, frame);
    tested++;
    if (Math.abs(counter) <= 1 || counter === layout.fresh) agreeing++;
    if (!free || free.listOf[frame]) continue;
    held++;
    if (counter === layout.fresh) heldAndSet++;
  }
  // A store to free memory proves the mistake, and leaves junk in some of the other counters.
  if (!home && isStray(seen)) return { ...layout, overflow: seen };
  if (agreeing < tested * MIN_AGREEMENT) return null;
  // The kernel's own stacks and tables have one owner each. A few may predate the allocator.
  if (heldAndSet < Math.min(held / 2, MIN_HELD)) return null;
  if (strays === 0) return layout;
  // Where a counter would be is a guess, unless it holds what the kernel would have put there.
  const wasSet = (frame: number): boolean =>
    frame === seen || (layout.fresh > 0 && readCounter(kernel, layout, frame) === layout.fresh);
  const overflow = [seen, end - 1].find((frame) => isStray(frame) && wasSet(frame));
  return overflow === undefined ? null : { ...layout, overflow };
}
