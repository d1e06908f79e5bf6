/**
 * Where a hart keeps each 64-bit value. Slots 0 to 31 are the integer registers.
 *
 * Constants on hot paths are enums, because the bundler writes those out as numbers.
 */
export enum Slot {
  pc = 32,
  privilege = 33,
  /** One more than the RAM offset that `lr` reserved, or 0. */
  reservation = 34,
  /** The bits of `mip` that devices and timers assert. */
  lines = 35,
  mstatus = 36,
  mie = 37,
  mip = 38,
  medeleg = 39,
  mideleg = 40,
  mtvec = 41,
  mscratch = 42,
  mepc = 43,
  mcause = 44,
  mtval = 45,
  mcounteren = 46,
  menvcfg = 47,
  /** The counters are kept as their distance from the hart's own counts. */
  mcycleOffset = 48,
  minstretOffset = 49,
  stvec = 50,
  sscratch = 51,
  sepc = 52,
  scause = 53,
  stval = 54,
  satp = 55,
  scounteren = 56,
  senvcfg = 57,
  stimecmp = 58,
  fcsr = 59,
  /** The first of 32. */
  f0 = 60,
}

export const SLOT_COUNT = 92;
