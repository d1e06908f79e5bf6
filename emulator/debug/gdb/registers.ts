/** A hart's registers as GDB numbers them, and the target description that lists them. */
import { CSR_NUMBERS, csrName } from '../../cpu/csrs.ts';
import { REGISTER_NAMES } from '../../cpu/disassemble.ts';
import { FIRST_CSR, FIRST_FLOAT, PC, PRIVILEGE } from '../../cpu/numbered-registers.ts';
import type { HartView } from '../../view.ts';
import { fromHex, toHex } from './packets.ts';

/** How many registers the `g` packet holds. */
export const GENERAL_REGISTERS = 33;

const POINTER_TYPES: Readonly<Record<string, string | undefined>> = {
  ra: 'code_ptr',
  pc: 'code_ptr',
  sp: 'data_ptr',
  gp: 'data_ptr',
  tp: 'data_ptr',
  s0: 'data_ptr',
};

function feature(name: string, registers: readonly (readonly [string, number])[]): string {
  const lines = registers.map(
    ([register, number]) =>
      `<reg name="${register}" bitsize="64" regnum="${number}" type="${name === 'fpu' ? 'ieee_double' : (POINTER_TYPES[register] ?? 'int')}"/>`,
  );
  return `<feature name="org.gnu.gdb.riscv.${name}">\n${lines.join('\n')}\n</feature>`;
}

export const TARGET_DESCRIPTION = [
  '<?xml version="1.0"?>',
  '<target version="1.0">',
  '<architecture>riscv:rv64</architecture>',
  // Left to guess, GDB takes the kernel for a Linux program and steps by planting breakpoints.
  '<osabi>none</osabi>',
  feature(
    'cpu',
    [...REGISTER_NAMES, 'pc'].map((name, number) => [name, number]),
  ),
  feature(
    'fpu',
    Array.from({ length: 32 }, (_, index) => [`f${index}`, FIRST_FLOAT + index]),
  ),
  feature(
    'csr',
    CSR_NUMBERS.map((number) => [csrName(number) ?? '', FIRST_CSR + number]),
  ),
  feature('virtual', [['priv', PRIVILEGE]]),
  '</target>',
].join('\n');

export function valueOf(hart: HartView, number: number): bigint | undefined {
  if (number < PC) return hart.register(number);
  if (number === PC) return hart.pc;
  if (number < FIRST_CSR) return hart.floatRegister(number - FIRST_FLOAT);
  if (number === PRIVILEGE) return BigInt(hart.privilege);
  return CSR_NUMBERS.includes(number - FIRST_CSR) ? hart.csr(number - FIRST_CSR) : undefined;
}

/** A register as it is sent: eight bytes, the lowest first. */
export function encodeRegister(hart: HartView, number: number): string | undefined {
  const value = valueOf(hart, number);
  if (value === undefined) return undefined;
  return toHex(
    Array.from({ length: 8 }, (_, index) => Number((value >> BigInt(8 * index)) & 0xffn)),
  );
}

export function decodeRegister(digits: string): bigint {
  return fromHex(digits).reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
}
