/** A small assembler for test programs. Statements end at a new line or `;`, comments start at `#`. */
import { CSR_NUMBERS, csrName } from '../../../emulator/cpu/csrs.ts';
import { FLOAT_REGISTER_NAMES, REGISTER_NAMES } from '../../../emulator/cpu/disassemble.ts';
import { DEFINITIONS } from '../../../emulator/cpu/instructions.ts';

export interface Program {
  bytes: Uint8Array;
  labels: Record<string, number>;
}

const ALIASES: Record<string, string> = {
  nop: 'addi zero, zero, 0',
  mv: 'addi $0, $1, 0',
  j: 'jal zero, $0',
  jr: 'jalr zero, 0($0)',
  ret: 'jalr zero, 0(ra)',
  beqz: 'beq $0, zero, $1',
  bnez: 'bne $0, zero, $1',
  csrr: 'csrrs $0, $1, zero',
  csrw: 'csrrw zero, $0, $1',
  csrs: 'csrrs zero, $0, $1',
  csrc: 'csrrc zero, $0, $1',
  la: 'auipc $0, %high:$1; addi $0, $0, %low:$1',
  call: 'auipc ra, %high:$0; jalr ra, %low:$0(ra)',
};
const CSRS = new Map(CSR_NUMBERS.map((number) => [csrName(number), number]));
const BY_NAME = new Map(DEFINITIONS.map((definition) => [definition.name, definition]));

function loadConstant(register: string, value: bigint): string {
  const low = BigInt.asIntN(12, value);
  if (low === value) return `addi ${register}, zero, ${low}`;
  const rest = loadConstant(register, BigInt.asIntN(52, (value - low) >> 12n));
  return `${rest}; slli ${register}, ${register}, 12; addi ${register}, ${register}, ${low}`;
}

function parseNumber(text: string): bigint {
  return text.startsWith('-') ? -BigInt(text.slice(1)) : BigInt(text);
}

function statementsOf(source: string): string[][] {
  return source
    .replace(/#.*/g, '')
    .replace(/(^|[\s;])(\w+:)/g, '$1;$2;')
    .split(/[\n;]/)
    .map((line) => line.split(/[\s,()]+/).filter(Boolean))
    .filter((words) => words.length > 0)
    .flatMap(([name, ...operands]) => {
      if (name === 'li')
        return statementsOf(loadConstant(operands[0], BigInt.asIntN(64, parseNumber(operands[1]))));
      if (!(name in ALIASES)) return [[name, ...operands]];
      return statementsOf(ALIASES[name].replace(/\$(\d)/g, (_, index) => operands[Number(index)]));
    });
}

/** Besides instructions it knows `.half`, `.word`, and `.org` with an offset from `origin`. */
export function assemble(source: string, origin: number): Program {
  const labels: Record<string, number> = {};
  const placed: { address: number; words: string[] }[] = [];
  let address = origin;
  for (const words of statementsOf(source)) {
    if (words[0].endsWith(':')) labels[words[0].slice(0, -1)] = address;
    else if (words[0] === '.org') {
      if (origin + Number(words[1]) < address) throw new Error(`.org ${words[1]} goes backwards`);
      address = origin + Number(words[1]);
    } else {
      placed.push({ address, words });
      address += words[0] === '.half' ? 2 : 4;
    }
  }
  const view = new DataView(new ArrayBuffer(address - origin));
  for (const { address, words } of placed) {
    if (words[0] === '.half') view.setUint16(address - origin, Number(words[1]), true);
    else view.setInt32(address - origin, encode(words, address, labels), true);
  }
  return { bytes: new Uint8Array(view.buffer), labels };
}

/** The word of a single instruction. */
export function wordOf(source: string): number {
  return new DataView(assemble(source, 0).bytes.buffer).getUint32(0, true);
}

function encode([name, ...operands]: string[], pc: number, labels: Program['labels']): number {
  const value = (text: string | undefined): number => {
    if (text === undefined) return 0;
    if (text.startsWith('%high:')) return (labels[text.slice(6)] - pc + 0x800) >> 12;
    if (text.startsWith('%low:')) return labels[text.slice(5)] - (pc - 4);
    if (text in labels) return labels[text] - pc;
    if (REGISTER_NAMES.includes(text)) return REGISTER_NAMES.indexOf(text);
    if (FLOAT_REGISTER_NAMES.includes(text)) return FLOAT_REGISTER_NAMES.indexOf(text);
    return CSRS.get(text) ?? Number(parseNumber(text));
  };
  const [a, b, c, d] = [0, 1, 2, 3].map((index) => value(operands[index]));
  if (name === '.word') return a;
  const definition = BY_NAME.get(name);
  if (!definition) throw new Error(`Unknown instruction ${name}`);
  const { match, format, meaning } = definition;
  const bits = (number: number, high: number, low: number) =>
    (number >> low) & ((1 << (high - low + 1)) - 1);
  const fields = (rd: number, rs1: number, rest: number) =>
    match | (rd << 7) | (rs1 << 15) | (rest << 20);
  switch (format) {
    case 'R':
      // The rounding mode is always the one in `frm`.
      if (meaning.kind === 'float')
        return fields(a, b, c) | (d << 27) | (meaning.rounds ? 7 << 12 : 0);
      if (meaning.kind === 'sfence') return fields(0, a, b);
      return meaning.kind === 'sc' || meaning.kind === 'amo' ? fields(a, c, b) : fields(a, b, c);
    case 'I':
    case 'shift':
      return 'immediate' in meaning ? fields(a, b, c) : fields(a, c, b);
    case 'csr':
      return fields(a, c, b);
    case 'S':
      return fields(b & 31, c, a) | (bits(b, 11, 5) << 25);
    case 'B':
      if (Math.abs(c) >= 4096) throw new Error(`The branch to ${operands[2]} is out of reach`);
      return (
        fields((bits(c, 4, 1) << 1) | bits(c, 11, 11), a, b) |
        (bits(c, 10, 5) << 25) |
        (bits(c, 12, 12) << 31)
      );
    case 'U':
      return match | (a << 7) | (b << 12);
    case 'J':
      return (
        fields(a, 0, (bits(b, 20, 20) << 11) | (bits(b, 10, 1) << 1) | bits(b, 11, 11)) |
        (bits(b, 19, 12) << 12)
      );
    case 'none':
      return match;
  }
}
