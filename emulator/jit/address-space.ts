import type { Hart } from '../cpu/hart.ts';
import { Slot } from '../cpu/slots.ts';
import { JUMP_CACHE, JUMP_ENTRIES, JUMP_ENTRY_BYTES, JumpEntry } from '../memory/layout.ts';
import type { Translation } from './translations.ts';

/** A translation in one machine. */
export interface Region {
  readonly pc: number;
  /** Its index in the dispatcher's table. */
  readonly index: number;
  readonly translation: Translation;
}

/** A page table whose entries do not each stand for one known page. */
export const MANY_PAGES = 0.5;
export const NO_KEY = -1;

/** What compiled code may do under one page table, privilege and set of permissions. */
export class AddressSpace {
  key = NO_KEY;
  lastUsed = 0;
  /** How many of its PTEs have changed since it was last used. */
  changes = 0;
  /** The idle probe's journal under which its TLB last got write access. */
  journalVersion = 0;
  /** The TLB entries in use. */
  readonly entries: number[] = [];
  /** The frames of the page tables that it depends on, each with the first page it maps. */
  readonly tables = new Map<number, number>();
  /** Regions whose instructions were found here, by entry, and where they were found. */
  readonly regions = new Map<number, Region>();
  readonly codePages = new Set<number>();
  readonly codeFrames = new Set<number>();

  constructor(
    readonly base: number,
    private readonly words: Int32Array,
  ) {}

  /** Whether the dispatcher will find a region for the hart's next instruction. */
  canEnter({ halves }: Hart): boolean {
    const low = halves[Slot.pc * 2];
    const tag = this.jumpEntry(low) + JumpEntry.tag / 4;
    return this.words[tag] === (low | 1) && this.words[tag + 1] === halves[Slot.pc * 2 + 1];
  }

  link(region: Region): void {
    const entry = this.jumpEntry(region.pc);
    this.regions.set(region.pc, region);
    this.words[entry + JumpEntry.tag / 4] = region.pc | 1;
    this.words[entry + JumpEntry.tag / 4 + 1] = Math.floor(region.pc / 2 ** 32);
    this.words[entry + JumpEntry.region / 4] = region.index;
  }

  unlink(pc: number): void {
    this.regions.delete(pc);
    this.words[this.jumpEntry(pc) + JumpEntry.tag / 4] = 0;
  }

  private jumpEntry(pc: number): number {
    return (this.base + JUMP_CACHE + ((pc >> 1) & (JUMP_ENTRIES - 1)) * JUMP_ENTRY_BYTES) >> 2;
  }
}
