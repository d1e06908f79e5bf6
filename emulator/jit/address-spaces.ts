import { EXECUTE, MACHINE, READ, Status, WRITE } from '../cpu/architecture.ts';
import type { Hart } from '../cpu/hart.ts';
import { RAM_PPN, isPaging, rootPpn, type Mmu } from '../cpu/mmu.ts';
import type { Hooks } from '../hooks.ts';
import { SPACE_COUNT, spaceBase } from '../memory/layout.ts';
import { Mark, type Ram, type RamCache } from '../memory/ram.ts';
import type { IdleProbe } from '../scheduling/idle-probe.ts';
import { FRAME_BYTES, RAM_BASE } from '../view.ts';
import { AddressSpace, MANY_PAGES, NO_KEY, type Region } from './address-space.ts';
import { Tlb } from './tlb.ts';
import type { CodePage, Translation } from './translations.ts';

const MAX_PMP_SETTINGS = 16;
/** So many changes in a row mean `fork` or `exit`. Clearing the space lets the rest go unwatched. */
const CHANGES_BEFORE_CLEARING = 4;

/** `present` means that the TLB was not why compiled code gave up. */
type Fill = 'filled' | 'present' | 'uncacheable';

/**
 * Keeps translations for each address space, across `sfence.vma` and changes of `satp`.
 *
 * They are never stale, because every PTE and every instruction that they depend on is marked in
 * RAM, and a store to a mark drops what depends on it before it lands. An entry is made only where
 * A and D are already set, so using one has no effect that a walk would have had.
 */
export class TlbSpaces implements RamCache {
  private readonly tlb: Tlb;
  private readonly all: AddressSpace[];
  private readonly byKey = new Map<number, AddressSpace>();
  /** By frame, the spaces that use it as a page table, and those that run code from it. */
  private readonly tableUsers = new Map<number, Set<AddressSpace>>();
  private readonly codeUsers = new Map<number, Set<AddressSpace>>();
  private pmpSettings: string[] = [];
  private latest: AddressSpace;
  private uses = 0;

  constructor(
    private readonly ram: Ram,
    private readonly mmu: Mmu,
    private readonly hooks: Hooks,
    private readonly probe: IdleProbe,
  ) {
    this.tlb = new Tlb(ram);
    this.all = Array.from(
      { length: SPACE_COUNT },
      (_, index) => new AddressSpace(spaceBase(index), ram.belowRam),
    );
    this.latest = this.all[0];
    ram.cache = this;
  }

  clearAll(): void {
    for (const space of this.all) this.clear(space);
  }

  /** The hart's current space, unless it is in a mode so rare that it is only interpreted. */
  of(hart: Hart): AddressSpace | undefined {
    const key = this.keyOf(hart);
    if (key === NO_KEY) return undefined;
    if (key !== this.latest.key) {
      this.latest = this.byKey.get(key) ?? this.recycle(key);
      this.latest.lastUsed = ++this.uses;
    }
    const space = this.latest;
    space.changes = 0;
    if (this.probe.isJournaling && space.journalVersion !== this.probe.journalVersion) {
      for (const entry of space.entries) this.tlb.forbidWrites(entry);
      space.journalVersion = this.probe.journalVersion;
    }
    return space;
  }

  /** Puts an address's page in the TLB, allowing only accesses that need not set A or D. */
  fill(space: AddressSpace, hart: Hart, address: number): Fill {
    const { tlb, probe } = this;
    const vpn = Math.floor(address / FRAME_BYTES) | 0;
    const physical = this.mmu.peek(hart, vpn * FRAME_BYTES, FRAME_BYTES, READ);
    if (!this.ram.contains(physical, FRAME_BYTES)) return 'uncacheable';
    const { debug } = this.hooks;
    if (debug.loads.size > 0 && debug.watchesLoads({ address: physical, size: FRAME_BYTES }))
      return 'uncacheable';
    const frame = (physical - RAM_BASE) >> 12;
    this.dependOnWalk(space, vpn);
    const writable =
      (!probe.isJournaling || probe.hasJournaled(frame)) &&
      this.mmu.peek(hart, vpn * FRAME_BYTES, FRAME_BYTES, WRITE) >= 0;
    const entry = tlb.entryOf(space.base, vpn);
    if (tlb.holds(entry, vpn) && tlb.isWritable(entry) === writable) return 'present';
    if (!tlb.isUsed(entry)) space.entries.push(entry);
    tlb.set(entry, vpn, frame, writable);
    return 'filled';
  }

  /** The frame from which the hart can execute a whole page without setting A, or -1. */
  codeFrame(hart: Hart, vpn: number): number {
    const physical = this.mmu.peek(hart, vpn * FRAME_BYTES, FRAME_BYTES, EXECUTE);
    return this.ram.contains(physical, FRAME_BYTES) ? (physical - RAM_BASE) >> 12 : -1;
  }

  /**
   * Lets a space use a region if its instructions are there, in whatever frames. That is how a
   * program keeps its compiled code across `fork` and `exec`.
   */
  bind(space: AddressSpace, hart: Hart, region: Region): boolean {
    if (!this.canRun(hart, region.translation)) return false;
    for (const { vpn, offsets } of region.translation.pages) {
      const frame = this.codeFrame(hart, vpn);
      this.dependOnWalk(space, vpn);
      space.codePages.add(vpn);
      space.codeFrames.add(frame);
      addUser(this.codeUsers, frame, space);
      this.ram.markEach(frame, offsets, Mark.code);
    }
    space.link(region);
    return true;
  }

  /** Whether a hart would find a translation's instructions, with no hook on any. */
  canRun(hart: Hart, { privilege, pages }: Translation): boolean {
    if (privilege !== hart.privilege) return false;
    for (const code of pages)
      if (!this.holdsCode(this.codeFrame(hart, code.vpn), code)) return false;
    return true;
  }

  unbindEverywhere(region: Region): void {
    for (const space of this.all)
      if (space.regions.get(region.pc) === region) space.unlink(region.pc);
  }

  /** Drops all that depends on a frame, so that stores to it need no longer be watched. */
  release(frame: number): void {
    for (const space of this.codeUsers.get(frame) ?? []) this.dropCode(space);
    for (const space of this.tableUsers.get(frame) ?? []) this.clear(space);
  }

  invalidate(offset: number, length: number, marks: number): void {
    const frame = offset >> 12;
    if (marks & Mark.code)
      for (const space of this.codeUsers.get(frame) ?? []) this.dropCode(space);
    if ((marks & Mark.pte) === 0) return;
    const [first, last] = [(offset >> 3) & 511, ((offset + length - 1) >> 3) & 511];
    for (const space of this.tableUsers.get(frame) ?? []) {
      const firstVpn = space.tables.get(frame) ?? MANY_PAGES;
      if (firstVpn === MANY_PAGES || ++space.changes > CHANGES_BEFORE_CLEARING) this.clear(space);
      else for (let index = first; index <= last; index++) this.dropPage(space, firstVpn + index);
    }
    this.ram.unmark(offset, length, Mark.pte);
  }

  watchChanged(frame: number): void {
    this.tlb.updateWatch(frame);
  }

  /** Everything that affects address translation, in one number. */
  private keyOf(hart: Hart): number {
    const { privilege, status } = hart;
    if (status & (privilege === MACHINE ? Status.MPRV : Status.TVM)) return NO_KEY;
    let table = 0;
    if (privilege !== MACHINE && isPaging(hart)) {
      table = rootPpn(hart) - RAM_PPN + 1;
      if (table < 1 || table > this.ram.frames) return NO_KEY;
    }
    const permissions = (status & Status.SUM ? 1 : 0) | (status & Status.MXR ? 2 : 0);
    // A journal needs to see each frame's first store, so it gets spaces of its own.
    const mode = (privilege << 3) | (permissions << 1) | (this.probe.isJournaling ? 1 : 0);
    return ((table << 5) | mode) * MAX_PMP_SETTINGS + this.pmpSetting(hart);
  }

  /** Numbers the sets of PMP rules met so far. All that leave RAM open are number 0. */
  private pmpSetting({ pmp }: Hart): number {
    if (pmp.allowsRam) return 0;
    const known = this.pmpSettings.indexOf(pmp.signature);
    if (known >= 0) return known + 1;
    if (this.pmpSettings.length + 1 === MAX_PMP_SETTINGS) {
      this.clearAll();
      this.pmpSettings = [];
    }
    return this.pmpSettings.push(pmp.signature);
  }

  private recycle(key: number): AddressSpace {
    const space = this.all.reduce((oldest, other) =>
      other.lastUsed < oldest.lastUsed ? other : oldest,
    );
    this.clear(space);
    this.byKey.delete(space.key);
    this.byKey.set((space.key = key), space);
    return space;
  }

  private holdsCode(frame: number, { offsets, halves }: CodePage): boolean {
    if (frame < 0) return false;
    const start = frame * FRAME_BYTES;
    const found = this.ram.halves;
    for (let index = 0; index < offsets.length; index++)
      if (found[(start + offsets[index]) >> 1] !== halves[index]) return false;
    return (
      this.hooks.executeCounts[frame] === 0 ||
      offsets.every((offset) => !this.hooks.executeHooksAt(start + offset))
    );
  }

  /** Marks the PTEs of the walk just made. */
  private dependOnWalk(space: AddressSpace, vpn: number): void {
    const { path, pathLength } = this.mmu;
    for (let depth = 0; depth < pathLength; depth++) {
      const frame = path[depth] >> 12;
      const firstVpn = depth === 2 ? vpn & ~511 : MANY_PAGES;
      const known = space.tables.get(frame);
      if (known === undefined) addUser(this.tableUsers, frame, space);
      if (known !== firstVpn) space.tables.set(frame, known === undefined ? firstVpn : MANY_PAGES);
      this.ram.mark(path[depth], 8, Mark.pte);
    }
  }

  private dropPage(space: AddressSpace, vpn: number): void {
    const entry = this.tlb.entryOf(space.base, vpn);
    if (this.tlb.holds(entry, vpn)) this.tlb.invalidate(entry);
    if (space.codePages.has(vpn)) this.dropCode(space);
  }

  private dropCode(space: AddressSpace): void {
    for (const pc of space.regions.keys()) space.unlink(pc);
    for (const frame of space.codeFrames)
      if (removeUser(this.codeUsers, frame, space)) this.ram.unmarkFrame(frame, Mark.code);
    space.codeFrames.clear();
    space.codePages.clear();
  }

  private clear(space: AddressSpace): void {
    this.dropCode(space);
    for (const entry of space.entries) this.tlb.reset(entry);
    space.entries.length = 0;
    for (const frame of space.tables.keys())
      if (removeUser(this.tableUsers, frame, space)) this.ram.unmarkFrame(frame, Mark.pte);
    space.tables.clear();
    // Being empty, it is the best one to recycle.
    space.lastUsed = 0;
  }
}

function addUser(users: Map<number, Set<AddressSpace>>, frame: number, space: AddressSpace): void {
  users.set(frame, (users.get(frame) ?? new Set()).add(space));
}

/** Returns whether that was the frame's last user. */
function removeUser(
  users: Map<number, Set<AddressSpace>>,
  frame: number,
  space: AddressSpace,
): boolean {
  const spaces = users.get(frame);
  spaces?.delete(space);
  return spaces?.size === 0 && users.delete(frame);
}
