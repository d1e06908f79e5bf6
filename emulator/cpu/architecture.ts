/** Numbers that the privileged specification fixes. */

export const USER = 0;
export const SUPERVISOR = 1;
export const MACHINE = 3;

/** Fields of `mstatus`. */
export enum Status {
  SIE = 0x2,
  MIE = 0x8,
  SPIE = 0x20,
  MPIE = 0x80,
  SPP = 0x100,
  MPP = 0x1800,
  /** Off, Initial, Clean or Dirty. */
  FS = 0x6000,
  MPRV = 0x20000,
  SUM = 0x40000,
  MXR = 0x80000,
  TVM = 0x100000,
  TW = 0x200000,
  TSR = 0x400000,
}
export const MPP_SHIFT = 11;
export const FS_SHIFT = 13;
/** `fcsr` is `frm`, above the five bits of `fflags`. */
export const FRM_SHIFT = 5;

/** The fields of `mstatus` that `sstatus` can write, and those that it does not show. */
export const SSTATUS_FIELDS =
  Status.SIE | Status.SPIE | Status.SPP | Status.FS | Status.SUM | Status.MXR;
export const MACHINE_FIELDS =
  Status.MIE | Status.MPIE | Status.MPP | Status.MPRV | Status.TVM | Status.TW | Status.TSR;
/** UXL says that U mode has 64 bits. */
export const SSTATUS_FIXED = 2n << 32n;

/** Bits of `mip` and `mie`. */
export enum Interrupt {
  SSI = 0x2,
  MSI = 0x8,
  STI = 0x20,
  MTI = 0x80,
  SEI = 0x200,
  MEI = 0x800,
}

export enum Cause {
  fetchAccess = 1,
  illegalInstruction = 2,
  breakpoint = 3,
  loadMisaligned = 4,
  loadAccess = 5,
  storeMisaligned = 6,
  storeAccess = 7,
  /** Plus the caller's privilege. */
  ecall = 8,
  fetchPageFault = 12,
  loadPageFault = 13,
  storePageFault = 15,
}

/** Each kind of access is its permission bit in `pmpcfg`; a PTE has it one bit higher. */
export const READ = 1;
export const WRITE = 2;
export const EXECUTE = 4;
export type Access = typeof READ | typeof WRITE | typeof EXECUTE;

export enum Pte {
  V = 1,
  R = 2,
  W = 4,
  X = 8,
  U = 16,
  A = 64,
  D = 128,
}
export const SATP_SV39 = 8;
