import type { Ram } from '../memory/ram.ts';
import { RAM_BASE, type Privilege } from '../view.ts';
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
} from './architecture.ts';
import type { Hart } from './hart.ts';
import { Slot } from './slots.ts';

export const PAGE_FAULT = -1;
const ACCESS_FAULT = -2;

/** What a walk does about an A or D bit that is not yet set. */
type OnUnset = 'set' | 'fault' | 'ignore';

const LEVELS = 3;
/** The PPN of RAM's first frame. */
export const RAM_PPN = RAM_BASE >>> 12;
/** Stands for any of a PPN's high bits: nothing is mapped from 16 GiB up. */
const HIGH_PPN = 1 << 22;

export function isPaging(hart: Hart): boolean {
  return hart.halves[Slot.satp * 2 + 1] >>> 28 !== 0;
}

export function rootPpn(hart: Hart): number {
  const low = hart.low(Slot.satp);
  return (hart.halves[Slot.satp * 2 + 1] & 0xfff) !== 0 || low >>> 22 !== 0 ? HIGH_PPN : low;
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

  /** Returns the physical address of an access within one page, or a fault. Sets A and D. */
  translate(hart: Hart, address: number, size: number, access: Access): number {
    return this.resolve(hart, address, size, access, 'set');
  }

  /** Like `translate`, but changes nothing: where that would set A or D, this faults. */
  peek(hart: Hart, address: number, size: number, access: Access): number {
    return this.resolve(hart, address, size, access, 'fault');
  }

  /** The address that `translate` would return. Changes nothing. */
  locate(hart: Hart, address: number, size: number, access: Access): number {
    return this.resolve(hart, address, size, access, 'ignore');
  }

  private resolve(
    hart: Hart,
    address: number,
    size: number,
    access: Access,
    unset: OnUnset,
  ): number {
    let { privilege } = hart;
    if (privilege === MACHINE && access !== EXECUTE && hart.status & Status.MPRV)
      privilege = ((hart.status & Status.MPP) >> MPP_SHIFT) as Privilege;
    this.pathLength = 0;
    let physical = address;
    if (privilege !== MACHINE && isPaging(hart)) {
      if (address < -(2 ** 38) || address >= 2 ** 38) return PAGE_FAULT;
      const vpn = Math.floor(address / 2 ** 12) | 0;
      const ppn = this.walk(hart, vpn, access, privilege, unset);
      if (ppn < 0) return ppn;
      physical = ppn * 2 ** 12 + (address & 0xfff);
    }
    if (hart.pmp.allowsRam && this.ram.contains(physical, size)) return physical;
    return physical >= 0 && hart.pmp.allows(physical, size, access, privilege)
      ? physical
      : ACCESS_FAULT;
  }

  /**
   * Returns the PPN for a VPN, or a fault.
   *
   *     address  | VPN[2] 38..30 | VPN[1] 29..21 | VPN[0] 20..12 | offset 11..0 |
   *     PTE      | reserved 63..54 | PPN 53..10 | RSW 9..8 | D A G U X W R V |
   */
  private walk(
    hart: Hart,
    vpn: number,
    access: Access,
    privilege: Privilege,
    unset: OnUnset,
  ): number {
    const { ram } = this;
    let ppn = rootPpn(hart);
    for (let level = LEVELS - 1; level >= 0; level--) {
      const frame = ppn - RAM_PPN;
      if (frame < 0 || frame >= ram.frames) return ACCESS_FAULT;
      const offset = (frame << 12) | (((vpn >> (9 * level)) & 511) << 3);
      if (!allowsWalk(hart, offset, READ)) return ACCESS_FAULT;
      this.path[this.pathLength++] = offset;
      const pte = ram.words[offset >> 2];
      const pteHigh = ram.words[(offset >> 2) + 1];
      const reserved = pteHigh >>> 22 !== 0 || (pte & (Pte.R | Pte.W)) === Pte.W;
      if ((pte & Pte.V) === 0 || reserved) return PAGE_FAULT;
      ppn = (pteHigh === 0 ? 0 : HIGH_PPN) | (pte >>> 10);
      if ((pte & (Pte.R | Pte.X)) === 0) {
        if (pte & (Pte.A | Pte.D | Pte.U)) return PAGE_FAULT;
        continue;
      }

      const superpageMask = (1 << (9 * level)) - 1;
      const misaligned = (ppn & superpageMask) !== 0;
      if (misaligned || !permits(pte, access, privilege, hart.status)) return PAGE_FAULT;
      const missing = (access === WRITE ? Pte.A | Pte.D : Pte.A) & ~pte;
      if (missing !== 0) {
        if (unset === 'fault') return PAGE_FAULT;
        if (!allowsWalk(hart, offset, WRITE)) return ACCESS_FAULT;
        if (unset === 'set') ram.setPteBits(offset, missing);
      }
      return ppn | (vpn & superpageMask);
    }
    return PAGE_FAULT;
  }
}

function allowsWalk({ pmp }: Hart, offset: number, access: Access): boolean {
  return pmp.allowsRam || pmp.allows(RAM_BASE + offset, 8, access, SUPERVISOR);
}

function permits(pte: number, access: Access, privilege: Privilege, status: number): boolean {
  const forUser = (pte & Pte.U) !== 0;
  if (
    privilege === USER ? !forUser : forUser && (access === EXECUTE || (status & Status.SUM) === 0)
  )
    return false;
  return (pte & (access << 1)) !== 0 || (access === READ && (status & Status.MXR) !== 0);
}
