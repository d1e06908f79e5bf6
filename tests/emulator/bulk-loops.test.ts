import { describe, expect, it } from 'vitest';
import { decode } from '../../emulator/cpu/decode.ts';
import { recogniseBulkLoop } from '../../emulator/jit/bulk-loop.ts';
import { discover } from '../../emulator/jit/discover.ts';
import { analyseFlow } from '../../emulator/jit/flow.ts';
import { assemble } from './support/assembler.ts';
import { enter, Guest, runOnBoth } from './support/guest.ts';
import { DATA, VIRTUAL } from './support/memory-map.ts';

/** Each stores from `a0` until `a2`, or `a5` times, reading from `a1` or storing `a3`. */
const SHAPES = {
  'a byte fill': [1, 'sb a3, 0(a0); addi a0, a0, 1; bne a0, a2, loop'],
  'a word fill': [8, 'sd a3, 0(a0); addi a0, a0, 8; bltu a0, a2, loop'],
  'a fill with an int counter': [
    1,
    'add t0, a0, t1; sb a3, 0(t0); addiw t1, t1, 1; blt t1, a5, loop',
  ],
  'a fill tested at the top': [
    4,
    'beq a0, a2, out; sw a3, 0(a0); addi a0, a0, 4; j loop; out: nop',
  ],
  "GCC's forward copy": [
    1,
    'addi a1, a1, 1; addi a0, a0, 1; lbu a4, -1(a1); sb a4, -1(a0); bne a0, a2, loop',
  ],
  "Clang's forward copy": [
    1,
    'lbu a4, 0(a1); addi t0, a0, 1; addi t1, a1, 1; sb a4, 0(a0); mv a0, t0; mv a1, t1; bne t0, a2, loop',
  ],
  'a backward copy': [
    -1,
    'lb a4, 0(a1); sb a4, 0(a0); addi a0, a0, -1; addi a1, a1, -1; bne a2, a0, loop',
  ],
  'a word copy': [
    8,
    'ld a4, 0(a1); sd a4, 0(a0); addi a1, a1, 8; addi a0, a0, 8; addi a5, a5, -1; bnez a5, loop',
  ],
  'a backward word copy': [
    -8,
    'ld a4, 0(a1); sd a4, 0(a0); addi a1, a1, -8; addi a0, a0, -8; bltu a2, a0, loop',
  ],
} as const;
type Shape = keyof typeof SHAPES;

function recognise(body: string) {
  const words = new Int32Array(assemble(`loop: ${body}; ecall`, 0).bytes.buffer);
  const entry = discover(0, {
    privilege: 0,
    fetch: (pc) => decode(words[pc / 4]),
    hasRun: () => true,
  })!;
  return recogniseBulkLoop(analyseFlow(entry)[0].loop!);
}

function program(
  shape: Shape,
  to: number,
  from: number,
  count: number,
  value = 0x5a5a5a5a5a5a5a5an,
): string {
  const [stride, body] = SHAPES[shape];
  return `${enter('S')}
    li a0, ${VIRTUAL + to}; li a1, ${VIRTUAL + from}; li a2, ${VIRTUAL + to + stride * count}; li a5, ${count}; li a3, ${value}; li t1, 0
    loop: ${body}`;
}

/** Eight pages of varied bytes, in frames that are not in order. */
function scatter(guest: Guest): Guest {
  guest.machine.load(
    DATA,
    new Uint8Array(8 * 4096).map((_, index) => index * 7 + (index >> 8)),
  );
  for (let page = 0; page < 8; page++) guest.map(page, (page * 3) % 8, 'rw');
  return guest;
}

describe.each(Object.keys(SHAPES) as Shape[])('%s', (shape) => {
  const [stride, body] = SHAPES[shape];
  const size = Math.abs(stride);

  it('is recognised', () => {
    expect(recognise(body)?.stride).toBe(stride);
  });

  it('agrees with the interpreter across pages, misaligned, and at the least length taken', () => {
    for (const [to, count] of [
      [8192 - 203, 5000 / size],
      [8192, 4096 / size],
      [9000, 13],
      [9000, 15],
    ])
      expect(runOnBoth(program(shape, to, 0x6000 - 77, count), scatter).traps).toEqual([]);
  });

  it('faults at the first byte of a page that it may not write', () => {
    const guest = runOnBoth(
      program(shape, 8192 - 100 * stride - (stride < 0 ? size : 0), 0x6000, 103),
      (guest) => scatter(guest).map(stride > 0 ? 2 : 1, 6, 'r'),
    );
    expect(guest.traps.map((trap) => Number(trap.tval) - VIRTUAL)).toEqual(
      [0, 1, 2].map((index) => 8192 + index * stride - (stride < 0 ? size : 0)),
    );
  });

  it('can be stopped midway with every register exact', () => {
    const [oracle, guest] = (['interpreter', 'translator'] as const).map((engine) =>
      scatter(new Guest(program(shape, 0x2400, 0x5c00, 900), { engine })),
    );
    for (const slice of [200, 301, 402, 503, 604]) {
      oracle.machine.run(slice);
      guest.machine.run(slice);
      expect(guest.machine.stateHash()).toBe(oracle.machine.stateHash());
    }
  });
});

describe('a bulk loop', () => {
  it.each([-9, -1, 0, 1, 9, 299, 300])(
    'copies as the loop would when the ranges lie %i bytes apart',
    (gap) => {
      for (const shape of [
        "GCC's forward copy",
        'a backward copy',
        'a word copy',
        'a backward word copy',
      ] as const)
        expect(runOnBoth(program(shape, 0x1800 + gap, 0x1800, 300), scatter).traps).toEqual([]);
    },
  );

  it('sees an overlap through two mappings of one frame', () => {
    const guest = runOnBoth(program("GCC's forward copy", 0x1101, 0x0100, 500), (guest) =>
      scatter(guest).map(1, 0, 'rw'),
    );
    expect(new Set(guest.bytes(DATA + 0x100, 501)).size).toBe(1);
  });

  it.each([0x0102030405060708n, 0x015a5a5a5a5a5a5an, 0x5a5a5a5a5a5a5a01n])(
    'fills with the word %i, whose bytes differ',
    (value) => {
      expect(
        runOnBoth(program('a word fill', 0, 0, 400, value), scatter).peek(DATA + 8 * 200),
      ).toBe(value);
    },
  );

  it('is interrupted by a timer on the exact instruction', () => {
    const guest = runOnBoth(`
      la t0, out; csrw mtvec, t0; li t0, 0x2004000; li t1, 50; sd t1, 0(t0); li t0, 128; csrw mie, t0; csrrsi zero, mstatus, 8
      li a0, ${DATA}; li a2, ${DATA + 4096}; loop: ${SHAPES['a byte fill'][1]}
      out: csrr a6, minstret`);
    expect(guest.register('a6')).toBe(5000n);
  });

  it('reports each store to a watched range within it', () => {
    const seen: number[] = [];
    const guest = scatter(new Guest(program('a byte fill', 0, 0, 4096)));
    guest.machine.onStore(DATA + 2000, 3, (_, { address }) => seen.push(address - DATA));
    guest.machine.run(12_000);
    expect(seen).toEqual([2000, 2001, 2002]);
  });

  it('does not mistake an int counter that wraps for a plain sum', () => {
    const guest = runOnBoth(
      `li a0, ${DATA}; li a2, ${DATA + 1000}; li t1, 0x7fffff00; loop: sb a3, 0(a0); addiw t1, t1, 1; addi a0, a0, 1; bne a0, a2, loop`,
    );
    expect(guest.register('t1')).toBe(BigInt.asIntN(32, 0x7fffff00n + 1000n));
  });

  it.each([
    'sb a0, 0(a0); addi a0, a0, 1; bne a0, a2, loop',
    'sb a3, 0(a0); addi a0, a0, 2; bne a0, a2, loop',
    'lbu a4, 0(a1); sb a4, 0(a0); addi a0, a0, 1; addi a1, a1, 1; bnez a4, loop',
    'sb a4, 0(a0); lbu a4, 0(a1); addi a0, a0, 1; addi a1, a1, 1; bne a0, a2, loop',
    'sb a3, 0(a0); addi a0, a0, 1; add a5, a5, a0; bne a0, a2, loop',
    'sb a3, 0(a0); addi a0, a0, 1; bgeu a0, a2, loop',
  ])('is not found in: %s', (body) => {
    expect(recognise(body)).toBeUndefined();
  });
});
