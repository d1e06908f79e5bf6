import { describe, expect, it } from 'vitest';
import { BIT_INSTRUCTIONS } from '../../emulator/cpu/bit-instructions.ts';
import { FLOAT_INSTRUCTIONS } from '../../emulator/cpu/float-instructions.ts';
import { wordOf } from './support/assembler.ts';
import { enter, Guest, runOnBoth, SKIP_TRAPS } from './support/guest.ts';
import { DATA } from './support/memory-map.ts';
import { HAS_QEMU, printedHere, printedOnQemu, TABLE } from './support/on-qemu.ts';
import { compareWithQemu, FPU_ON } from './support/random-operands.ts';

const ONE = 0x3ff0_0000_0000_0000n;
const ADD = wordOf('fadd.d fa0, fa0, fa0');
/** `c.fld`, `c.fsd`, `c.fldsp` and `c.fsdsp`, at offsets 0, 8, 8 and 16. */
const COMPRESSED = [0x2108, 0xa508, 0x25a2, 0xa82e];

describe.skipIf(!HAS_QEMU)('like QEMU', () => {
  it.each([
    ['F and D', FLOAT_INSTRUCTIONS.filter(({ meaning }) => meaning.kind === 'float'), 400],
    // QEMU 7.2 lets `ctzw` count on into the upper half.
    ['Zba, Zbb, Zbc and Zbs', BIT_INSTRUCTIONS.filter(({ name }) => name !== 'ctzw'), 40],
  ])('computes the results and flags of %s', (_, definitions, rows) => {
    expect(compareWithQemu(definitions, 1, rows)).toEqual({
      compared: definitions.length * rows,
      differences: [],
    });
  });

  it('tracks FS, boxes singles, and refuses reserved rounding modes', () => {
    const status = 'csrr a0, sstatus; call print';
    const clean = 'li t0, 0x6000; csrs mstatus, t0; li t0, 0x2000; csrc sstatus, t0';
    const program = {
      data: [ONE, 0n, 0n],
      source: `li s0, ${TABLE}; fld fa0, 0(s0); fsd fa0, 0(s0); csrr a0, fcsr; .word ${ADD}; ${status}
        ${FPU_ON}; ${status}; flw fa0, 4(s0); ${status}; fmv.x.d a0, fa0; call print
        ${clean}; fsw fa0, 8(s0); fmv.x.w a0, fa0; fclass.s a0, fa0; csrr a0, frm; ${status}
        li t0, -1; csrw fcsr, t0; ${status}; csrr a0, frm; call print; csrr a0, fflags; call print
        .word ${ADD}; csrw frm, zero; .word ${ADD & ~0x2000}; csrr a0, fcsr; call print
        mv a0, s0; mv sp, s0; ${COMPRESSED.map((half) => `.half ${half}`).join(';')}
        ld a0, 16(s0); call print`,
    };
    const printed = printedHere(program);
    expect(printed).toEqual(printedOnQemu(program));
    expect(printed.at(-1)).toBe(ONE);
  });
});

it('counts at most 32 trailing zeros in a word', () => {
  const guest = runOnBoth(`li a0, ${1n << 40n}; ctzw a1, a0; addi a0, a0, 8; ctzw a2, a0`);
  expect([guest.register('a1'), guest.register('a2')]).toEqual([32n, 3n]);
});

describe('floating point', () => {
  it.each([
    ['while FS is Off', '', 2],
    ['in behaviour 1, where FS stays Off', FPU_ON, 1],
  ])('is illegal %s, with the instruction in tval', (_, before, behaviour) => {
    const words = [ADD, wordOf('fld fa0, 0(a0)'), COMPRESSED[0], wordOf('csrr a0, fcsr')];
    const source = `${SKIP_TRAPS} ${before}; ${words.map((word) => `.word ${word}`).join(';')}`;
    const { traps } = runOnBoth(source, undefined, { behaviour });
    expect(traps.map(({ cause, tval }) => [cause, Number(tval)])).toEqual(
      words.map((word) => [2, word]),
    );
  });

  it('is turned on and seen dirty by compiled code', () => {
    const guest = runOnBoth(`${enter('S')} li s1, 3; li t1, 0x6000; li t2, 0x2000
      loop: csrc sstatus, t1; csrs sstatus, t2; csrr a1, sstatus; fcvt.d.l fa0, s1; csrr a2, sstatus
      addi s1, s1, -1; bnez s1, loop; li s0, ${DATA}; fsd fa0, 0(s0)`);
    expect([guest.register('a1'), guest.register('a2'), guest.peek(DATA)]).toEqual([
      0x2_0000_2000n,
      BigInt.asIntN(64, 0x8000_0002_0000_6000n),
      ONE,
    ]);
  });

  it('is work, so a hart that only adds is not parked, and its sum is saved and hashed', () => {
    const { machine } = new Guest(
      `${FPU_ON}; li t0, 1; fcvt.d.l fa1, t0; loop: fadd.d fa0, fa0, fa1; j loop`,
    );
    expect(machine.run(200_000)).toBe('budget');
    const [state, hash, sum] = [
      machine.saveState(),
      machine.stateHash(),
      machine.harts[0].floatRegister(10),
    ];
    machine.run(100);
    machine.restoreState(state);
    expect([machine.stateHash(), machine.harts[0].floatRegister(10)]).toEqual([hash, sum]);
    machine.writeRegister(0, 33 + 10, ONE);
    expect(machine.harts[0].floatRegister(10)).toBe(ONE);
  });
});

describe('an extension that only QEMU has', () => {
  it.each([
    ['Sv48', `li t0, ${9n << 60n}; csrw satp, t0`],
    ['Sv57', `li t0, ${10n << 60n}; csrw satp, t0`],
    ['H', 'csrr t0, 0x600'],
    ['H', '.word 0x62000073'],
    ['Zihpm', 'csrr t0, 0xc03'],
    [undefined, 'csrr t0, 0xb03'],
    [undefined, 'csrr t0, 0x5c0'],
  ])('is named as %s by the trap of %s in supervisor mode', (name, source) => {
    const { traps } = runOnBoth(`${enter('S')} ${source}`);
    expect(traps.map(({ cause, unsupported }) => [cause, unsupported?.name])).toEqual([[2, name]]);
  });

  it('was only illegal, or ignored, in behaviour 1', () => {
    const source = `${enter('S')} li t0, ${9n << 60n}; csrw satp, t0; csrr t0, 0x600; clz a0, a0`;
    const { traps } = runOnBoth(source, undefined, { behaviour: 1 });
    expect(traps.map(({ cause, unsupported }) => unsupported ?? cause)).toEqual([2, 2]);
  });
});
