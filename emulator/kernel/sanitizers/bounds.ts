import { RAM_BASE } from '../../view.ts';
import type { KernelState } from '../kernel-state.ts';
import type { Part, Variables } from '../variables.ts';
import { type ArrayPart, findIndexing, isArray } from './indexing.ts';

/** The most instructions that a string function takes from one byte to the next. */
const INSTRUCTIONS_PER_BYTE = 16;

interface Range {
  readonly start: number;
  readonly end: number;
  readonly array: ArrayPart | undefined;
}

function rangeOf(part: Part): Range {
  const start = part.address - RAM_BASE;
  return { start, end: start + part.type.size, array: isArray(part) ? part : undefined };
}

/** Finds accesses outside the global array that they are meant for. Offsets are from `RAM_BASE`. */
export class Bounds {
  /** For each instruction that indexes a variable, that variable's place in `ranges`, from 1. */
  readonly rangeOf: Uint16Array;
  private readonly ranges: Range[] = [];
  /** The variables that end with an array, by that end. */
  private readonly endings = new Map<number, ArrayPart>();
  /** Where the last store of a string function ended, and by when the next one of its run comes. */
  private runEnd = 0;
  private runDeadline = 0;

  constructor(
    private readonly kernel: KernelState & { variables: Variables },
    imageBytes: number,
  ) {
    const { elf, variables } = kernel;
    for (const { address, type } of variables.globals) {
      const part = variables.partsAt(address + type.size - 1).find(isArray);
      if (part) this.endings.set(address + type.size - RAM_BASE, part);
    }
    this.rangeOf = new Uint16Array(imageBytes / 2);
    for (const [address, variable] of findIndexing(elf, variables))
      this.rangeOf[(address - RAM_BASE) >> 1] = this.ranges.push(rangeOf(variable));
  }

  /** For an instruction with a number in `rangeOf`: the array, if the access is outside it. Each is found once. */
  checkIndexed(code: number, offset: number, size: number): ArrayPart | undefined {
    const index = this.rangeOf[code >> 1] - 1;
    const { start, end, array } = this.ranges[index];
    const isInside = offset >= start && offset + size <= end;
    if (isInside && array) return undefined;
    // An instruction's first access shows which array of a structure it is for.
    const member = isInside
      ? this.kernel.variables.partsAt(RAM_BASE + offset).find(isArray)
      : undefined;
    if (member) this.ranges[index] = rangeOf(member);
    else this.rangeOf[code >> 1] = 0;
    return isInside ? undefined : (array ?? this.endings.get(end));
  }

  /** For a store of a string function: the array whose end it has just run over, if any. */
  checkRun(offset: number, size: number, at: number): ArrayPart | undefined {
    const continues = offset === this.runEnd && at <= this.runDeadline;
    this.runEnd = offset + size;
    this.runDeadline = at + size * INSTRUCTIONS_PER_BYTE;
    if (size <= 8) return continues ? this.endings.get(offset) : undefined;
    for (const [end, part] of this.endings)
      if (end < offset + size && (end > offset || (continues && end === offset))) return part;
    return undefined;
  }
}
