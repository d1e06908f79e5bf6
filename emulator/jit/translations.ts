/** Compiled code outlives its machine, so a replay or the next run does not translate it again. */
import type { Instruction } from '../cpu/decode.ts';
import type { Privilege } from '../view.ts';

/** The halfwords that a region was made from, in one virtual page. */
export interface CodePage {
  readonly vpn: number;
  readonly offsets: Uint16Array;
  readonly halves: Uint16Array;
}

/** Compiled code. It is valid wherever its instructions are found at the same virtual addresses. */
export interface Translation {
  readonly pc: number;
  readonly privilege: Privilege;
  /** The size of RAM that it was made for. */
  readonly ramBytes: number;
  readonly module: WebAssembly.Module;
  readonly instructions: readonly { pc: number; instruction: Instruction }[];
  readonly pages: readonly CodePage[];
  /** The pcs of its accesses that check for marks themselves (`careful` in flow.ts). */
  readonly careful: ReadonlySet<number>;
}

/** Keeps a bounded number of translations, and drops the one that has gone unused the longest. */
export class Translations {
  private readonly byAge = new Set<Translation>();
  private readonly byPc = new Map<number, Translation[]>();

  constructor(private readonly capacity: number) {}

  /** The newest translation at an address that `fits`. */
  find(pc: number, fits: (translation: Translation) => boolean): Translation | undefined {
    const found = this.byPc.get(pc)?.findLast(fits);
    if (found && this.byAge.delete(found)) this.byAge.add(found);
    return found;
  }

  add(translation: Translation): void {
    const [oldest] = this.byAge;
    if (this.byAge.size === this.capacity) this.delete(oldest);
    this.byAge.add(translation);
    this.byPc.set(translation.pc, [...(this.byPc.get(translation.pc) ?? []), translation]);
  }

  delete(translation: Translation): void {
    if (!this.byAge.delete(translation)) return;
    const others = this.byPc.get(translation.pc)?.filter((other) => other !== translation) ?? [];
    if (others.length > 0) this.byPc.set(translation.pc, others);
    else this.byPc.delete(translation.pc);
  }
}
