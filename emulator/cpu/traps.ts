/** Entering and leaving trap handlers. */
import type { Privilege, Trap } from '../view.ts';
import { MACHINE, MPP_SHIFT, Status, SUPERVISOR, USER } from './architecture.ts';
import type { Hart } from './hart.ts';
import { Slot } from './slots.ts';

/** Interrupt codes from the highest priority down: external, software, timer; M before S. */
const PRIORITY = [11, 3, 7, 9, 1, 5];
export const NO_INTERRUPT = -1;

/** The interrupt that the hart must take before its next instruction. */
export function dueInterrupt(hart: Hart): number {
  const enabled = hart.pendingEnabled;
  if (enabled === 0) return NO_INTERRUPT;
  const { privilege, status } = hart;
  const delegated = hart.low(Slot.mideleg);
  const machineOn = privilege < MACHINE || (status & Status.MIE) !== 0;
  const supervisorOn =
    privilege === USER || (privilege === SUPERVISOR && (status & Status.SIE) !== 0);
  const due = (machineOn ? enabled & ~delegated : 0) || (supervisorOn ? enabled & delegated : 0);
  return due === 0 ? NO_INTERRUPT : (PRIORITY.find((code) => due & (1 << code)) ?? NO_INTERRUPT);
}

export function trapTarget(hart: Hart, cause: number, interrupt: boolean): Privilege {
  const delegated = hart.low(interrupt ? Slot.mideleg : Slot.medeleg) & (1 << cause);
  return delegated && hart.privilege !== MACHINE ? SUPERVISOR : MACHINE;
}

const SUPERVISOR_SLOTS = { epc: Slot.sepc, cause: Slot.scause, tval: Slot.stval, tvec: Slot.stvec };
const MACHINE_SLOTS = { epc: Slot.mepc, cause: Slot.mcause, tval: Slot.mtval, tvec: Slot.mtvec };

export function enterTrap(hart: Hart, { cause, interrupt, tval, to }: Trap): void {
  const { slots, status, privilege } = hart;
  if (to === SUPERVISOR) {
    const previous =
      (status & Status.SIE ? Status.SPIE : 0) | (privilege === USER ? 0 : Status.SPP);
    hart.status = (status & ~(Status.SIE | Status.SPIE | Status.SPP)) | previous;
  } else {
    const previous = (status & Status.MIE ? Status.MPIE : 0) | (privilege << MPP_SHIFT);
    hart.status = (status & ~(Status.MIE | Status.MPIE | Status.MPP)) | previous;
  }
  const target = to === SUPERVISOR ? SUPERVISOR_SLOTS : MACHINE_SLOTS;
  slots[target.epc] = slots[Slot.pc];
  slots[target.tval] = tval;
  hart.halves[target.cause * 2] = cause;
  hart.halves[target.cause * 2 + 1] = interrupt ? 1 << 31 : 0;
  slots[Slot.pc] = slots[target.tvec];
  if (hart.low(target.tvec) & 1) slots[Slot.pc] += BigInt((interrupt ? 4 * cause : 0) - 1);
  hart.privilege = to;
  hart.setLow(Slot.reservation, 0);
  hart.traps++;
}

export function supervisorReturn(hart: Hart): void {
  const { status } = hart;
  const restored = Status.SPIE | (status & Status.SPIE ? Status.SIE : 0);
  hart.status = (status & ~(Status.SIE | Status.SPP | Status.MPRV)) | restored;
  hart.privilege = status & Status.SPP ? SUPERVISOR : USER;
  hart.slots[Slot.pc] = hart.slots[Slot.sepc];
}

export function machineReturn(hart: Hart): void {
  const { status } = hart;
  hart.privilege = ((status & Status.MPP) >> MPP_SHIFT) as Privilege;
  const cleared = Status.MIE | Status.MPP | (hart.privilege === MACHINE ? 0 : Status.MPRV);
  hart.status = (status & ~cleared) | Status.MPIE | (status & Status.MPIE ? Status.MIE : 0);
  hart.slots[Slot.pc] = hart.slots[Slot.mepc];
}
