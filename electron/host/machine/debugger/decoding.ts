/** Readable forms of PTEs, addresses and CSRs. */
import {
  FRM_SHIFT,
  FS_SHIFT,
  Interrupt,
  MPP_SHIFT,
  SATP_SV39,
  Status,
} from '../../../../emulator/cpu/architecture.ts';
import { ROUNDING_NAMES } from '../../../../emulator/cpu/disassemble.ts';
import { DOUBLE, SINGLE } from '../../../../emulator/cpu/float/format.ts';
import { toNumber } from '../../../../emulator/cpu/float/operations.ts';
import { Flag } from '../../../../emulator/cpu/float/rounding.ts';
import { hex } from '../../../../emulator/hex.ts';
import type { ElfFile } from '../../../../emulator/inspect/elf.ts';
import { FRAME_BYTES } from '../../../../emulator/view.ts';
import { describeTrap } from '../../explain/crashes.ts';
import { messages } from '../messages.ts';

const PTE_FLAGS = ['V', 'R', 'W', 'X', 'U', 'G', 'A', 'D', 'bit8', 'bit9'];
const STATUS_FLAGS = ['SIE', 'MIE', 'SPIE', 'MPIE', 'MPRV', 'SUM', 'MXR'] as const;
const INTERRUPTS = ['SSI', 'MSI', 'STI', 'MTI', 'SEI', 'MEI'] as const;
const FLOAT_FLAGS = ['NV', 'DZ', 'OF', 'UF', 'NX'] as const;
const FPU_STATES = ['off', 'initial', 'clean', 'dirty'];
const MODES = ['user', 'supervisor', 'reserved', 'machine'];

function addressIn(pageNumber: bigint): string {
  return hex(BigInt.asUintN(44, pageNumber) * BigInt(FRAME_BYTES));
}

export function describePte(entry: bigint): string {
  if ((entry & 1n) === 0n) return messages.invalidPte;
  const flags = PTE_FLAGS.filter((_name, bit) => (entry >> BigInt(bit)) & 1n);
  return `${addressIn(entry >> 10n)} ${flags.join(' ')}`;
}

/** Such as `kalloc+12`. */
export function describeAddress(elf: ElfFile | undefined, address: bigint): string | null {
  const symbol = elf?.symbolAt(Number(address));
  if (!symbol) return null;
  const offset = Number(address) - symbol.address;
  return offset === 0 ? symbol.name : `${symbol.name}+${offset}`;
}

/** A register that holds a boxed single is shown as C writes one, such as `0.1f`. */
export function describeFloat(register: bigint): string {
  const isSingle = SINGLE.boxed(register) === register;
  const value = toNumber(isSingle ? SINGLE : DOUBLE, register);
  if (Object.is(value, -0)) return '-0';
  if (!isSingle || !Number.isFinite(value)) return String(value);
  let digits = 1;
  while (Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return `${Number(value.toPrecision(digits))}f`;
}

/** `read` gives the hart's other CSRs by name. */
export function describeCsr(name: string, read: (name: string) => bigint): string | null {
  const value = read(name);
  const low = Number(BigInt.asUintN(32, value));
  if (name === 'satp')
    return Number(value >> 60n) === SATP_SV39
      ? messages.sv39(addressIn(value))
      : messages.pagingOff;
  if (/^[sm]cause$/.test(name)) {
    // Instruction addresses cannot be misaligned here, so cause 0 is only ever the reset value.
    if (value === 0n) return null;
    const tval = read(`${name[0]}tval`);
    return describeTrap({ cause: low, interrupt: value >> 63n === 1n, tval });
  }
  if (/^[sm]status$/.test(name)) {
    const flags: string[] = STATUS_FLAGS.filter((flag) => low & Status[flag]);
    flags.push(`SPP=${MODES[low & Status.SPP ? 1 : 0]}`);
    if (name === 'mstatus') flags.push(`MPP=${MODES[(low & Status.MPP) >> MPP_SHIFT]}`);
    if (low & Status.FS) flags.push(`FS=${FPU_STATES[(low & Status.FS) >> FS_SHIFT]}`);
    return flags.join(' ');
  }
  if (name === 'fcsr') {
    const mode = ROUNDING_NAMES.at(low >> FRM_SHIFT) ?? low >> FRM_SHIFT;
    return [`frm=${mode}`, ...FLOAT_FLAGS.filter((flag) => low & Flag[flag])].join(' ');
  }
  if (/^([sm]i[ep]|mideleg)$/.test(name))
    return INTERRUPTS.filter((bit) => low & Interrupt[bit]).join(' ') || null;
  return null;
}
