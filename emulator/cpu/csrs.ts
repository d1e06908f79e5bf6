/** The control and status registers, each stated once. */
import { hex } from '../hex.ts';
import {
  FRM_SHIFT,
  Interrupt,
  MACHINE,
  MACHINE_FIELDS,
  MPP_SHIFT,
  SATP_SV39,
  SSTATUS_FIELDS,
  SSTATUS_FIXED,
  Status,
  SUPERVISOR,
  USER,
} from './architecture.ts';
import { isFpuOn, markDirty, summariseStatus } from './fpu.ts';
import type { Hart } from './hart.ts';
import { PMP_ENTRIES } from './pmp.ts';
import { Slot } from './slots.ts';

interface Csr {
  readonly name: string;
  read(hart: Hart): bigint;
  write(hart: Hart, value: bigint): void;
  /** What `csrrs` and `csrrc` modify, where that is not what they read. */
  stored?(hart: Hart): bigint;
  /** A condition on access, beyond the privilege that the CSR's number encodes. */
  permits?(hart: Hart): boolean;
  /** Using the CSR involves time, or state outside the hart's slots. */
  readonly external?: boolean;
  /** Set when the CSR is only a slot with some writable bits, so that it can be compiled. */
  readonly plain?: { readonly slot: number; readonly mask: bigint };
}

export const SSTATUS = 0x100;
export const SATP = 0x180;

const ALL = (1n << 64n) - 1n;
const SUPERVISOR_INTERRUPTS = Interrupt.SSI | Interrupt.STI | Interrupt.SEI;
const ALL_INTERRUPTS = SUPERVISOR_INTERRUPTS | Interrupt.MSI | Interrupt.MTI | Interrupt.MEI;
const MSTATUS_FIXED = SSTATUS_FIXED | (2n << 34n);
/** Every exception but `ecall` from M mode can be delegated. */
const DELEGABLE = 0xb3ffn;
const STCE = 1n << 63n;
const [CYCLE, TIME, INSTRET] = [1, 2, 4];

function plain(name: keyof typeof Slot, mask = ALL): Csr {
  const slot = Slot[name];
  return {
    name,
    plain: { slot, mask },
    read: (hart) => hart.slots[slot],
    write: (hart, value) => void (hart.slots[slot] = value & mask),
  };
}

function constant(name: string): Csr {
  return { name, read: () => 0n, write: () => undefined };
}

function writeBits(hart: Hart, slot: number, mask: number, value: bigint): void {
  hart.setLow(slot, (hart.low(slot) & ~mask) | (Number(BigInt.asIntN(32, value)) & mask));
}

function writeStatus(hart: Hart, fields: number, value: bigint): void {
  writeBits(hart, Slot.mstatus, hart.behaviour === 1 ? fields & ~Status.FS : fields, value);
  summariseStatus(hart);
}

/** `fcsr`, or one of its fields. */
function floatControl(name: string, shift: number, mask: number): Csr {
  return {
    name,
    permits: isFpuOn,
    read: (hart) => BigInt((hart.low(Slot.fcsr) >> shift) & mask),
    write(hart, value) {
      writeBits(hart, Slot.fcsr, mask << shift, value << BigInt(shift));
      markDirty(hart);
    },
  };
}

function misa({ behaviour }: Hart): bigint {
  return Array.from(behaviour === 1 ? 'IMACSU' : 'IMAFDCSU').reduce(
    (all, letter) => all | (1n << BigInt(letter.charCodeAt(0) - 65)),
    2n << 62n,
  );
}

function counterEnabled(hart: Hart, counter: number): boolean {
  if (hart.privilege === MACHINE) return true;
  const forUser = hart.privilege === USER ? hart.low(Slot.scounteren) : counter;
  return (hart.low(Slot.mcounteren) & forUser & counter) !== 0;
}

function counter(name: string, bit: number, slot: number, count: (hart: Hart) => number): Csr {
  return {
    name,
    external: true,
    permits: (hart) => counterEnabled(hart, bit),
    read: (hart) => BigInt.asUintN(64, BigInt(count(hart)) + hart.slots[slot]),
    // The writing instruction does not count itself.
    write: (hart, value) => void (hart.slots[slot] = value - BigInt(count(hart) + 1)),
  };
}

const cycles = (name: string): Csr => counter(name, CYCLE, Slot.mcycleOffset, (hart) => hart.steps);
const retired = (name: string): Csr =>
  counter(name, INSTRET, Slot.minstretOffset, (hart) => hart.steps - hart.traps);

const CSRS: Record<number, Csr | undefined> = {
  0x001: floatControl('fflags', 0, 0x1f),
  0x002: floatControl('frm', FRM_SHIFT, 7),
  0x003: floatControl('fcsr', 0, 0xff),

  [SSTATUS]: {
    name: 'sstatus',
    read: (hart) => (hart.slots[Slot.mstatus] & ~BigInt(MACHINE_FIELDS)) | SSTATUS_FIXED,
    write: (hart, value) => writeStatus(hart, SSTATUS_FIELDS, value),
  },
  0x104: {
    name: 'sie',
    read: (hart) => BigInt(hart.low(Slot.mie) & hart.low(Slot.mideleg)),
    write: (hart, value) => writeBits(hart, Slot.mie, hart.low(Slot.mideleg), value),
  },
  0x105: plain('stvec', ALL ^ 2n),
  0x106: plain('scounteren', 7n),
  0x10a: plain('senvcfg', 1n),
  0x140: plain('sscratch'),
  0x141: plain('sepc', ALL ^ 1n),
  0x142: plain('scause'),
  0x143: plain('stval'),
  0x144: {
    name: 'sip',
    read: (hart) => BigInt(hart.pending & hart.low(Slot.mideleg)),
    write: (hart, value) =>
      writeBits(hart, Slot.mip, hart.low(Slot.mideleg) & Interrupt.SSI, value),
  },
  0x14d: {
    ...plain('stimecmp'),
    external: true,
    permits: (hart) =>
      hart.privilege === MACHINE || (hart.hasSupervisorTimer && counterEnabled(hart, TIME)),
  },
  [SATP]: {
    name: 'satp',
    permits: (hart) => hart.privilege !== SUPERVISOR || (hart.status & Status.TVM) === 0,
    read: (hart) => hart.slots[Slot.satp],
    write(hart, value) {
      const mode = Number(value >> 60n);
      if (mode === 0 || mode === SATP_SV39) hart.slots[Slot.satp] = value;
    },
  },

  0x300: {
    name: 'mstatus',
    read: (hart) => hart.slots[Slot.mstatus] | MSTATUS_FIXED,
    write(hart, value) {
      const reservedMode = (Number(value & 0xffffn) & Status.MPP) >> MPP_SHIFT === 2;
      writeStatus(
        hart,
        (SSTATUS_FIELDS | MACHINE_FIELDS) & ~(reservedMode ? Status.MPP : 0),
        value,
      );
    },
  },
  0x301: { ...constant('misa'), read: misa },
  0x302: plain('medeleg', DELEGABLE),
  0x303: plain('mideleg', BigInt(SUPERVISOR_INTERRUPTS)),
  0x304: plain('mie', BigInt(ALL_INTERRUPTS)),
  0x305: plain('mtvec', ALL ^ 2n),
  0x306: plain('mcounteren', 7n),
  0x30a: { ...plain('menvcfg', STCE | 1n), external: true },
  0x320: constant('mcountinhibit'),
  0x340: plain('mscratch'),
  0x341: plain('mepc', ALL ^ 1n),
  0x342: plain('mcause'),
  0x343: plain('mtval'),
  0x344: {
    name: 'mip',
    read: (hart) => BigInt(hart.pending),
    // Otherwise setting any bit would latch the PLIC's line into SEIP, for good.
    stored: (hart) => hart.slots[Slot.mip],
    write(hart, value) {
      const readOnly = hart.hasSupervisorTimer ? Interrupt.STI : 0;
      writeBits(hart, Slot.mip, SUPERVISOR_INTERRUPTS & ~readOnly, value);
    },
  },

  // A trigger of type 0 tells a debugger that there are none.
  0x7a0: constant('tselect'),
  0x7a1: constant('tdata1'),
  0x7a2: constant('tdata2'),

  0xb00: cycles('mcycle'),
  0xb02: retired('minstret'),
  0xc00: cycles('cycle'),
  0xc01: {
    ...constant('time'),
    external: true,
    permits: (hart) => counterEnabled(hart, TIME),
    read: (hart) => BigInt(hart.clock.mtime),
  },
  0xc02: retired('instret'),
  0xf11: constant('mvendorid'),
  0xf12: constant('marchid'),
  0xf13: constant('mimpid'),
  0xf14: { ...constant('mhartid'), read: (hart) => BigInt(hart.id) },
  0xf15: constant('mconfigptr'),
};

for (let entry = 0; entry < PMP_ENTRIES; entry++) {
  CSRS[0x3b0 + entry] = {
    name: `pmpaddr${entry}`,
    external: true,
    read: (hart) => hart.pmp.readAddress(entry),
    write: (hart, value) => hart.pmp.writeAddress(entry, value),
  };
  if (entry % 8 !== 0) continue;
  CSRS[0x3a0 + entry / 4] = {
    name: `pmpcfg${entry / 4}`,
    external: true,
    read: (hart) => hart.pmp.readConfigs(entry),
    write: (hart, value) => hart.pmp.writeConfigs(entry, value),
  };
}

const BY_NUMBER = Array.from({ length: 4096 }, (_, number) => CSRS[number]);

/** The numbers of all CSRs that exist, in order. */
export const CSR_NUMBERS: readonly number[] = Object.keys(CSRS).map(Number);

export const CSR_BY_NAME = new Map(CSR_NUMBERS.map((number) => [csrName(number), number]));

export function findCsr(number: number): Csr | undefined {
  return BY_NUMBER[number];
}

export function readCsr(hart: Hart, number: number): bigint {
  const csr = findCsr(number);
  if (!csr) throw new RangeError(`There is no CSR ${hex(number)}.`);
  return csr.read(hart);
}

export function csrName(number: number): string | undefined {
  return findCsr(number)?.name;
}

/** A CSR's number encodes the lowest privilege that may use it, and whether it is read-only. */
export function csrNumberAllows(number: number, privilege: number, writes: boolean): boolean {
  return privilege >= ((number >> 8) & 3) && !(writes && number >> 10 === 3);
}
