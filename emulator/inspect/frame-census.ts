import { FRAME_BYTES, RAM_BASE } from '../view.ts';
import { AddressSpaces } from './address-spaces.ts';
import type { CowRule } from './cow-rule.ts';
import type { ElfFile } from './elf.ts';
import { FreeFrames } from './free-frames.ts';
import { type GuestMemory, hasBit, NO_FRAME } from './guest-memory.ts';
import type { FreeList } from './kernel-layout.ts';
import { listTables, type Table } from './page-tables.ts';
import type { ProcessRecord } from './process-table.ts';
import { type Limit, Role } from './types.ts';

/** The role of every frame, as of the last update. */
export class FrameCensus {
  readonly roles: Uint8Array;
  /** Up to 255. */
  readonly sharers: Uint8Array;
  readonly spaces: AddressSpaces;
  /** How many frames the kernel's code and data reach over. */
  readonly imageFrames: number;
  free = 0;
  processes: readonly ProcessRecord[] = [];
  kernelTables: readonly Table[] = [];
  private readonly freeFrames: FreeFrames | null;

  constructor(
    readonly memory: GuestMemory,
    readonly kernel: ElfFile,
    freeLists: readonly FreeList[],
    rule: CowRule,
  ) {
    const ends = kernel.segments.map((each) => each.physicalAddress + each.memoryBytes);
    const imageBytes = ends.reduce((a, b) => Math.max(a, b), RAM_BASE) - RAM_BASE;
    this.imageFrames = Math.min(memory.frameCount, Math.ceil(imageBytes / FRAME_BYTES));
    this.roles = new Uint8Array(memory.frameCount);
    this.sharers = new Uint8Array(memory.frameCount);
    this.spaces = new AddressSpaces(memory, rule, this.imageFrames);
    this.freeFrames =
      freeLists.length > 0 ? new FreeFrames(memory, freeLists, this.imageFrames) : null;
    this.paint();
  }

  /** What is wrong with the kernel's structures right now. */
  get problems(): Limit[] {
    const tangled = this.processes
      .filter(({ root }) => this.spaces.get(root)?.tree.tangled)
      .map(({ pid }): Limit => ({ code: 'tangledTable', pid }));
    return this.freeFrames?.problem ? [this.freeFrames.problem, ...tangled] : tangled;
  }

  /** The frame at the bottom of a process's kernel stack, if that is known. */
  stackFrames({ kernelStack }: ProcessRecord): number[] {
    const root = this.kernelTables.at(0)?.frame ?? NO_FRAME;
    const frame = this.memory.frameOf(this.memory.translate(root, kernelStack) ?? 0);
    return frame === NO_FRAME ? [] : [frame];
  }

  update(processes: readonly ProcessRecord[], kernelRoot: number, written: Uint8Array): void {
    this.processes = processes;
    const roots = new Set(processes.map(({ root }) => root));
    roots.delete(NO_FRAME);
    const changes = [
      this.spaces.update(roots, written),
      this.freeFrames?.update(written),
      this.updateKernelTables(kernelRoot, written),
    ];
    if (changes.includes(true)) this.paint();
  }

  private updateKernelTables(root: number, written: Uint8Array): boolean {
    const tables = this.kernelTables;
    const moved = root !== (tables.at(0)?.frame ?? NO_FRAME);
    if (!moved && !tables.some(({ level, frame }) => level > 0 && hasBit(written, frame)))
      return false;
    this.kernelTables = root === NO_FRAME ? [] : listTables(this.memory, root).tables;
    return true;
  }

  private paint(): void {
    const { roles, spaces, freeFrames } = this;
    roles.fill(freeFrames ? Role.kernel : Role.free).fill(Role.kernel, 0, this.imageFrames);
    this.paintTables(this.kernelTables);
    for (const space of spaces.all()) this.paintTables(space.tree.tables);
    if (!freeFrames) {
      for (const process of this.processes) {
        const frames = [this.memory.frameOf(process.trapframe), ...this.stackFrames(process)];
        for (const frame of frames) if (frame !== NO_FRAME) roles[frame] = Role.kernel;
      }
    }
    this.free = paintFrames(roles, this.sharers, spaces, freeFrames?.listOf);
  }

  private paintTables(tables: readonly Table[]): void {
    for (const { frame, superpage } of tables) if (!superpage) this.roles[frame] = Role.pageTable;
  }
}

/** A frame that is both free and mapped is shown as free, with its sharers. Counts the free ones. */
function paintFrames(
  roles: Uint8Array,
  sharers: Uint8Array,
  spaces: AddressSpaces,
  listOf: Uint16Array | undefined,
): number {
  const { free: FREE } = Role;
  const counts = spaces.sharers;
  let free = 0;
  for (let frame = 0; frame < roles.length; frame++) {
    const count = counts[frame];
    sharers[frame] = count > 255 ? 255 : count;
    if (listOf !== undefined && listOf[frame] !== 0) roles[frame] = FREE;
    else if (count > 0) roles[frame] = spaces.roleOf(frame);
    if (roles[frame] === FREE) free++;
  }
  return free;
}
