import { describe, expect, it } from 'vitest';
import { RAM_BASE } from '../../emulator/view.ts';
import { assemble, wordOf } from './support/assembler.ts';
import { enter, Guest, POWER_OFF, runOnBoth, SKIP_TRAPS } from './support/guest.ts';
import { DATA, LEAF, MIDDLE, pte, ROOT, satpFor, VIRTUAL } from './support/memory-map.ts';

const S = `${enter('S')} li s0, ${VIRTUAL}; li s1, ${LEAF}`;
const [LOAD_FAULT, STORE_FAULT, FETCH_FAULT] = [13, 15, 12];
/** Enough for a body to be compiled, and its pages to reach the TLB. */
const thrice = (body: string, label = 'again') =>
  `li s11, 3; ${label}: ${body}; addi s11, s11, -1; bnez s11, ${label}`;
const code = (source: string) => assemble(source, 0).bytes;

describe('Sv39', () => {
  it.each([
    ['rw', []],
    ['r', [STORE_FAULT]],
    ['x', [LOAD_FAULT, STORE_FAULT]],
    ['w', [LOAD_FAULT, STORE_FAULT]],
    ['rwu', [LOAD_FAULT, STORE_FAULT]],
    ['', [LOAD_FAULT, STORE_FAULT]],
  ])('gives S mode, on a page marked "%s", the faults %j', (flags, causes) => {
    expect(
      runOnBoth(`${S}; ld a0, 0(s0); sd a0, 0(s0)`, (guest) => guest.map(0, 0, flags)).causes,
    ).toEqual(causes);
  });

  it('sets A on a load and D only on a store that is made', () => {
    const guest = runOnBoth(
      `${S}; ${thrice('ld a0, 0(s0); beqz a0, over; sd a0, 8(s0); over: nop')}; ld a1, 0(s1); sd a0, 0(s0)`,
      (guest) => guest.map(0, 0, 'rw'),
    );
    expect([guest.register('a1'), guest.peek(LEAF)]).toEqual([pte(DATA, 'rwa'), pte(DATA, 'rwad')]);
  });

  it('follows SUM and MXR as they change', () => {
    const reads = 'ld a0, 0(s0); ld a0, 0(s2)';
    const guest = runOnBoth(
      `${S}; li s2, ${VIRTUAL + 4096}; li s3, 0xc0000; ${thrice(`csrs sstatus, s3; ${reads}; csrc sstatus, s3; ${reads}`)}`,
      (guest) => guest.map(0, 0, 'ru').map(1, 1, 'x'),
    );
    expect(guest.causes).toEqual(new Array(6).fill(LOAD_FAULT));
  });

  it('translates the data, and not the fetches, of M mode under MPRV', () => {
    const guest = runOnBoth(
      `${SKIP_TRAPS} li t0, ${satpFor(ROOT)}; csrw satp, t0; li t0, 0x20800; csrw mstatus, t0; li s0, ${VIRTUAL}; ld a0, 0(s0)`,
      (guest) => guest.map(0, 0, 'r').poke(DATA, 7n),
    );
    expect(guest.register('a0')).toBe(7n);
  });

  it('faults on an address that only looks like a mapped one in its low bits', () => {
    const [wild, mapped] = [BigInt(VIRTUAL) + (1n << 39n), BigInt(VIRTUAL) + (1n << 63n)];
    const guest = runOnBoth(
      `${S}; li s2, ${wild}; li s3, ${mapped}; ${thrice('ld a0, 0(s0)')}; ld a0, 0(s2); ld a0, 0(s3)`,
      (guest) => guest.map(0, 0, 'r'),
    );
    expect(guest.traps.map((trap) => trap.tval)).toEqual([wild, mapped]);
  });

  it('faults on a misaligned superpage, reserved bits, and a table outside RAM', () => {
    const entries = [pte(DATA, 'rwad'), pte(RAM_BASE, 'rwad') | (1n << 54n), pte(0x1000, '')];
    const causes = entries.flatMap(
      (entry) => runOnBoth(`${S}; ld a0, 0(s0)`, (guest) => guest.poke(MIDDLE, entry)).causes,
    );
    expect(causes).toEqual([LOAD_FAULT, LOAD_FAULT, 5]);
  });

  it('splits an access across two frames, and stores nothing if the second faults', () => {
    const guest = runOnBoth(
      `${S}; li s2, ${VIRTUAL + 4093}; li s3, ${VIRTUAL + 8189}; li a0, 0x0807060504030201; ${thrice('sd a0, 0(s2); ld a1, 0(s2)')}; sd a0, 0(s3)`,
      (guest) => guest.map(0, 3, 'rw').map(1, 1, 'rw'),
    );
    expect([...guest.bytes(DATA + 4 * 4096 - 3, 3), ...guest.bytes(DATA + 4096, 5)]).toEqual([
      1, 2, 3, 4, 5, 6, 7, 8,
    ]);
    expect(guest.register('a1')).toBe(guest.register('a0'));
    expect(guest.traps).toMatchObject([{ cause: STORE_FAULT, tval: BigInt(VIRTUAL + 8192) }]);
    expect(guest.peek(DATA + 8184)).toBe(0n);
  });

  it('fetches an instruction from two frames, and names the second half when that faults', () => {
    const word = BigInt(wordOf('addi a0, a0, 5'));
    const guest = runOnBoth(
      `li t0, 0x1000; csrw medeleg, t0; ${S}; li s2, ${VIRTUAL + 4094}; ${thrice('jalr ra, 0(s2)')}; la t0, out; csrw stvec, t0; sd zero, 8(s1); jalr ra, 0(s2); out:`,
      (guest) =>
        guest
          .map(0, 3, 'xa')
          .map(1, 1, 'xa')
          .poke(DATA + 4 * 4096 - 8, word << 48n)
          .poke(DATA + 4096, (word >> 16n) | (BigInt(wordOf('ret')) << 16n)),
    );
    expect(guest.register('a0')).toBe(15n);
    expect(guest.traps).toMatchObject([{ cause: FETCH_FAULT, tval: BigInt(VIRTUAL + 4096) }]);
  });
});

describe('a cached translation', () => {
  const prepare = (guest: Guest) =>
    guest
      .map(0, 0, 'rwad')
      .poke(DATA, 1n)
      .poke(DATA + 4096, 100n);
  const sumAround = (change: string) => `
    ${S}; call sum; ${change}; call sum; j done
    sum: ${thrice('li a1, 0; ld a1, 0(s0); add a0, a0, a1')}; ret
    done:`;

  it('is dropped after a store to its PTE', () => {
    expect(
      runOnBoth(sumAround(`li t0, ${pte(DATA + 4096, 'ra')}; sd t0, 0(s1)`), prepare).register(
        'a0',
      ),
    ).toBe(303n);
  });

  it('is dropped after a store through a mapping that was cached before the frame became a page table', () => {
    const guest = runOnBoth(
      `
      ${S}; li s2, ${pte(DATA, 'ra')}; li s3, ${pte(DATA + 4096, 'ra')}
      ${thrice('sd s2, 0(s1); j one; one: ld a1, 0(s0); add a0, a0, a1; sd s3, 0(s1); ld a1, 0(s0); add a0, a0, a1')}`,
      prepare,
    );
    expect(guest.register('a0')).toBe(303n);
  });

  it('is dropped after a store to a table above it', () => {
    const guest = runOnBoth(sumAround(`li t0, ${MIDDLE}; sb zero, 0(t0)`), prepare);
    expect([guest.register('a0'), guest.causes.length]).toEqual([3n, 3]);
  });

  it.each([0, 8])('is dropped when a bulk fill from offset %i sweeps its page table', (start) => {
    const fill = `addi t0, s1, ${start}; addi t1, s1, 2000; wipe: sb zero, 0(t0); addi t0, t0, 1; bne t0, t1, wipe`;
    const guest = runOnBoth(
      sumAround(fill).replace('call sum', `li s0, ${VIRTUAL + 100 * 4096}; call sum`),
      (guest) => prepare(guest).map(100, 0, 'ra'),
    );
    expect([guest.register('a0'), guest.causes.length]).toEqual([3n, 3]);
  });

  it('sets A and D again after the kernel clears them', () => {
    const guest = runOnBoth(
      `${S}; li s2, ${pte(DATA, 'rw')}; ${thrice('sd s2, 0(s1); sd zero, 0(s0); ld t0, 0(s1); add a0, a0, t0')}`,
      prepare,
    );
    expect(guest.register('a0')).toBe(3n * pte(DATA, 'rwad'));
  });

  it('is made ahead of a sweep, but never for a page whose A or D bit is still to be set', () => {
    const guest = runOnBoth(
      `${S}; li s2, 4096; li s3, 40; sweep: sd s3, 0(s0); add s0, s0, s2; addi s3, s3, -1; bnez s3, sweep`,
      (guest) => {
        for (let page = 0; page < 50; page++)
          guest.map(page, 0, page === 20 || page >= 40 ? 'rw' : page === 30 ? 'rwa' : 'rwad');
      },
    );
    expect([20, 30, 40].map((page) => guest.peek(LEAF + 8 * page))).toEqual(
      ['rwad', 'rwad', 'rw'].map((flags) => pte(DATA, flags)),
    );
    expect(guest.machine.statistics!.tlbMisses).toBeLessThan(10);
  });

  it('survives sfence.vma and changes of satp', () => {
    const other = DATA + 0x8000;
    const guest = runOnBoth(
      `
      ${S}; li s2, ${satpFor(ROOT)}; li s3, ${satpFor(other)}; li s4, 500
      loop: csrw satp, s3; sfence.vma; csrw satp, s2; sfence.vma; ld a0, 0(s0); addi s4, s4, -1; bnez s4, loop`,
      (guest) => prepare(guest).poke(other + 16, pte(RAM_BASE, 'xa')),
    );
    expect(guest.machine.statistics!.tlbMisses).toBeLessThan(5);
  });

  it('stays right when there are more page tables than the translator keeps', () => {
    const roots = Array.from({ length: 100 }, (_, index) => RAM_BASE + 0x2_0000 + index * 0x2000);
    const guest = runOnBoth(
      `
      ${S}; li s5, ${satpFor(roots[0])}; addi s6, s5, 200
      ${thrice('mv s2, s5; next: csrw satp, s2; ld t0, 0(s0); add a0, a0, t0; addi s2, s2, 2; bne s2, s6, next')}`,
      (guest) =>
        roots.forEach((root, index) =>
          guest
            .poke(root, pte(0, 'rwad'))
            .poke(root + 8, pte(index % 3 ? MIDDLE : root + 4096, ''))
            .poke(root + 16, pte(RAM_BASE, 'xa'))
            .poke(root + 4096, pte(RAM_BASE, 'ra'))
            .map(0, 0, 'ra')
            .poke(DATA, 1n),
        ),
      { ramBytes: 1 << 20 },
    );
    expect(guest.register('a0')).toBe(BigInt.asIntN(64, 3n * (66n + 34n * guest.peek(RAM_BASE))));
  });
});

describe('compiled code', () => {
  const place = (guest: Guest, frame: number, source: string) =>
    guest.machine.load(DATA + frame * 4096, code(source));

  it('is dropped after a store to it, with no fence.i, even for the very next instruction', () => {
    const guest = runOnBoth(`
      la s0, patched; li s1, ${wordOf('addi a0, a0, 1')}; li s2, ${1 << 20}
      ${thrice('add s1, s1, s2; sw s1, 0(s0); patched: nop')}`);
    expect(guest.register('a0')).toBe(2n + 3n + 4n);
  });

  it('is dropped after a store through another mapping of its frame', () => {
    const guest = runOnBoth(
      `${S}; li s2, ${VIRTUAL + 4096}; li s3, ${wordOf('addi a0, a0, 100')}; sw zero, 64(s2); ${thrice('jalr ra, 0(s0); sw s3, 0(s2)')}`,
      (guest) => place(guest.map(0, 0, 'xa').map(1, 0, 'rwad'), 0, 'addi a0, a0, 1; ret'),
    );
    expect(guest.register('a0')).toBe(201n);
  });

  it('is dropped when a page of an inlined callee is mapped elsewhere', () => {
    const guest = runOnBoth(
      `${S}; li s3, ${pte(DATA + 8192, 'xa')}; ${thrice('jalr ra, 0(s0); sd s3, 8(s1)')}`,
      (guest) => {
        place(guest.map(0, 0, 'xa').map(1, 1, 'xa'), 0, 'mv s4, ra; jal ra, 4092; jr s4');
        place(guest, 1, 'addi a0, a0, 1; ret');
        place(guest, 2, 'addi a0, a0, 100; ret');
      },
    );
    expect(guest.register('a0')).toBe(201n);
  });

  it('is dropped when the host loads over it', () => {
    const guest = new Guest('loop: addi a0, a0, 1; j loop');
    guest.machine.run(1000);
    guest.machine.load(RAM_BASE, code(POWER_OFF));
    expect(guest.finish().register('a0')).toBe(500n);
  });

  it('is used again when the same program lands in other frames', () => {
    const frames = [0, 1, 2, 3, 4, 5, 6, 7];
    const [inOneFrame, inEach] = [0, 1].map(
      (stride) =>
        runOnBoth(
          `${S}; li s2, ${pte(DATA, 'x')}; li s3, 8; next: sd s2, 0(s1); jalr ra, 0(s0); addi s2, s2, ${stride * 1024}; addi s3, s3, -1; bnez s3, next`,
          (guest) =>
            frames.forEach((frame) =>
              place(guest, frame, 'li t0, 100; spin: addi t0, t0, -1; bnez t0, spin; ret'),
            ),
        ).machine.statistics!,
    );
    expect(inEach).toEqual(inOneFrame);
    expect(inEach.regionsCompiled).toBeLessThan(2 + frames.length);
    expect(inEach.interpreted).toBeLessThan(100);
  });

  it('stays compiled while data in its own page is written', () => {
    const guest = runOnBoth(
      'la s0, data; li s1, 5000; loop: sd s1, 0(s0); addi s1, s1, -1; bnez s1, loop; j done; .org 0x40; data: .org 0x60; done:',
    );
    expect(guest.peek(guest.labels.data)).toBe(1n);
    expect(guest.machine.statistics!.interpreted).toBeLessThan(500);
  });

  it('is reused by the next machine, unless an instruction differs or has a hook', () => {
    const run = (step: number, isHooked = false) => {
      const source = `li s1, 5000; loop: addi a0, a0, ${step}; hooked: addi s1, s1, -1; bnez s1, loop; ${POWER_OFF}`;
      const guest = new Guest(source, { compileThreshold: undefined });
      let calls = 0;
      if (isHooked) guest.machine.onExecute(guest.labels.hooked, () => calls++);
      const sum = guest.finish().register('a0');
      return { sum, calls, compiled: guest.machine.statistics!.regionsCompiled > 0 };
    };
    expect(run(77)).toEqual({ sum: 385_000n, calls: 0, compiled: true });
    expect(run(77)).toEqual({ sum: 385_000n, calls: 0, compiled: false });
    expect(run(78)).toEqual({ sum: 390_000n, calls: 0, compiled: true });
    expect(run(77, true)).toEqual({ sum: 385_000n, calls: 5000, compiled: true });
  });

  it('is bounded', () => {
    const calls = Array.from({ length: 40 }, () => 'addi a0, a0, 1; ecall').join(';');
    const guest = runOnBoth(`${SKIP_TRAPS} ${thrice(calls)}`, undefined, { maxRegions: 8 });
    expect(guest.register('a0')).toBe(120n);
    expect(guest.machine.statistics!.regionsCompiled).toBeGreaterThan(40);
    expect(guest.machine.statistics!.regionsKept).toBeLessThanOrEqual(8);
  });

  it('returns to where a callee says, not to where it was called from', () => {
    const guest = runOnBoth(
      `${thrice('call callee; addi a0, a0, 100; addi a0, a0, 1')}; j done; callee: addi ra, ra, 4; ret; done:`,
    );
    expect(guest.register('a0')).toBe(3n);
  });

  it('copes with a stack frame that straddles two unrelated frames', () => {
    const guest = runOnBoth(
      `${S}; li sp, ${VIRTUAL + 4088}; li s2, 2000; loop: sd s2, 0(sp); sd s2, 8(sp); ld t0, 8(sp); add a0, a0, t0; addi s2, s2, -1; bnez s2, loop`,
      (guest) => guest.map(0, 5, 'rwad').map(1, 2, 'rwad'),
    );
    expect([
      guest.register('a0'),
      guest.peek(DATA + 2 * 4096),
      guest.peek(DATA + 6 * 4096),
    ]).toEqual([2_001_000n, 1n, 0n]);
    expect(guest.machine.statistics!.interpreted).toBeLessThan(500);
  });
});
