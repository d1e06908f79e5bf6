import { describe, expect, it } from 'vitest';
import { RAM_BASE } from '../../emulator/view.ts';
import { enter, runOnBoth, SKIP_TRAPS } from './support/guest.ts';
import { DATA } from './support/memory-map.ts';

const bare = (mode: 'S' | 'U') => enter(mode, { paging: false });
const ALLOW_ALL_AS_RULE_1 = 'li t0, -1; csrw pmpaddr1, t0';

describe('privilege', () => {
  it('keeps U mode from supervisor instructions and registers', () => {
    const guest = runOnBoth(
      `${bare('U')} sret; mret; wfi; sfence.vma; csrr a0, sstatus; csrr a0, sscratch; csrr a0, cycle; ecall`,
    );
    expect(guest.causes).toEqual([2, 2, 2, 2, 2, 2, 2, 8]);
  });

  it('lets M mode take sfence.vma, satp, wfi and sret from S mode', () => {
    const guest = runOnBoth(`
      ${SKIP_TRAPS} li t0, 0x700800; csrw mstatus, t0; la t0, lower; csrw mepc, t0; mret
      lower: sfence.vma; csrr a0, satp; wfi; sret; csrr a0, mstatus; csrr a0, sstatus`);
    expect(guest.causes).toEqual([2, 2, 2, 2, 2]);
  });

  it('refuses writes to read-only registers, and ignores a paging mode that it lacks', () => {
    const guest = runOnBoth(
      `${SKIP_TRAPS} csrw mhartid, zero; li t0, ${11n << 60n}; csrw satp, t0; csrr a0, satp`,
    );
    expect([guest.causes, guest.register('a0')]).toEqual([[2], 0n]);
  });

  it('delegates a trap from S mode but never from M mode', () => {
    const guest = runOnBoth(`
      ${SKIP_TRAPS.replaceAll('skip', 'early')} li t0, 8; csrw medeleg, t0; la t0, handler; csrw stvec, t0; ebreak
      ${bare('S')} csrrsi zero, sstatus, 2; here: ebreak
      handler: csrr a0, sepc; csrr a1, sstatus`);
    expect(guest.traps.map((trap) => trap.to)).toEqual([3, 1]);
    expect(guest.register('a0')).toBe(BigInt(guest.labels.here));
    expect(guest.register('a1')).toBe(0x2_0000_0120n);
  });

  it('takes a pending interrupt right after the instruction that enables it, by its vector', () => {
    const guest = runOnBoth(`
      li t0, 2; csrw mideleg, t0; csrw mie, t0; csrw mip, t0; la t0, vectors; addi t0, t0, 1; csrw stvec, t0
      ${bare('S')} li a0, 1; csrrsi zero, sstatus, 2; next: li a0, 2
      vectors: li a0, 3; csrr a1, sepc; csrr a2, scause`);
    expect(['a0', 'a1', 'a2'].map((name) => guest.register(name))).toEqual([
      1n,
      BigInt(guest.labels.next),
      -(1n << 63n) + 1n,
    ]);
  });

  it('counts retired instructions exactly, and a trap as a cycle only', () => {
    const guest = runOnBoth(`
      ${SKIP_TRAPS} csrr a0, minstret; csrr a2, mcycle; li t0, 100; loop: addi t0, t0, -1; bnez t0, loop
      ecall; csrr a1, minstret; csrr a3, mcycle; sub a1, a1, a0; sub a3, a3, a2`);
    expect([guest.register('a1'), guest.register('a3')]).toEqual([207n, 208n]);
  });
});

describe('Sstc', () => {
  const program = (menvcfg: bigint, mcounteren: number) => `
    li t0, ${menvcfg}; csrw menvcfg, t0; li t0, ${mcounteren}; csrw mcounteren, t0
    li t0, 32; csrw mideleg, t0; csrw mie, t0
    ${bare('S')} li t0, 5000; csrw stimecmp, t0`;

  it('wakes a waiting hart at exactly stimecmp, and a later one withdraws the interrupt', () => {
    const guest = runOnBoth(
      `${program(1n << 63n, 2)}; wfi; csrr a0, time; csrr a1, sip; li t0, -1; csrw stimecmp, t0; csrr a2, sip`,
    );
    expect(['a0', 'a1', 'a2'].map((name) => guest.register(name))).toEqual([5000n, 32n, 0n]);
  });

  it('is illegal until both menvcfg and mcounteren allow it', () => {
    expect(runOnBoth(program(0n, 2)).causes).toEqual([2]);
    expect(runOnBoth(program(1n << 63n, 0)).causes).toEqual([2]);
  });
});

describe('physical memory protection', () => {
  const touch = `li a0, ${DATA}; li s0, 2; again: ld a1, 0(a0); sd a1, 0(a0); sd a1, 64(a0); addi s0, s0, -1; bnez s0, again`;
  const protect = (config: number) =>
    `li t0, ${DATA / 4 + 7}; csrw pmpaddr0, t0; ${ALLOW_ALL_AS_RULE_1}; li t0, ${0x1f00 | config}; csrw pmpcfg0, t0`;

  it('allows everything to a kernel that sets no rule', () => {
    expect(runOnBoth(`${bare('S')} ${touch}`).causes).toEqual([]);
  });

  it('applies the first matching rule, even within a page', () => {
    expect(runOnBoth(`${protect(0x19)}; ${bare('S')} ${touch}`).causes).toEqual([7, 7]);
  });

  it('binds M mode only when locked, and a locked rule cannot be changed', () => {
    expect(runOnBoth(`${protect(0x18)}; ${SKIP_TRAPS} ${touch}`).causes).toEqual([]);
    expect(
      runOnBoth(`${protect(0x98)}; csrw pmpcfg0, zero; csrw pmpaddr0, zero; ${SKIP_TRAPS} ${touch}`)
        .causes,
    ).toEqual([5, 7, 5, 7]);
  });

  it('refuses S mode what no rule covers, and an access that a rule covers in part', () => {
    const guest = runOnBoth(`
      li t0, ${(RAM_BASE + 0x1004) / 4}; csrw pmpaddr0, t0; li t0, 0x0f; csrw pmpcfg0, t0
      ${bare('S')} li a0, ${RAM_BASE + 0x1000}; lw a1, 0(a0); ld a1, 0(a0); lw a1, 4(a0)`);
    expect(guest.traps.map(({ cause, tval }) => [cause, Number(tval) - RAM_BASE])).toEqual([
      [5, 0x1000],
      [5, 0x1004],
    ]);
  });
});
