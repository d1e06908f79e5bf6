/** Call-frame information: how to find a function's caller from any of its instructions. */

import { hex } from '../../hex.ts';
import { ByteReader } from '../byte-reader.ts';
import type { ElfFile } from '../elf.ts';
import { MAX_DEPTH } from './constants.ts';
import { debugSections, readRecord } from './forms.ts';
import type { Range } from './ranges.ts';

/** Where the caller's value of a register is. A register with no rule is unchanged. */
export type RegisterRule =
  | { readonly kind: 'undefined' }
  | { readonly kind: 'offset' | 'valueOffset'; readonly offset: number }
  | { readonly kind: 'register'; readonly register: number }
  | { readonly kind: 'expression' | 'valueExpression'; readonly expression: Uint8Array };

export interface FrameRules {
  /** The canonical frame address is a register plus an offset, unless there is an expression. */
  cfa: { readonly register: number; readonly offset: number; readonly expression?: Uint8Array };
  registers: Map<number, RegisterRule>;
  readonly returnRegister: number;
}

interface CommonEntry {
  readonly codeScale: number;
  readonly dataScale: number;
  readonly returnRegister: number;
  readonly pointerEncoding: number;
  readonly augmented: boolean;
  readonly program: Uint8Array;
}

interface Description extends Range {
  readonly common: CommonEntry;
  readonly program: Uint8Array;
}

const CFA = {
  nop: 0x00,
  set_loc: 0x01,
  advance_loc1: 0x02,
  advance_loc2: 0x03,
  advance_loc4: 0x04,
  offset_extended: 0x05,
  restore_extended: 0x06,
  undefined: 0x07,
  same_value: 0x08,
  register: 0x09,
  remember_state: 0x0a,
  restore_state: 0x0b,
  def_cfa: 0x0c,
  def_cfa_register: 0x0d,
  def_cfa_offset: 0x0e,
  def_cfa_expression: 0x0f,
  expression: 0x10,
  offset_extended_sf: 0x11,
  def_cfa_sf: 0x12,
  def_cfa_offset_sf: 0x13,
  val_offset: 0x14,
  val_offset_sf: 0x15,
  val_expression: 0x16,
  GNU_args_size: 0x2e,
  // These three hold an operand in their six low bits.
  advance_loc: 0x40,
  offset: 0x80,
  restore: 0xc0,
} as const;

const EH_PE_PCREL = 0x10;
const EH_PE_SIGNED = 0x08;
const MAX_REGISTER = 127;

export class CallFrames {
  private descriptions: Description[] | undefined;

  constructor(private readonly elf: ElfFile) {}

  rulesAt(address: number): FrameRules | undefined {
    this.descriptions ??= ['.debug_frame', '.eh_frame'].flatMap((name) => this.readSection(name));
    const found = this.descriptions.findLast(({ start, end }) => address >= start && address < end);
    if (!found) return undefined;
    const { returnRegister } = found.common;
    const rules: FrameRules = {
      cfa: { register: 2, offset: 0 },
      registers: new Map(),
      returnRegister,
    };
    run(found, found.common.program, rules, Infinity);
    run(found, found.program, rules, address);
    return rules;
  }

  /** The two sections differ only in how a description names its common entry and its code. */
  private readSection(name: string): Description[] {
    const sections = debugSections(this.elf);
    const section = sections(name);
    const isEh = name === '.eh_frame';
    const loadedAt = this.elf.section(name)?.address ?? 0;
    const commons = new Map<number, CommonEntry>();
    const descriptions: Description[] = [];
    while (!section.done) {
      const { body, offsetBytes } = readRecord(section);
      if (body.done) continue;
      const idAt = body.offset;
      const id = body.signed(offsetBytes);
      if (id === (isEh ? 0 : -1)) continue;

      const commonAt = isEh ? idAt - id : id;
      const common = commons.get(commonAt) ?? readCommonEntry(sections(name, commonAt));
      commons.set(commonAt, common);
      const origin = common.pointerEncoding & EH_PE_PCREL ? loadedAt + body.offset : 0;
      const start = origin + readPointer(body, common.pointerEncoding);
      const end = start + readPointer(body, common.pointerEncoding);
      if (common.augmented) body.skip(body.uleb());
      descriptions.push({ start, end, common, program: body.take(body.end - body.offset) });
    }
    return descriptions;
  }
}

function readPointer(reader: ByteReader, encoding: number): number {
  const isSigned = (encoding & EH_PE_SIGNED) !== 0;
  const format = encoding & 7;
  if (format === 1) return isSigned ? reader.sleb() : reader.uleb();
  const size = [8, 0, 2, 4, 8].at(format) ?? reader.fail('has pointers of an unknown kind');
  return isSigned ? reader.signed(size) : reader.unsigned(size);
}

function readCommonEntry(section: ByteReader): CommonEntry {
  const { body, offsetBytes } = readRecord(section);
  body.skip(offsetBytes);
  const version = body.u8();
  const augmentation = body.string();
  if (version >= 4) body.skip(2);
  const codeScale = body.uleb();
  const dataScale = body.sleb();
  const returnRegister = version === 1 ? body.u8() : body.uleb();
  const augmented = augmentation.startsWith('z');
  let pointerEncoding = 0;
  if (augmented) {
    const data = body.part(body.uleb());
    for (const letter of augmentation) {
      if (letter === 'R') pointerEncoding = data.u8();
      if (letter === 'L') data.skip(1);
      if (letter === 'P') readPointer(data, data.u8());
    }
  }
  const program = body.take(body.end - body.offset);
  return { codeScale, dataScale, returnRegister, pointerEncoding, augmented, program };
}

/** Changes `rules` as `program` says, until it has passed the instruction at `address`. */
function run(
  description: Description,
  program: Uint8Array,
  rules: FrameRules,
  address: number,
): void {
  const { codeScale, dataScale, pointerEncoding } = description.common;
  const code = new ByteReader(program, 'The call-frame information');
  const initial = new Map(rules.registers);
  const remembered: Pick<FrameRules, 'cfa' | 'registers'>[] = [];
  const set = (register: number, rule: RegisterRule | undefined): void => {
    if (!rule) rules.registers.delete(register);
    else if (register <= MAX_REGISTER) rules.registers.set(register, rule);
  };
  const restore = (register: number): void => set(register, initial.get(register));
  const block = (): Uint8Array => code.take(code.uleb());

  for (let location = description.start; location <= address && !code.done;) {
    const byte = code.u8();
    const opcode = byte & 0xc0 || byte;
    switch (opcode) {
      case CFA.advance_loc:
        location += (byte & 0x3f) * codeScale;
        break;
      case CFA.advance_loc1:
      case CFA.advance_loc2:
      case CFA.advance_loc4:
        location += code.unsigned(1 << (opcode - CFA.advance_loc1)) * codeScale;
        break;
      case CFA.set_loc:
        location = readPointer(code, pointerEncoding);
        break;
      case CFA.offset:
        set(byte & 0x3f, { kind: 'offset', offset: code.uleb() * dataScale });
        break;
      case CFA.offset_extended:
        set(code.uleb(), { kind: 'offset', offset: code.uleb() * dataScale });
        break;
      case CFA.offset_extended_sf:
        set(code.uleb(), { kind: 'offset', offset: code.sleb() * dataScale });
        break;
      case CFA.val_offset:
        set(code.uleb(), { kind: 'valueOffset', offset: code.uleb() * dataScale });
        break;
      case CFA.val_offset_sf:
        set(code.uleb(), { kind: 'valueOffset', offset: code.sleb() * dataScale });
        break;
      case CFA.restore:
        restore(byte & 0x3f);
        break;
      case CFA.restore_extended:
        restore(code.uleb());
        break;
      case CFA.undefined:
        set(code.uleb(), { kind: 'undefined' });
        break;
      case CFA.same_value:
        set(code.uleb(), undefined);
        break;
      case CFA.register:
        set(code.uleb(), { kind: 'register', register: code.uleb() });
        break;
      case CFA.expression:
        set(code.uleb(), { kind: 'expression', expression: block() });
        break;
      case CFA.val_expression:
        set(code.uleb(), { kind: 'valueExpression', expression: block() });
        break;
      case CFA.remember_state:
        if (remembered.length > MAX_DEPTH) code.fail('is nested too deeply');
        remembered.push({ cfa: rules.cfa, registers: new Map(rules.registers) });
        break;
      case CFA.restore_state:
        Object.assign(rules, remembered.pop() ?? code.fail('restores a state that it never saved'));
        break;
      case CFA.def_cfa:
        rules.cfa = { register: code.uleb(), offset: code.uleb() };
        break;
      case CFA.def_cfa_sf:
        rules.cfa = { register: code.uleb(), offset: code.sleb() * dataScale };
        break;
      case CFA.def_cfa_register:
        rules.cfa = { register: code.uleb(), offset: rules.cfa.offset };
        break;
      case CFA.def_cfa_offset:
        rules.cfa = { register: rules.cfa.register, offset: code.uleb() };
        break;
      case CFA.def_cfa_offset_sf:
        rules.cfa = { register: rules.cfa.register, offset: code.sleb() * dataScale };
        break;
      case CFA.def_cfa_expression:
        rules.cfa = { ...rules.cfa, expression: block() };
        break;
      case CFA.GNU_args_size:
        code.uleb();
        break;
      case CFA.nop:
        break;
      default:
        code.fail(`has the unknown instruction ${hex(byte)}`);
    }
  }
}
