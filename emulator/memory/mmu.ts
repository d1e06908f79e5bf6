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
import { FRAME_BYTES, RAM_BASE, type Privilege } from '../view.ts';
import type { Ram } from './ram.ts';

export const PAGE_FAULT = -1;
export const ACCESS_FAULT = -2;

/** What a walk does about an A or D bit that is not yet set. */
type Unset = 'set' | 'fault' | 'ignore';

const LEVELS = 3;
const HALF_OF_SV39 = 2 ** 38;

/** The physical address of the root page table, or -1 when `satp` says Bare. */
export function rootTable(hart: Hart): number {
  const high = hart.halves[Slot.satp * 2 + 1];
  if (high >>> 28 === 0) return -1;
  return ((high & 0xfff) * 2 ** 32 + (hart.low(Slot.satp) >>> 0)) * FRAME_BYTES;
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
    const root = privilege === MACHINE ? -1 : rootTable(hart);
    let physical = address;
    if (root >= 0) {
      physical = this.walk(hart, root, address, access, privilege, unset);
      if (physical < 0) return physical;
    }
    return physical >= 0 && hart.pmp.allows(physical, size, access, privilege)
      ? physical
      : ACCESS_FAULT;
  }

  private walk(
    hart: Hart,
    root: number,
    address: number,
    access: Access,
    privilege: Privilege,
    unset: Unset,
  ): number {
    if (address < -HALF_OF_SV39 || address >= HALF_OF_SV39) return PAGE_FAULT;
    const { ram } = this;
    const page = Math.floor(address / FRAME_BYTES) | 0;
    let table = root;
    for (let level = LEVELS - 1; level >= 0; level--) {
      const pteAddress = table + ((page >> (9 * level)) & 511) * 8;
      if (!ram.contains(pteAddress, 8) || !hart.pmp.allows(pteAddress, 8, READ, SUPERVISOR))
        return ACCESS_FAULT;
      const offset = (pteAddress - RAM_BASE) | 0;
      this.path[this.pathLength++] = offset;
      const flags = ram.words[offset >> 2];
      const high = ram.words[(offset >> 2) + 1];
      const reserved = high >>> 22 !== 0 || (flags & (Pte.R | Pte.W)) === Pte.W;
      if ((flags & Pte.V) === 0 || reserved) return PAGE_FAULT;
      table = (high * 2 ** 22 + (flags >>> 10)) * FRAME_BYTES;
      if ((flags & (Pte.R | Pte.X)) === 0) {
        if (flags & (Pte.A | Pte.D | Pte.U)) return PAGE_FAULT;
        continue;
      }

      const pagesMask = (1 << (9 * level)) - 1;
      const misaligned = ((flags >>> 10) & pagesMask) !== 0;
      if (misaligned || !permits(flags, access, privilege, hart.status)) return PAGE_FAULT;
      const missing = (access === WRITE ? Pte.A | Pte.D : Pte.A) & ~flags;
      if (missing !== 0) {
        if (unset === 'fault') return PAGE_FAULT;
        if (!hart.pmp.allows(pteAddress, 8, WRITE, SUPERVISOR)) return ACCESS_FAULT;
        if (unset === 'set') ram.setPteBits(offset, missing);
      }
      return table + (page & pagesMask) * FRAME_BYTES + (address & (FRAME_BYTES - 1));
    }
    return PAGE_FAULT;
  }
}

function permits(flags: number, access: Access, privilege: Privilege, status: number): boolean {
  const forUser = (flags & Pte.U) !== 0;
  if (
    privilege === USER ? !forUser : forUser && (access === EXECUTE || (status & Status.SUM) === 0)
  )
    return false;
  return (flags & (access << 1)) !== 0 || (access === READ && (status & Status.MXR) !== 0);
}
