/** Copies of a page table's shape and entries, for comparing one instant with another. */

import { Pte } from '../cpu/architecture.ts';
import {
  entrySpan,
  type GuestMemory,
  LEAF_BITS,
  NO_FRAME,
  TABLE_ENTRIES,
  WORDS_PER_FRAME,
} from './guest-memory.ts';

export interface Table {
  /** 2 for the root. */
  readonly level: number;
  /** The index of the entry that points to this table. */
  readonly index: number | null;
  readonly virtualAddress: number;
  readonly frame: number;
  /** For a 2 MB page, its flags. It stands in for a last-level table, and starts at `frame`. */
  readonly superpage: number;
}

export interface TableTree {
  /** Depth first. */
  readonly tables: readonly Table[];
  /** Some entry was skipped, as it points to a table that is already in the tree. */
  readonly tangled: boolean;
}

/** Enough to map 8 GB. */
const MAX_TABLES = 4096;

/** Only the addresses below `MAXVA` are read. */
const ROOT_ENTRIES = TABLE_ENTRIES / 2;

/** Empty for `NO_FRAME`. */
export function listTables(memory: GuestMemory, root: number): TableTree {
  const { words } = memory;
  const tables: Table[] = [];
  const seen = new Set<number>();
  let tangled = false;

  const visit = (table: Table): void => {
    if (seen.has(table.frame) || tables.length >= MAX_TABLES) {
      tangled = true;
      return;
    }
    seen.add(table.frame);
    tables.push(table);
    if (table.level === 0) return;
    const entries = table.level === 2 ? ROOT_ENTRIES : TABLE_ENTRIES;
    for (let index = 0, word = table.frame * WORDS_PER_FRAME; index < entries; index++, word += 2) {
      const frame = words[word] & Pte.V ? memory.targetFrame(word) : NO_FRAME;
      if (frame === NO_FRAME) continue;
      const virtualAddress = table.virtualAddress + index * entrySpan(table.level);
      const superpage = words[word] & LEAF_BITS ? words[word] & 0x3ff : 0;
      const child = { level: table.level - 1, index, virtualAddress, frame, superpage };
      if (!superpage) visit(child);
      else if (table.level === 1 && frame % TABLE_ENTRIES === 0 && tables.length < MAX_TABLES)
        tables.push(child);
    }
  };
  if (root !== NO_FRAME)
    visit({ level: 2, index: null, virtualAddress: 0, frame: root, superpage: 0 });
  return { tables, tangled };
}

// A mapping is a last-level entry packed in a word, or 0 for none:
//   | frame + 1, or 0 outside RAM: 22 bits | flags: 10 bits |

export function mappedFrame(mapping: number): number {
  return (mapping >>> 10) - 1;
}

export function mappedFlags(mapping: number): number {
  return mapping & 0x3ff;
}

/** Reads a last-level table into `mappings`. With `evenInvalid`, an entry needs no `PTE_V`. */
export function readMappings(
  memory: GuestMemory,
  { frame, superpage }: Table,
  evenInvalid = false,
  mappings = new Int32Array(TABLE_ENTRIES),
): Int32Array {
  const { words } = memory;
  for (let index = 0, word = frame * WORDS_PER_FRAME; index < TABLE_ENTRIES; index++, word += 2) {
    if (superpage) {
      mappings[index] =
        frame + index < memory.frameCount ? ((frame + index + 1) << 10) | superpage : 0;
    } else {
      const entry = words[word];
      const maps = (evenInvalid || entry & Pte.V) && entry & LEAF_BITS;
      mappings[index] = maps ? ((memory.targetFrame(word) + 1) << 10) | (entry & 0x3ff) : 0;
    }
  }
  return mappings;
}
