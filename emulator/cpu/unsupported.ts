/** The extensions that QEMU's harts have and these lack, known by the instructions that use them. */
import type { Unsupported } from '../view.ts';
import { SUPERVISOR, USER } from './architecture.ts';
import { csrNumberAllows } from './csrs.ts';
import type { Instruction } from './decode.ts';
import type { Hart } from './hart.ts';

const CSR_RANGES: readonly (readonly [first: number, last: number, extension: string])[] = [
  [0x200, 0x280, 'H'],
  [0x34a, 0x34b, 'H'],
  [0x600, 0x680, 'H'],
  [0xe12, 0xe12, 'H'],
  [0x323, 0x33f, 'Zihpm'],
  [0xb03, 0xb1f, 'Zihpm'],
  [0xc03, 0xc1f, 'Zihpm'],
  [0x7a3, 0x7a4, 'Sdtrig'],
];
/** `hfence.vvma` and `hfence.gvma`, then the hypervisor's loads and stores. */
const HYPERVISOR_WORDS = [
  [0xbe00_7fff, 0x2200_0073],
  [0xf000_707f, 0x6000_4073],
];
const PAGING_MODES: Partial<Record<number, string>> = { 9: 'Sv48', 10: 'Sv57' };
/** The level in the numbers of the hypervisor's CSRs, which supervisor mode may use. */
const HYPERVISOR = 2;

function extension(hart: Hart, name: string | undefined): Unsupported | undefined {
  return name === undefined || hart.behaviour === 1 ? undefined : { kind: 'extension', name };
}

/** For an instruction that is illegal here. In user mode these are illegal on QEMU too. */
export function extensionOf(
  hart: Hart,
  { word, meaning, imm }: Instruction,
): Unsupported | undefined {
  if (hart.privilege === USER) return undefined;
  if (HYPERVISOR_WORDS.some(([mask, match]) => (word & mask) === match))
    return extension(hart, 'H');
  const level = hart.privilege === SUPERVISOR ? HYPERVISOR : hart.privilege;
  if (meaning.kind !== 'csr' || !csrNumberAllows(imm, level, false)) return undefined;
  return extension(hart, CSR_RANGES.find(([first, last]) => imm >= first && imm <= last)?.[2]);
}

/** For a value that is written to `satp`. */
export function pagingModeOf(hart: Hart, satp: bigint): Unsupported | undefined {
  return extension(hart, PAGING_MODES[Number(satp >> 60n)]);
}
