/** What can be learned from a program's instructions when there is no debug information. */

import { decode, type Instruction } from '../cpu/decode.ts';
import type { FrameRules } from './dwarf/call-frames.ts';
import { type ElfFile, type ElfSymbol, SHF_EXECINSTR } from './elf.ts';

export const RA = 1;
export const SP = 2;
export const FP = 8;
export const A0 = 10;
export const A2 = 12;
export const A7 = 17;

export function isCode(elf: ElfFile, address: number): boolean {
  return codeFrom(elf, address) !== undefined;
}

function codeFrom(elf: ElfFile, start: number): Uint8Array | undefined {
  const section = elf.sections.find(
    ({ flags, address, data }) =>
      flags & SHF_EXECINSTR && start >= address && start < address + data.length,
  );
  return section?.data.subarray(start - section.address);
}

export function* instructions(
  elf: ElfFile,
  start: number,
  end: number,
): Generator<[address: number, instruction: Instruction]> {
  const code = codeFrom(elf, start) ?? [];
  for (let at = 0; at < end - start && at + 2 <= code.length;) {
    const instruction = decode(
      code[at] | (code[at + 1] << 8) | (code[at + 2] << 16) | (code[at + 3] << 24),
    );
    yield [start + at, instruction];
    at += instruction.length;
  }
}

/** The direct calls that a function makes, tail calls too. */
export function callsIn(elf: ElfFile, caller: ElfSymbol): { address: number; callee: ElfSymbol }[] {
  const calls = [];
  let upper: { register: number; value: number } | undefined;
  for (const [address, { name, rd, rs1, imm }] of instructions(
    elf,
    caller.address,
    caller.address + caller.size,
  )) {
    let target: number | undefined;
    if (name === 'jal') target = address + imm;
    if (name === 'jalr' && upper?.register === rs1) target = upper.value + imm;
    upper = name === 'auipc' ? { register: rd, value: address + imm } : undefined;
    const callee = target === undefined ? undefined : elf.symbolAt(target);
    if (callee && callee.address === target) calls.push({ address, callee });
  }
  return calls;
}

/** Where a function stops for ever: a jump to itself, or a `wfi`. */
export function haltsIn(elf: ElfFile, { address, size }: ElfSymbol): number[] {
  return [...instructions(elf, address, address + size)]
    .filter(([, { name, imm }]) => name === 'wfi' || (name === 'jal' && imm === 0))
    .map(([at]) => at);
}

/**
 * Call-frame rules for assembly that runs straight from `start` to `address`, such as `kernelvec`,
 * found by following what it does to `sp` and which registers it keeps on the stack.
 */
export function rulesFromCode(elf: ElfFile, start: number, address: number): FrameRules {
  const registers: FrameRules['registers'] = new Map();
  let depth = 0;
  for (const [, { name, rd, rs1, rs2, imm }] of instructions(elf, start, address)) {
    if (rs1 !== SP) continue;
    if (name === 'addi' && rd === SP) depth -= imm;
    if (name === 'ld') registers.delete(rd);
    if (name === 'sd' && rs2 !== SP && !registers.has(rs2)) {
      registers.set(rs2, { kind: 'offset', offset: imm - depth });
    }
  }
  return { cfa: { register: SP, offset: depth }, registers, returnRegister: RA };
}
