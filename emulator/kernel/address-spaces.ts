import { Pte } from '../cpu/architecture.ts';
import {
  addressOf,
  type GuestMemory,
  hasBit,
  MAXVA,
  NO_FRAME,
  TABLE_ENTRIES,
} from '../inspect/guest-memory.ts';
import {
  listTables,
  mappedFlags,
  mappedFrame,
  readMappings,
  type Table,
  type TableTree,
} from '../inspect/page-tables.ts';
import { FRAME_BYTES } from '../view.ts';
import type { CowMarks } from './cow-marks.ts';

export const FRAME_ROLES = [
  'free',
  'kernel',
  'pageTable',
  'private',
  'sharedCow',
  'sharedReadOnly',
  'sharedWritable',
] as const;
export type FrameRole = (typeof FRAME_ROLES)[number];

/** Each role's index in `FRAME_ROLES`. */
export const Role = Object.fromEntries(FRAME_ROLES.map((role, index) => [role, index])) as Record<
  FrameRole,
  number
>;

export interface Leaf {
  table: Table;
  readonly mappings: Int32Array;
}

/** One root page table and what it maps, as of the last update. Threads share one. */
interface AddressSpace {
  readonly root: number;
  tree: TableTree;
  /** Its last-level tables, by the first address that each translates. */
  readonly leaves: Map<number, Leaf>;
  /** For each frame, how many of its pages map it as user memory. */
  readonly uses: Uint32Array;
  frames: number;
  sharedFrames: number;
}

const NO_MAPPINGS = new Int32Array(TABLE_ENTRIES);
/** A program's memory is below this, and its trapframe and the trampoline are above. */
export const USER_TOP = MAXVA / 2;
const WRITABLE = Pte.U | Pte.W;
/** Bits whose change alters nothing that is counted. */
const IGNORED_BITS = Pte.A;

/** Who maps each frame. An update costs time only for the page tables that were written. */
export class AddressSpaces {
  /** For each frame, how many address spaces map it. */
  readonly sharers: Uint16Array;
  shared = 0;
  saved = 0;
  private readonly spaces = new Map<number, AddressSpace>();
  /** The exclusive or of the roots that map a frame: with one sharer, that sharer's root. */
  private readonly owners: Int32Array;
  /** For each frame, how many mappings are writable, and how many are copy-on-write. */
  private readonly writable: Int32Array;
  private readonly cow: Int32Array;
  /** For each value of the flags, whether it was counted in `cow`. */
  private readonly cowFlags = new Uint8Array(1024);
  private marksVersion = -1;
  private readonly fresh = new Int32Array(TABLE_ENTRIES);
  private changed = false;

  constructor(
    private readonly memory: GuestMemory,
    private readonly marks: CowMarks,
    private readonly imageFrames: number,
  ) {
    this.sharers = new Uint16Array(memory.frameCount);
    this.owners = new Int32Array(memory.frameCount);
    this.writable = new Int32Array(memory.frameCount);
    this.cow = new Int32Array(memory.frameCount);
  }

  get(root: number): AddressSpace | undefined {
    return this.spaces.get(root);
  }

  all(): Iterable<AddressSpace> {
    return this.spaces.values();
  }

  /** The role of a frame that some process maps. */
  roleOf(frame: number): number {
    if (this.sharers[frame] === 1) return Role.private;
    if (this.writable[frame] > 0) return Role.sharedWritable;
    return this.cow[frame] > 0 ? Role.sharedCow : Role.sharedReadOnly;
  }

  /** The guard page lacks `PTE_U` and is the user's; trampoline and trapframe are the kernel's. */
  private isUserMemory(mapping: number, virtualAddress: number): boolean {
    const frame = mappedFrame(mapping);
    if (frame === NO_FRAME) return false;
    if (mapping & Pte.U) return true;
    const direct = virtualAddress === addressOf(frame);
    return !direct && virtualAddress < USER_TOP && frame >= this.imageFrames;
  }

  /** Follows the tables at `roots` and no others. True if anything changed. */
  update(roots: ReadonlySet<number>, written: Uint8Array): boolean {
    this.changed = false;
    for (const space of this.spaces.values()) {
      if (roots.has(space.root)) continue;
      for (const leaf of space.leaves.values()) this.replace(space, leaf, NO_MAPPINGS);
      this.spaces.delete(space.root);
      this.changed = true;
    }
    for (const root of roots) this.refresh(this.spaces.get(root) ?? this.add(root), written);
    if (this.marksVersion !== this.marks.version) this.recountCow();
    return this.changed;
  }

  private add(root: number): AddressSpace {
    const uses = new Uint32Array(this.memory.frameCount);
    const tree = { tables: [], tangled: false };
    const space = { root, tree, leaves: new Map(), uses, frames: 0, sharedFrames: 0 };
    this.spaces.set(root, space);
    return space;
  }

  private refresh(space: AddressSpace, written: Uint8Array): void {
    const { tables } = space.tree;
    const reshaped =
      tables.length === 0 || tables.some(({ level, frame }) => level > 0 && hasBit(written, frame));
    if (reshaped) {
      space.tree = listTables(this.memory, space.root);
      this.changed = true;
      const remaining = new Set(
        space.tree.tables.map(({ level, virtualAddress }) => level === 0 && virtualAddress),
      );
      for (const [virtualAddress, leaf] of space.leaves) {
        if (remaining.has(virtualAddress)) continue;
        this.replace(space, leaf, NO_MAPPINGS);
        space.leaves.delete(virtualAddress);
      }
    }
    for (const table of space.tree.tables) {
      if (table.level > 0) continue;
      let leaf = space.leaves.get(table.virtualAddress);
      const same = leaf?.table.frame === table.frame && leaf.table.superpage === table.superpage;
      if (same && !hasBit(written, table.frame)) continue;
      leaf ??= { table, mappings: new Int32Array(TABLE_ENTRIES) };
      leaf.table = table;
      space.leaves.set(table.virtualAddress, leaf);
      this.replace(space, leaf, readMappings(this.memory, table, false, this.fresh));
    }
  }

  private replace(space: AddressSpace, { table, mappings }: Leaf, next: Int32Array): void {
    for (let index = 0; index < TABLE_ENTRIES; index++) {
      const before = mappings[index];
      const after = next[index];
      if (((before ^ after) & ~IGNORED_BITS) === 0) continue;
      const virtualAddress = table.virtualAddress + index * FRAME_BYTES;
      if (this.isUserMemory(after, virtualAddress)) this.count(space, after, 1);
      if (this.isUserMemory(before, virtualAddress)) this.count(space, before, -1);
      this.changed = true;
    }
    mappings.set(next);
  }

  private count(space: AddressSpace, mapping: number, step: 1 | -1): void {
    const frame = mappedFrame(mapping);
    const flags = mappedFlags(mapping);
    this.marks.notePage(flags);
    if ((flags & WRITABLE) === WRITABLE) this.writable[frame] += step;
    this.cow[frame] += this.cowFlags[flags] * step;
    space.uses[frame] += step;
    if (space.uses[frame] !== (step > 0 ? 1 : 0)) return;

    // The space has just joined, or left, the frame's other sharers.
    const others = step > 0 ? this.sharers[frame] : this.sharers[frame] - 1;
    const otherRoots = step > 0 ? this.owners[frame] : this.owners[frame] ^ space.root;
    this.sharers[frame] += step;
    this.owners[frame] ^= space.root;
    space.frames += step;
    if (others === 0) return;
    space.sharedFrames += step;
    this.saved += step;
    if (others > 1) return;
    this.shared += step;
    const other = this.spaces.get(otherRoots);
    if (other) other.sharedFrames += step;
  }

  /** Needed once or twice in a run, when a new mark has been seen. */
  private recountCow(): void {
    const { cow, cowFlags } = this;
    this.marksVersion = this.marks.version;
    this.changed = true;
    for (let flags = 0; flags < cowFlags.length; flags++) {
      cowFlags[flags] = Number(!(flags & Pte.W) && this.marks.isCow(flags));
    }
    cow.fill(0);
    for (const space of this.spaces.values()) {
      for (const { table, mappings } of space.leaves.values()) {
        for (let index = 0; index < TABLE_ENTRIES; index++) {
          const mapping = mappings[index];
          if (!this.isUserMemory(mapping, table.virtualAddress + index * FRAME_BYTES)) continue;
          cow[mappedFrame(mapping)] += cowFlags[mappedFlags(mapping)];
        }
      }
    }
  }
}
