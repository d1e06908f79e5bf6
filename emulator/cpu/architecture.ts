/** Numbers that the privileged specification fixes. */

export const USER = 0;
export const SUPERVISOR = 1;
export const MACHINE = 3;

/** Fields of `mstatus`. */
export const Status = {
  SIE: 1 << 1,
  MIE: 1 << 3,
  SPIE: 1 << 5,
  MPIE: 1 << 7,
  SPP: 1 << 8,
  MPP: 3 << 11,
  MPRV: 1 << 17,
  SUM: 1 << 18,
  MXR: 1 << 19,
  TVM: 1 << 20,
  TW: 1 << 21,
  TSR: 1 << 22,
} as const;
export const MPP_SHIFT = 11;

/** The fields that `sstatus` shows. FS is always Off, as there is no FPU. */
export const SSTATUS_FIELDS = Status.SIE | Status.SPIE | Status.SPP | Status.SUM | Status.MXR;
/** UXL says that U mode has 64 bits. */
export const SSTATUS_FIXED = 2n << 32n;

/** Bits of `mip` and `mie`. */
export const Interrupt = {
  SSI: 1 << 1,
  MSI: 1 << 3,
  STI: 1 << 5,
  MTI: 1 << 7,
  SEI: 1 << 9,
  MEI: 1 << 11,
} as const;

export const Cause = {
  fetchAccess: 1,
  illegalInstruction: 2,
  breakpoint: 3,
  loadMisaligned: 4,
  loadAccess: 5,
  storeMisaligned: 6,
  storeAccess: 7,
  /** Plus the caller's privilege. */
  ecall: 8,
  fetchPageFault: 12,
  loadPageFault: 13,
  storePageFault: 15,
} as const;

/** Each kind of access is its permission bit in `pmpcfg`; a PTE has it one place higher. */
export const READ = 1;
export const WRITE = 2;
export const EXECUTE = 4;
export type Access = typeof READ | typeof WRITE | typeof EXECUTE;

export const Pte = { V: 1, R: 2, W: 4, X: 8, U: 16, A: 64, D: 128 } as const;
export const SATP_SV39 = 8;
