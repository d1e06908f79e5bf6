/** What can be learned from a program's instructions when there is no debug information. */

import { decode, type Instruction, lengthOf } from '../cpu/decode.ts';
import type { FrameRules } from './dwarf/call-frames.ts';
import { type ElfFile, type ElfSection, type ElfSymbol, SHF_EXECINSTR } from './elf.ts';
import type { GuestMemory } from './guest-memory.ts';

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

/** The instruction at a virtual address of a running guest, if it can be fetched. */
export function instructionAt(
  memory: GuestMemory,
  root: number,
  pc: number,
): Instruction | undefined {
  const half = (at: number): number | null => {
    const physical = memory.translate(root, at);
    return physical !== null && memory.contains(physical, 2) ? memory.unsigned(physical, 2) : null;
  };
  const low = half(pc);
  const high = low !== null && lengthOf(low) === 4 ? half(pc + 2) : 0;
  return low === null || high === null ? undefined : decode(low | (high << 16));
}

/** All the instructions of a function or a section. */
export function codeOf(
  elf: ElfFile,
  { address, size }: ElfSymbol | ElfSection,
): [address: number, instruction: Instruction][] {
  return [...instructions(elf, address, address + size)];
}

/** Where a jump or a branch at `address` leads. A far call is an `auipc` and then a `jalr`. */
export function destinationOf(
  { meaning: { kind }, imm, rs1 }: Instruction,
  address: number,
  previous: Instruction | undefined,
): number | undefined {
  if (kind === 'jal' || kind === 'branch') return address + imm;
  const isFar = kind === 'jalr' && previous?.name === 'auipc' && previous.rd === rs1;
  return isFar ? address - previous.length + previous.imm + imm : undefined;
}

/** The direct calls that a function makes, tail calls too. */
export function callsIn(elf: ElfFile, caller: ElfSymbol): { address: number; callee: ElfSymbol }[] {
  return codeOf(elf, caller).flatMap(([address, instruction], index, code) => {
    if (instruction.meaning.kind === 'branch') return [];
    const target = destinationOf(instruction, address, code[index - 1]?.[1]);
    const callee = target === undefined ? undefined : elf.symbolAt(target);
    return callee && callee.address === target ? [{ address, callee }] : [];
  });
}

/** Where a function stops for ever: a jump to itself, or a `wfi`. */
export function haltsIn(elf: ElfFile, symbol: ElfSymbol): number[] {
  return codeOf(elf, symbol)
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
