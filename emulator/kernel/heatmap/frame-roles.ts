import { addressOf, hasBit, NO_FRAME } from '../../inspect/guest-memory.ts';
import { listTables, type Table } from '../../inspect/page-tables.ts';
import { Role } from '../address-spaces.ts';
import { FrameOwners } from '../frame-owners.ts';
import type { KernelModel } from '../model.ts';
import type { ViewLimit } from './types.ts';

/** The role of every frame, as of the last update. */
export class FrameRoles extends FrameOwners {
  readonly roles = new Uint8Array(this.kernel.memory.frameCount);
  /** For each frame, how many processes map it, up to 255. */
  readonly sharers = new Uint8Array(this.kernel.memory.frameCount);
  freeCount = 0;
  kernelRoot = NO_FRAME;
  kernelTables: readonly Table[] = [];

  constructor(kernel: KernelModel) {
    super(kernel, kernel.copies.marks);
    this.paint();
  }

  /** What is wrong with the kernel's structures right now. */
  get problems(): ViewLimit[] {
    const tangled = this.processes
      .filter(({ root }) => this.spaces.get(root)?.tree.tangled)
      .map(({ pid }): ViewLimit => ({ code: 'tangledTable', pid }));
    const broken = this.free?.broken;
    if (!broken) return tangled;
    const code = broken.twice ? 'circularFreeList' : 'brokenFreeList';
    return [{ code, address: addressOf(broken.last) }, ...tangled];
  }

  override update(written: Uint8Array): boolean {
    const changed = [super.update(written), this.updateKernelTables(written)].includes(true);
    if (changed) this.paint();
    return changed;
  }

  private updateKernelTables(written: Uint8Array): boolean {
    const { kernelRoot, memory } = this.kernel;
    const isWritten = ({ level, frame }: Table): boolean => level > 0 && hasBit(written, frame);
    if (kernelRoot === this.kernelRoot && !this.kernelTables.some(isWritten)) return false;
    this.kernelRoot = kernelRoot;
    this.kernelTables = listTables(memory, kernelRoot).tables;
    return true;
  }

  private paint(): void {
    const { roles, spaces, free, kernel } = this;
    roles.fill(free ? Role.kernel : Role.free).fill(Role.kernel, 0, kernel.imageFrames);
    this.paintTables(this.kernelTables);
    for (const space of spaces.all()) this.paintTables(space.tree.tables);
    for (const process of free ? [] : this.processes) {
      const frames = [
        kernel.memory.frameOf(process.trapframe),
        kernel.kernelFrameOf(process.kernelStack),
      ];
      for (const frame of frames) if (frame !== NO_FRAME) roles[frame] = Role.kernel;
    }
    this.freeCount = this.paintFrames();
  }

  private paintTables(tables: readonly Table[]): void {
    for (const { frame, superpage } of tables) if (!superpage) this.roles[frame] = Role.pageTable;
  }

  /** A frame that is both free and mapped is shown as free, with its sharers. Counts the free ones. */
  private paintFrames(): number {
    const { roles, sharers, spaces } = this;
    const { free: FREE } = Role;
    const [counts, listOf] = [spaces.sharers, this.free?.listOf];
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
}
