import { ALU } from '../cpu/alu.ts';
import type { Instruction } from '../cpu/decode.ts';
import { codeOf, FP, SP } from '../inspect/code-scan.ts';
import { SHF_EXECINSTR } from '../inspect/elf.ts';
import { pageOf } from '../inspect/guest-memory.ts';
import { FRAME_BYTES, type HartView, type Unhook } from '../view.ts';
import { KernelEvent, Watcher } from './watcher.ts';

/**
 * Watches the frames that are too large for a guard page to catch. `addi` can take only half a page
 * from `sp`, so such a frame is made by an `add` or a `sub`, and few functions have one.
 */
export class Stacks extends Watcher {
  /** Comes before `sp` is changed. */
  readonly overflowed = new KernelEvent<[hart: HartView, frameBytes: number, stackBytes: number]>(
    this,
  );

  protected start(): Unhook[] {
    const { elf } = this.kernel;
    return elf.sections
      .filter(({ flags }) => flags & SHF_EXECINSTR)
      .flatMap((section) => codeOf(elf, section))
      .filter(
        ([, { name, rd, rs1, rs2 }]) => rd === SP && rs1 + rs2 !== FP && /^(add|sub)$/.test(name),
      )
      .map(([address, instruction]) =>
        this.kernel.onCode(address, (hart) => this.check(hart, instruction)),
      );
  }

  private check(hart: HartView, { name, rs1, rs2 }: Instruction): void {
    const { elf, memory } = this.kernel;
    const old = Number(hart.register(SP));
    const next = Number(
      BigInt.asUintN(64, ALU[name as 'add' | 'sub'](hart.register(rs1), hart.register(rs2))),
    );
    // An assembly routine that switches stacks is making no frame.
    if (next >= old || elf.symbolAt(Number(hart.pc))?.kind !== 'function') return;
    const root = this.kernel.rootOn(hart);
    const isMapped = (page: number): boolean => memory.translate(root, page) !== null;
    let [bottom, top] = [pageOf(old - 1), pageOf(old - 1) + FRAME_BYTES];
    const boot = elf.symbolAt(old - 1);
    if (boot) {
      // The harts' first stacks are slices of one array, with nothing between them.
      const size = boot.size / Math.max(1, this.kernel.layout.processes?.current.length ?? 1);
      bottom = boot.address + Math.floor((old - 1 - boot.address) / size) * size;
      top = bottom + size;
    } else if (!memory.contains(old - 1)) {
      while (isMapped(bottom - FRAME_BYTES)) bottom -= FRAME_BYTES;
      while (isMapped(top)) top += FRAME_BYTES;
      // In the guard page, its first use will trap.
      if (next >= bottom - FRAME_BYTES) return;
    }
    const frameTop = Number(hart.register(FP));
    const start = frameTop >= old && frameTop <= top ? frameTop : old;
    if (next < bottom) this.overflowed.emit(hart, start - next, top - bottom);
  }
}
