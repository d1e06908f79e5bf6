import { describe, expect, it } from 'vitest';
import { decode } from '../../emulator/cpu/decode.ts';
import { disassemble } from '../../emulator/cpu/disassemble.ts';
import { DEFINITIONS } from '../../emulator/cpu/instructions.ts';
import { runOnBoth, SKIP_TRAPS } from './support/guest.ts';
import { DATA } from './support/memory-map.ts';

const MIN = -(1n << 63n);
const MIN_WORD = -(1n << 31n);

describe('the instruction table', () => {
  it('gives no word two meanings', () => {
    const overlaps = DEFINITIONS.flatMap((a, index) =>
      DEFINITIONS.slice(0, index)
        .filter((b) => ((a.match ^ b.match) & a.mask & b.mask) === 0)
        .map((b) => `${a.name} ${b.name}`),
    );
    expect(overlaps).toEqual([]);
  });

  it.each([
    [0xfe010113, 'addi sp, sp, -32'],
    [0x00113c23, 'sd ra, 24(sp)'],
    [0xe1e080e7, 'jalr ra, -482(ra)'],
    [0x0cf4a7af, 'amoswap.w.aq a5, a5, (s1)'],
    [0x10079073, 'csrrw zero, sstatus, a5'],
    [0xfee79de3, 'bne a5, a4, 0xffa'],
    [0x800007b7, 'lui a5, 0x80000'],
    [0x12000073, 'sfence.vma zero, zero'],
    [0x43f55513, 'srai a0, a0, 63'],
    [0x30200073, 'mret'],
    [0x1101, 'addi sp, sp, -32'],
    [0xec06, 'sd ra, 24(sp)'],
    [0x1000, 'addi s0, sp, 32'],
    [0x8082, 'jalr zero, 0(ra)'],
    [0xbfe1, 'jal zero, 0xfd8'],
    [0x5d3c, 'lw a5, 120(a0)'],
    [0x02c5f553, 'fadd.d fa0, fa1, fa2'],
    [0x68c5f543, 'fmadd.s fa0, fa1, fa2, fa3'],
    [0xc2079553, 'fcvt.w.d a0, fa5, rtz'],
    [0xf2050053, 'fmv.d.x ft0, a0'],
    [0xfea42627, 'fsw fa0, -20(s0)'],
    [0x2508, 'fld fa0, 8(a0)'],
    [0xa422, 'fsd fs0, 8(sp)'],
    [0x20c5a533, 'sh1add a0, a1, a2'],
    [0x6b85d513, 'rev8 a0, a1'],
    [0x0000, 'illegal 0x0'],
  ])('disassembles %i as %s', (word, text) => {
    expect(disassemble(word, 0x1000n)).toEqual({ text, length: (word & 3) === 3 ? 4 : 2 });
  });

  it('decodes a compressed instruction whatever follows it', () => {
    expect(decode(0xabcd_1101)).toMatchObject({ name: 'addi', imm: -32, length: 2 });
  });
});

describe('arithmetic', () => {
  it.each([
    ['div', 7n, 0n, -1n],
    ['divu', 7n, 0n, -1n],
    ['rem', -7n, 0n, -7n],
    ['remu', -7n, 0n, -7n],
    ['div', MIN, -1n, MIN],
    ['rem', MIN, -1n, 0n],
    ['div', -7n, 2n, -3n],
    ['rem', -7n, 2n, -1n],
    ['divw', 7n, 1n << 32n, -1n],
    ['divuw', 7n, 1n << 32n, -1n],
    ['remw', 0xffffffffn, 0n, -1n],
    ['remuw', 0x80000000n, 0n, MIN_WORD],
    ['divw', 0x80000000n, 0xffffffffn, MIN_WORD],
    ['remw', MIN_WORD, -1n, 0n],
    ['divuw', -1n, 1n, -1n],
    ['mulh', MIN, MIN, 1n << 62n],
    ['mulh', -1n, 1n, -1n],
    ['mulhu', -1n, -1n, -2n],
    ['mulhsu', -1n, -1n, -1n],
    ['mulhsu', 2n, -1n, 1n],
    ['sll', 1n, 127n, MIN],
    ['sllw', 1n, 63n, MIN_WORD],
    ['srlw', -1n, 32n, -1n],
    ['sraw', 0x80000000n, 31n, -1n],
    ['addw', 0x7fffffffn, 1n, MIN_WORD],
    ['slt', -1n, 0n, 1n],
    ['sltu', -1n, 0n, 0n],
  ])('%s of %i and %i is %i, with no trap', (name, a, b, result) => {
    const guest = runOnBoth(`li a0, ${a}; li a1, ${b}; ${name} a2, a0, a1`);
    expect(guest.register('a2')).toBe(result);
    expect(guest.traps).toEqual([]);
    // Only the store that powers off was left to the interpreter.
    expect(guest.machine.statistics!.interpreted).toBe(1);
  });
});

describe('an instruction', () => {
  it('jalr reads its target before it links into the same register, and drops bit 0', () => {
    const guest = runOnBoth(
      'la a0, there; xori a0, a0, 1; jalr a0, 0(a0); back: li a1, 1; there: nop',
    );
    expect(guest.register('a1')).toBe(0n);
    expect(guest.register('a0')).toBe(BigInt(guest.labels.back));
  });

  it('that loads into x0 still faults, and x0 stays zero', () => {
    const guest = runOnBoth(
      `${SKIP_TRAPS} li a0, 64; ld zero, 0(a0); la a0, skip; ld zero, 0(a0); addi zero, zero, 5; mv a1, zero`,
    );
    expect(guest.traps).toEqual([{ cause: 5, interrupt: false, tval: 64n, to: 3 }]);
    expect(guest.register('a1')).toBe(0n);
  });

  it('sc keeps its reservation across a TLB miss, and loses it once used', () => {
    const guest = runOnBoth(`
      li a0, ${DATA}; li a1, ${DATA + 4096}; li a2, 9
      lr.d a3, (a0); ld a4, 0(a1); sc.d a5, a2, (a0); sc.d a6, zero, (a0)
      lr.d a3, (a0); sc.d a7, a2, (a1)`);
    expect(['a5', 'a6', 'a7'].map((name) => guest.register(name))).toEqual([0n, 1n, 1n]);
    expect([guest.peek(DATA), guest.peek(DATA + 4096)]).toEqual([9n, 0n]);
  });

  it('that is atomic must be aligned, while a plain access need not be', () => {
    const guest = runOnBoth(
      `${SKIP_TRAPS} li a0, ${DATA + 2}; li a1, -2; sw a1, 0(a0); lw a2, 0(a0); lr.w a3, (a0); amoadd.w a3, a1, (a0)`,
    );
    expect(guest.causes).toEqual([4, 6]);
    expect(guest.register('a2')).toBe(-2n);
  });

  it('on a word in memory compares 32 bits, and sign-extends the old value', () => {
    const guest = runOnBoth(
      `li a0, ${DATA}; li a1, 0x180000000; amomin.w a2, a1, (a0); li a1, 0x700000001; amominu.w a3, a1, (a0)`,
    );
    expect([guest.register('a3'), guest.peek(DATA)]).toEqual([MIN_WORD, 1n]);
  });
});
