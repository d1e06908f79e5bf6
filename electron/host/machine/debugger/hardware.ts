/** Registers, instructions and page tables, in the protocol's types. */
import { Status, USER } from '../../../../emulator/cpu/architecture.ts';
import { CSR_BY_NAME } from '../../../../emulator/cpu/csrs.ts';
import { decode, type Instruction } from '../../../../emulator/cpu/decode.ts';
import {
  disassemble,
  FLOAT_REGISTER_NAMES,
  REGISTER_NAMES,
} from '../../../../emulator/cpu/disassemble.ts';
import type { Call } from '../../../../emulator/debug/stack.ts';
import type { Target } from '../../../../emulator/debug/target.ts';
import { hex, hexDigits } from '../../../../emulator/hex.ts';
import { destinationOf } from '../../../../emulator/inspect/code-scan.ts';
import { type GuestMemory, NO_FRAME } from '../../../../emulator/inspect/guest-memory.ts';
import { FRAME_BYTES, type HartView } from '../../../../emulator/view.ts';
import type { CodeLine, Register, WalkStep } from '../../../protocol/debug.ts';
import type { Result } from '../../../protocol/api.ts';
import { describeAddress, describeCsr, describeFloat } from './decoding.ts';

/** The CSRs that xv6 uses, supervisor mode's first. */
const SHOWN_CSRS = (
  'scause stval sepc satp sstatus stvec sscratch sie sip stimecmp time ' +
  'mcause mtval mepc mstatus mtvec mscratch mie mip medeleg mideleg menvcfg mhartid'
).split(' ');
const MAX_LINES = 200;

export function describeRegisters(target: Target, hart: HartView): Result<'debug.registers'> {
  const kernel = target.kernel.elf;
  const elf = hart.privilege === USER ? target.codePointOf(hart)?.program.elf : kernel;
  const general = (name: string, value: bigint): Register => {
    // A user program is linked at 0, where any small number would seem to point into it.
    const mayPoint = elf === kernel || name === 'pc' || name === 'ra';
    return { name, value: hex(value), note: mayPoint ? describeAddress(elf, value) : null };
  };
  const read = (name: string): bigint => hart.csr(CSR_BY_NAME.get(name) ?? 0);
  const floats = FLOAT_REGISTER_NAMES.map((name, index): Register => {
    const bits = hart.floatRegister(index);
    return { name, value: hex(bits), note: describeFloat(bits) };
  });
  const fcsr = { name: 'fcsr', value: hex(read('fcsr')), note: describeCsr('fcsr', read) };
  // xv6 leaves the unit off, and 33 rows of zeros would only be in the way.
  const isUsed =
    (read('mstatus') & BigInt(Status.FS)) !== 0n ||
    floats.some(({ value }) => BigInt(value) !== 0n);
  return {
    floats: isUsed ? [fcsr, ...floats] : [],
    general: [
      general('pc', hart.pc),
      ...REGISTER_NAMES.map((name, index) => general(name, hart.register(index))),
    ],
    csrs: SHOWN_CSRS.map((name) => ({
      name,
      value: hex(read(name)),
      note: /epc|tvec/.test(name) ? describeAddress(kernel, read(name)) : describeCsr(name, read),
    })),
  };
}

/** Read from memory, not from the ELF file: it is what the hart would execute. */
export function disassembleAround(target: Target, call: Call): Result<'debug.disassemble'> {
  const { program, root, pc, address } = call;
  const space = target.memory.through(root);
  // A caller's `address` is one less than its `pc`; the trampoline's is far from its `pc`.
  const isCaller = address === pc - 1;
  const shift = isCaller ? 0 : pc - address;
  const symbol = program?.elf.symbolAt(address);
  const start = symbol?.address ?? pc - shift;
  const end = symbol && symbol.size > 0 ? start + symbol.size : Infinity;

  const lines: CodeLine[] = [];
  let current: number | null = null;
  let previous: Instruction | undefined;
  for (let at = start; at < end && lines.length < (current ?? Infinity) + MAX_LINES;) {
    const bits = space.unsigned(at + shift, 4) ?? space.unsigned(at + shift, 2);
    if (bits === null || program?.elf.symbolAt(at) !== symbol) break;
    const { text, length } = disassemble(Number(bits) | 0, BigInt(at + shift));
    if (at <= address) current = lines.length;
    const { file = null, line = null } = program?.shownAt(at) ?? {};
    const instruction = decode(Number(bits) | 0);
    const destination = destinationOf(instruction, at, previous);
    const name =
      destination === undefined ? null : describeAddress(program?.elf, BigInt(destination));
    previous = instruction;
    lines.push({
      address: hex(at + shift),
      function: symbol?.name ?? null,
      file,
      line,
      bytes: hexDigits(BigInt.asUintN(8 * length, bits), 2 * length),
      text: name ? `${text} <${name}>` : text,
    });
    at += length;
  }
  const first = Math.max(0, Math.min((current ?? 0) - MAX_LINES / 2, lines.length - MAX_LINES));
  return {
    lines: lines.slice(first, first + MAX_LINES),
    current: current === null ? null : current - first,
  };
}

export function describeWalk(
  memory: GuestMemory,
  root: number,
  virtualAddress: number,
): WalkStep[] {
  return memory.walk(root, virtualAddress).map(({ level, address, target, flags }) => {
    const frame = flags & 1 ? memory.frameOf(target) : NO_FRAME;
    return {
      level,
      table: memory.frameOf(address),
      index: (address % FRAME_BYTES) / 8,
      address: hex(address),
      value: hex(memory.through(NO_FRAME).unsigned(address, 8) ?? 0n),
      frame: frame === NO_FRAME ? null : frame,
      flags,
    };
  });
}
