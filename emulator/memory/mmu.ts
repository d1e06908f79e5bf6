import {
  EXECUTE,
  MACHINE,
  MPP_SHIFT,
  Pte,
  READ,
  Status,
  SUPERVISOR,
  USER,
  WRITE,
  type Access,
} from '../cpu/architecture.ts';
import type { Hart } from '../cpu/hart.ts';
import { Slot } from '../cpu/slots.ts';
import { RAM_BASE, type Privilege } from '../view.ts';
import type { Ram } from './ram.ts';

export const PAGE_FAULT = -1;
export const ACCESS_FAULT = -2;

/** What a walk does about an A or D bit that is not yet set. */
type Unset = 'set' | 'fault' | 'ignore';

const LEVELS = 3;
/** The physical page number of RAM's first frame. */
export const FIRST_FRAME = RAM_BASE >>> 12;
/** Stands for the high bits of a physical page number: nothing answers from 16 GiB up. */
const BEYOND = 1 << 22;

export function isPaging(hart: Hart): boolean {
  return hart.halves[Slot.satp * 2 + 1] >>> 28 !== 0;
}

export function rootPageNumber(hart: Hart): number {
  const low = hart.low(Slot.satp);
  return (hart.halves[Slot.satp * 2 + 1] & 0xfff) !== 0 || low >>> 22 !== 0 ? BEYOND : low;
}

/**
 * Sv39 and PMP. It caches nothing, and so defines what every cache must agree with: a change to a
 * page table takes effect at once, with or without `sfence.vma`.
 *
 * Virtual addresses are signed numbers. One too large to be exact is not canonical either.
 */
export class Mmu {
  /** The RAM offsets of the PTEs that the last walk read, from the root down. */
  readonly path = new Int32Array(LEVELS);
  pathLength = 0;

  constructor(private readonly ram: Ram) {}

  /** Gives the physical address of an access within one page, or a fault. Sets A and D. */
  translate(hart: Hart, address: number, size: number, access: Access): number {
    return this.resolve(hart, address, size, access, 'set');
  }

  /** Like `translate`, but changes nothing: where that would set A or D, this faults. */
  peek(hart: Hart, address: number, size: number, access: Access): number {
    return this.resolve(hart, address, size, access, 'fault');
  }

  /** Where `translate` would go. Changes nothing. */
  locate(hart: Hart, address: number, size: number, access: Access): number {
    return this.resolve(hart, address, size, access, 'ignore');
  }

  private resolve(hart: Hart, address: number, size: number, access: Access, unset: Unset): number {
    let { privilege } = hart;
    if (privilege === MACHINE && access !== EXECUTE && hart.status & Status.MPRV)
      privilege = ((hart.status & Status.MPP) >> MPP_SHIFT) as Privilege;
    this.pathLength = 0;
    let physical = address;
    if (privilege !== MACHINE && isPaging(hart)) {
      if (address < -(2 ** 38) || address >= 2 ** 38) return PAGE_FAULT;
      const number = this.walk(hart, Math.floor(address / 2 ** 12) | 0, access, privilege, unset);
      if (number < 0) return number;
      physical = number * 2 ** 12 + (address & 0xfff);
    }
    if (hart.pmp.opensRam && this.ram.contains(physical, size)) return physical;
    return physical >= 0 && hart.pmp.allows(physical, size, access, privilege)
      ? physical
      : ACCESS_FAULT;
  }

  /** Gives the physical page number for a virtual one, or a fault. */
  private walk(
    hart: Hart,
    page: number,
    access: Access,
    privilege: Privilege,
    unset: Unset,
  ): number {
    const { ram } = this;
    let number = rootPageNumber(hart);
    for (let level = LEVELS - 1; level >= 0; level--) {
      const frame = number - FIRST_FRAME;
      if (frame < 0 || frame >= ram.frames) return ACCESS_FAULT;
      const offset = (frame << 12) | (((page >> (9 * level)) & 511) << 3);
      if (!allowsWalk(hart, offset, READ)) return ACCESS_FAULT;
      this.path[this.pathLength++] = offset;
      const flags = ram.words[offset >> 2];
      const high = ram.words[(offset >> 2) + 1];
      const reserved = high >>> 22 !== 0 || (flags & (Pte.R | Pte.W)) === Pte.W;
      if ((flags & Pte.V) === 0 || reserved) return PAGE_FAULT;
      number = (high === 0 ? 0 : BEYOND) | (flags >>> 10);
      if ((flags & (Pte.R | Pte.X)) === 0) {
        if (flags & (Pte.A | Pte.D | Pte.U)) return PAGE_FAULT;
        continue;
      }

      const pagesMask = (1 << (9 * level)) - 1;
      const misaligned = (number & pagesMask) !== 0;
      if (misaligned || !permits(flags, access, privilege, hart.status)) return PAGE_FAULT;
      const missing = (access === WRITE ? Pte.A | Pte.D : Pte.A) & ~flags;
      if (missing !== 0) {
        if (unset === 'fault') return PAGE_FAULT;
        if (!allowsWalk(hart, offset, WRITE)) return ACCESS_FAULT;
        if (unset === 'set') ram.setPteBits(offset, missing);
      }
      return number | (page & pagesMask);
    }
    return PAGE_FAULT;
  }
}

function allowsWalk({ pmp }: Hart, offset: number, access: Access): boolean {
  return pmp.opensRam || pmp.allows(RAM_BASE + offset, 8, access, SUPERVISOR);
}

function permits(flags: number, access: Access, privilege: Privilege, status: number): boolean {
  const forUser = (flags & Pte.U) !== 0;
  if (
    privilege === USER ? !forUser : forUser && (access === EXECUTE || (status & Status.SUM) === 0)
  )
    return false;
  return (flags & (access << 1)) !== 0 || (access === READ && (status & Status.MXR) !== 0);
}
