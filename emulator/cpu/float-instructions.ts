/** The encodings of F and D. Bits 26 and 25 of most name the format. */
import { define, type Definition, type Encoding, encoding, Opcode } from './definition.ts';
import { DOUBLE, type FloatFormat, SINGLE } from './float/format.ts';
import type { FloatOperation } from './float/operations.ts';

const FUNCT3 = 0x7000;
const RS2 = 31 << 20;
const FORMAT = 3 << 25;
/** In the order of the numbers that `rs2` gives them. */
const INTEGERS = ['W', 'WU', 'L', 'LU'] as const;

function instructionsOf(format: FloatFormat): Definition[] {
  const isDouble = Number(format === DOUBLE);
  const [own, other, width] = isDouble ? 'dsd' : 'sdw';
  const instruction = (
    name: string,
    operation: FloatOperation,
    registers: string,
    bits: Encoding,
  ): Definition => {
    const rounds = (bits[0] & FUNCT3) === 0;
    return define(name, bits, 'R', { kind: 'float', operation, format, registers, rounds });
  };
  /** Without `funct3`, that field is the rounding mode. Without `rs2`, that is a register. */
  const bits = (funct5: number, funct3?: number, rs2?: number): Encoding => {
    const [mask, match] = encoding(Opcode.OP_FP, funct3 ?? 0, (funct5 << 2) | isDouble, 7);
    const fixed = (funct3 === undefined ? mask & ~FUNCT3 : mask) | (rs2 === undefined ? 0 : RS2);
    return [fixed, match | ((rs2 ?? 0) << 20)];
  };
  const plain = (operation: FloatOperation, registers: string, fields: Encoding): Definition =>
    instruction(`f${operation}.${own}`, operation, registers, fields);
  const fused = (operation: FloatOperation, opcode: Opcode): Definition =>
    plain(operation, 'ffff', [FORMAT | 0x7f, (isDouble << 25) | opcode]);

  return [
    define(`fl${width}`, encoding(Opcode.LOAD_FP, 2 + isDouble), 'I', {
      kind: 'floatLoad',
      format,
      registers: 'fx',
    }),
    define(`fs${width}`, encoding(Opcode.STORE_FP, 2 + isDouble), 'S', {
      kind: 'floatStore',
      format,
      registers: '-xf',
    }),
    fused('madd', Opcode.MADD),
    fused('msub', Opcode.MSUB),
    fused('nmsub', Opcode.NMSUB),
    fused('nmadd', Opcode.NMADD),
    plain('add', 'fff', bits(0x00)),
    plain('sub', 'fff', bits(0x01)),
    plain('mul', 'fff', bits(0x02)),
    plain('div', 'fff', bits(0x03)),
    plain('sgnj', 'fff', bits(0x04, 0)),
    plain('sgnjn', 'fff', bits(0x04, 1)),
    plain('sgnjx', 'fff', bits(0x04, 2)),
    plain('min', 'fff', bits(0x05, 0)),
    plain('max', 'fff', bits(0x05, 1)),
    plain('sqrt', 'ff', bits(0x0b, undefined, 0)),
    plain('le', 'xff', bits(0x14, 0)),
    plain('lt', 'xff', bits(0x14, 1)),
    plain('eq', 'xff', bits(0x14, 2)),
    plain('class', 'xf', bits(0x1c, 1, 0)),
    instruction(`fcvt.${own}.${other}`, 'fromOther', 'ff', bits(0x08, undefined, 1 - isDouble)),
    ...INTEGERS.flatMap((type, rs2) => [
      instruction(
        `fcvt.${type.toLowerCase()}.${own}`,
        `to${type}`,
        'xf',
        bits(0x18, undefined, rs2),
      ),
      instruction(
        `fcvt.${own}.${type.toLowerCase()}`,
        `from${type}`,
        'fx',
        bits(0x1a, undefined, rs2),
      ),
    ]),
    instruction(`fmv.x.${width}`, 'toBits', 'xf', bits(0x1c, 0, 0)),
    instruction(`fmv.${width}.x`, 'fromBits', 'fx', bits(0x1e, 0, 0)),
  ];
}

export const FLOAT_INSTRUCTIONS: readonly Definition[] = [SINGLE, DOUBLE].flatMap(instructionsOf);
