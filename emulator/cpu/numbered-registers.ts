/** All of a hart's registers under one numbering, which is GDB's: x0 to x31 come first. */
import { MACHINE, SUPERVISOR, USER } from './architecture.ts';
import { csrNumberAllows, findCsr } from './csrs.ts';
import { DOUBLE } from './float/format.ts';
import { setFloat } from './fpu.ts';
import type { Hart } from './hart.ts';
import { Slot } from './slots.ts';

export const PC = 32;
export const FIRST_FLOAT = 33;
export const FIRST_CSR = 65;
export const PRIVILEGE = FIRST_CSR + 4096;

export function canWriteRegister(number: number, value: bigint): boolean {
  if (number < PC) return true;
  if (number === PC) return value % 2n === 0n;
  if (number < FIRST_CSR) return true;
  if (number === PRIVILEGE) return [USER, SUPERVISOR, MACHINE].includes(Number(value));
  const csr = number - FIRST_CSR;
  return findCsr(csr) !== undefined && csrNumberAllows(csr, MACHINE, true);
}

/** As with an instruction, x0 and the fixed bits of a CSR keep their values. */
export function writeRegister(hart: Hart, number: number, value: bigint): void {
  if (!canWriteRegister(number, value))
    throw new RangeError(`Register ${number} cannot be set to ${value}.`);
  if (number === PRIVILEGE) hart.slots[Slot.privilege] = value;
  else if (number >= FIRST_CSR) findCsr(number - FIRST_CSR)?.write(hart, value);
  else if (number >= FIRST_FLOAT) setFloat(hart, number - FIRST_FLOAT, DOUBLE, value);
  else if (number !== 0) hart.slots[number === PC ? Slot.pc : number] = value;
}
