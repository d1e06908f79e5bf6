import { Pte } from '../cpu/architecture.ts';

/** The bits that solutions use as their flag: the two for software, and Global. */
export const MARK_BITS = 0x320;

/**
 * Distinguishes a page that lost `PTE_W` in a fork from one that never had it. It knows no flag by
 * name: it learns which marks this kernel puts on data, which xv6 always maps writable at first.
 */
export class CowMarks {
  /** Changes whenever `isCow` may give another answer. */
  version = 0;
  /** For each value of the flags, whether such a page has been seen. */
  private readonly seen = new Uint8Array(1024);
  private readonly dataMarks = new Set<number>();
  private codeIsWritable = false;

  /** Before 2022 a program was one writable segment, so every page of it is like data. */
  noteWritableCode(): void {
    this.codeIsWritable = true;
    this.version++;
  }

  notePage(flags: number): void {
    if (this.seen[flags]) return;
    this.seen[flags] = 1;
    const marks = flags & MARK_BITS;
    const isData = !(flags & Pte.X) || this.codeIsWritable;
    if (flags & Pte.W || !isData || marks === 0 || this.dataMarks.has(marks)) return;
    this.dataMarks.add(marks);
    this.version++;
  }

  /** Whether a page that has no `PTE_W` is copy-on-write. */
  isCow(flags: number): boolean {
    if (this.codeIsWritable) return true;
    // Code counts when it is marked like data, but not for a second bit that says only "shared".
    if (this.dataMarks.size > 0) return this.dataMarks.has(flags & MARK_BITS);
    return !(flags & Pte.X) || (flags & (Pte.D | MARK_BITS)) !== 0;
  }
}
