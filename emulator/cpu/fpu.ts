/** A hart's floating-point state: its registers, `fcsr`, and `mstatus.FS`. */
import { FRM_SHIFT, Status } from './architecture.ts';
import type { Instruction } from './decode.ts';
import type { FloatMeaning } from './definition.ts';
import type { FloatFormat } from './float/format.ts';
import { FLOAT_OPERATIONS } from './float/operations.ts';
import { type Environment, Rounding } from './float/rounding.ts';
import type { Hart } from './hart.ts';
import { Slot } from './slots.ts';

/** While it is off, every use of it is an illegal instruction. */
export function isFpuOn(hart: Hart): boolean {
  return (hart.status & Status.FS) !== 0;
}

/** Keeps `SD`, the top bit of `mstatus`, in step with `FS`. */
export function summariseStatus(hart: Hart): void {
  hart.halves[Slot.mstatus * 2 + 1] = (hart.status & Status.FS) === Status.FS ? 1 << 31 : 0;
}

/** A debugger may write while the unit is off, and that must not turn it on. */
export function markDirty(hart: Hart): void {
  if (isFpuOn(hart)) hart.status |= Status.FS;
  summariseStatus(hart);
}

export function setFloat(hart: Hart, index: number, format: FloatFormat, bits: bigint): void {
  hart.slots[Slot.f0 + index] = format.boxed(bits);
  markDirty(hart);
}

const environment: Environment = { mode: Rounding.nearestEven, flags: 0 };

/** Returns false, and changes nothing, if the instruction is illegal. */
export function executeFloat(
  hart: Hart,
  { word, rd, rs1, floats }: Instruction,
  { operation, format, registers, rounds }: FloatMeaning,
): boolean {
  const { slots } = hart;
  const fcsr = hart.low(Slot.fcsr);
  const named: Rounding = rounds ? (word >> 12) & 7 : Rounding.nearestEven;
  environment.mode = named === Rounding.dynamic ? fcsr >> FRM_SHIFT : named;
  environment.flags = fcsr;
  if (!isFpuOn(hart) || environment.mode > Rounding.nearestAway) return false;

  const result = FLOAT_OPERATIONS[operation](
    format,
    environment,
    slots[registers[1] === 'x' ? rs1 : Slot.f0 + floats[1]],
    slots[Slot.f0 + floats[2]],
    slots[Slot.f0 + floats[3]],
  );
  if (registers.startsWith('x')) slots[rd] = result;
  else setFloat(hart, floats[0], format, result);
  hart.setLow(Slot.fcsr, environment.flags);
  if (environment.flags !== fcsr) markDirty(hart);
  return true;
}
