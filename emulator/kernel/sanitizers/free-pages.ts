import { unlessDamaged } from '../../inspect/byte-reader.ts';
import { RAM_BASE } from '../../view.ts';
import type { Allocator } from '../allocator.ts';
import type { KernelState } from '../kernel-state.ts';
import type { Moment } from '../past.ts';
import type { Scanner } from '../scanner.ts';

/** Knows which frames are free at each instruction, and who freed them. */
export class FreePages {
  readonly isFree: Uint8Array;
  private readonly freedAt: Float64Array;
  private readonly freedOn: Uint8Array;
  /** The allocator's own code, which keeps its lists in free pages. */
  private readonly allocatorCode: readonly { start: number; end: number }[];
  private readonly links: readonly number[];
  private readonly reported = new Set<number>();

  constructor(private readonly kernel: KernelState & { allocator: Allocator; scanner: Scanner }) {
    const { memory, debug, layout, scanner } = kernel;
    this.isFree = new Uint8Array(memory.frameCount);
    this.freedAt = new Float64Array(memory.frameCount);
    this.freedOn = new Uint8Array(memory.frameCount);
    this.links = layout.freeLists.map(({ linkOffset }) => linkOffset);
    const unit = unlessDamaged(() => debug.unitOf('kalloc'));
    const functions = unit && unlessDamaged(() => debug.functions([unit]));
    this.allocatorCode = functions?.flatMap(({ ranges }) => ranges) ?? [];
    scanner.update();
    scanner.owners.free?.listOf.forEach((list, frame) => (this.isFree[frame] = Number(list !== 0)));
  }

  noteFreed(frame: number, { at, hart }: Moment): void {
    this.isFree[frame] = 1;
    this.freedAt[frame] = at;
    this.freedOn[frame] = hart;
  }

  /** For an access to a frame that seems free. Each instruction is found wrong only once. */
  isMisuse(code: number, offset: number, writes: boolean): boolean {
    const { layout, allocator, scanner } = this.kernel;
    if (!writes && this.links.includes(offset & 0xfff)) return false;
    const pc = RAM_BASE + code;
    if (
      this.reported.has(code) ||
      this.allocatorCode.some(({ start, end }) => pc >= start && pc < end)
    )
      return false;
    // An allocator may hand out a page in a way that was not seen, as when one CPU steals from another.
    const frame = offset >> 12;
    if (!scanner.owners.free || !layout.freeLists.some((list) => allocator.isOnList(frame, list))) {
      this.isFree[frame] = 0;
      return false;
    }
    this.reported.add(code);
    return true;
  }

  freeingOf(frame: number): Moment | undefined {
    const at = this.freedAt[frame];
    return at === 0 ? undefined : { at, hart: this.freedOn[frame] };
  }
}
