import { describe, expect, it } from 'vitest';
import type { MachineOptions } from '../../emulator/machine.ts';
import { type LockHistory, noteCollision } from '../../emulator/scheduling/contention.ts';
import { RAM_BASE } from '../../emulator/view.ts';
import { enter, Guest, POWER_OFF, runOnBoth } from './support/guest.ts';
import { DATA } from './support/memory-map.ts';

const FLAG = DATA + 0x2000;
const delay = (count: number, label = 'delay') =>
  `li t3, ${count}; ${label}: addi t3, t3, -1; bnez t3, ${label}`;
const lock = (address: string, label: string) =>
  `${label}: li t0, 1; amoswap.w t0, t0, (${address}); bnez t0, ${label}`;

/** Scans a table under locks, as xv6's scheduler does, until an entry is set. */
const scheduler = (extra = '') => `
  ${enter('S')}
  scan: li s1, ${DATA}; li s2, ${DATA + 40 * 64}; ${extra}
  entry:
    csrrci zero, sstatus, 2; ${lock('s1', 'acquire')}
    ld s3, 8(s1); amoswap.w zero, zero, (s1); csrrsi zero, sstatus, 2
    bnez s3, found; addi s1, s1, 64; bne s1, s2, entry
    j scan
  found:`;

/** Each hart adds to a counter, and the last to finish powers off. */
const count = (harts: number, increment: string) => `
  li s0, ${DATA}; li s1, 1000; addi s2, s0, 64; addi s3, s0, 128
  loop: ${increment}; addi s1, s1, -1; bnez s1, loop
  li t0, 1; amoadd.d t0, t0, (s3); li t1, ${harts - 1}; sleep: beq t0, t1, last; wfi; j sleep; last:`;
const RACY = 'ld t0, 0(s0); addi t0, t0, 1; sd t0, 0(s0)';

function onBoth(source: string, options: Partial<MachineOptions>, check: (guest: Guest) => void) {
  const hashes = (['interpreter', 'translator'] as const).map((engine) => {
    const guest = new Guest(`${source}\n${POWER_OFF}`, { ...options, engine });
    check(guest);
    return guest.machine.stateHash();
  });
  expect(hashes[1]).toBe(hashes[0]);
}

describe('harts', () => {
  it('start in M mode with their id in a0', () => {
    const { machine } = new Guest('nop', { harts: 8 });
    expect(
      machine.harts.map((hart) => [hart.register(10), hart.csr(0xf14), hart.pc, hart.privilege]),
    ).toEqual([0n, 1n, 2n, 3n, 4n, 5n, 6n, 7n].map((id) => [id, id, BigInt(RAM_BASE), 3]));
  });

  it('interleave by the seed: the same one repeats a race, and another changes it', () => {
    const run = (seed: number) =>
      runOnBoth(count(3, RACY), undefined, { harts: 3, quantum: 50, seed });
    const [first, again, other] = [run(1), run(1), run(2)];
    expect(first.peek(DATA)).toBeLessThan(3000n);
    expect(again.machine.stateHash()).toBe(first.machine.stateHash());
    expect(other.peek(DATA)).not.toBe(first.peek(DATA));
  });

  it.each([
    ['a spin lock', `${lock('s2', 'acquire')}; ${RACY}; amoswap.w zero, zero, (s2)`],
    ['lr and sc', 'retry: lr.d t0, (s0); addi t0, t0, 1; sc.d t1, t0, (s0); bnez t1, retry'],
  ])('lose no update under %s, however short their turns', (_, increment) => {
    expect(runOnBoth(count(3, increment), undefined, { harts: 3, quantum: 16 }).peek(DATA)).toBe(
      3000n,
    );
  });

  it('switch where an observer says', () => {
    const guest = runOnBoth(
      count(2, RACY.replace('sd', 'store: sd')),
      ({ machine, labels }) => {
        const unhook = machine.onExecute(labels.store, () => {
          unhook();
          machine.switchHart(1);
        });
      },
      { harts: 2 },
    );
    // Hart 0 then stores its stale 1 over all of hart 1's work.
    expect(guest.peek(DATA)).toBe(1000n);
  });

  it('waste few instructions on a lock whose holder is not running', () => {
    const guest = runOnBoth(
      `
      li s0, ${DATA}; ${lock('s0', 'acquire')}; bnez a0, out
      ${delay(150_000)}; amoswap.w zero, zero, (s0); sleep: wfi; j sleep; out:`,
      undefined,
      { harts: 2 },
    );
    expect(guest.machine.saveState().harts[1].steps).toBeLessThan(100);
  });
});

describe('harts that count their failed tries', () => {
  /** Each hart takes the lock at `s0` again and again, for a tenth of its time. */
  const tries = (stride: number, options: Partial<MachineOptions>) => {
    const source = `
      li s0, ${DATA + 256}; li t0, ${stride}; mul t0, t0, a0; add s0, s0, t0; li s1, 10000; li s4, ${DATA}
      loop: li t0, 1; amoswap.w t1, t0, (s0); beqz t1, held; amoadd.d zero, t0, (s4); j loop
      held: ${delay(10, 'inside')}; amoswap.w zero, zero, (s0); ${delay(100)}; addi s1, s1, -1; bnez s1, loop
      li t0, 1; addi s3, s4, 128; amoadd.d t0, t0, (s3); li t1, 2; sleep: beq t0, t1, last; wfi; j sleep; last:
      ${POWER_OFF}`;
    const guest = new Guest(source, { harts: 3, quantum: 40_000, ...options });
    expect(guest.machine.run(20_000_000)).toBe('poweroff');
    return guest;
  };

  it.each([1, 2, 3])('count many at one lock, and none at one each, with seed %i', (seed) => {
    expect(tries(0, { seed }).peek(DATA)).toBeGreaterThan(10_000n);
    expect(tries(64, { seed }).peek(DATA)).toBe(0n);
  });

  it('count the same on both engines, and few in behaviour 1', () => {
    const [interpreted, compiled] = [tries(0, { engine: 'interpreter' }), tries(0, {})];
    expect(interpreted.machine.stateHash()).toBe(compiled.machine.stateHash());
    expect(tries(0, { behaviour: 1 }).peek(DATA)).toBeLessThan(500n);
  });

  it('wait little at the first collisions, and later by how soon they reach the lock', () => {
    const waits = (gap: number) => {
      const histories: LockHistory[] = [];
      return Array.from({ length: 9 }, () => noteCollision(histories, DATA, gap, 200_000).wait);
    };
    expect(waits(1000)).toEqual([2, 8, 32, 128, 512, 2048, 8192, 12_800, 12_800]);
    expect(waits(200_000)).toEqual([2, 8, 32, 64, 64, 64, 64, 64, 64]);
  });
});

describe('harts that leave a barrier', () => {
  it.each([1, 2, 3])('go on at the same speed, with seed %i', (seed) => {
    // The last to arrive looks, a little later, whether the other has left too.
    const guest = runOnBoth(
      `li s0, ${DATA}; li s1, ${FLAG}; bnez a0, late
      wait: ld t0, 0(s0); beqz t0, wait; sd t0, 0(s1); sleep: wfi; j sleep
      late: ${delay(100_000)}; sd s0, 0(s0); ${delay(3000, 'soon')}; ld s2, 0(s1)`,
      undefined,
      { harts: 2, seed },
    );
    expect(guest.register('s2', 1)).toBe(BigInt(DATA));
  });
});

describe('a hart that loops without effect', () => {
  it.each([
    ['a jump to itself', 'loop: j loop'],
    ['a poll of memory', `li s0, ${FLAG}; loop: ld t0, 0(s0); fence; beqz t0, loop`],
    ['a scan that takes and releases locks', scheduler()],
  ])('is parked in %s, and the machine is idle', (_, source) => {
    onBoth(source, { harts: 2 }, ({ machine }) => {
      expect(machine.run(1_000_000)).toBe('idle');
      expect([machine.activity(0), machine.activity(1)]).toEqual(['parked', 'parked']);
    });
  });

  it('is parked holding no lock, and goes on when the host changes what it reads', () => {
    onBoth(scheduler(), {}, (guest) => {
      expect(guest.machine.run(1_000_000)).toBe('idle');
      expect(guest.bytes(DATA, 4096).some(Boolean)).toBe(false);
      expect(
        guest
          .poke(DATA + 64 + 8, 5n)
          .finish()
          .register('s3'),
      ).toBe(5n);
    });
  });

  it.each([
    ['counts in memory', `li t1, ${FLAG}; ld t2, 0(t1); addi t2, t2, 1; sd t2, 0(t1); li t2, 0`],
    ['counts in a temporary register', 'addi t4, t4, 1'],
    ['reads a device', 'li t1, 0x10000000; lbu zero, 5(t1)'],
    ['prints', 'li t1, 0x10000000; sb zero, 0(t1)'],
  ])('is not one that %s', (_, extra) => {
    for (const source of [scheduler(extra), `loop: ${extra}; j loop`])
      onBoth(source, {}, ({ machine }) => expect(machine.run(200_000)).toBe('budget'));
  });

  it('is not one that waits on the time', () => {
    const guest = runOnBoth('li t1, 2000; loop: csrr t0, time; sltu t0, t0, t1; bnez t0, loop');
    expect(guest.machine.saveState().skipped).toBe(0);
  });

  it.each([
    ['polling', `li s0, ${DATA + 8}; loop: ld t0, 0(s0); beqz t0, loop`],
    ['scanning', scheduler()],
  ])('costs little while %s, and sees the store that it waits for', (_, waiter) => {
    const guest = runOnBoth(
      `
      bnez a0, waiter; ${delay(300_000)}; li t0, ${DATA + 8}; sd t0, 0(t0); sleep: wfi; j sleep
      waiter: ${waiter}`,
      undefined,
      { harts: 2 },
    );
    expect(guest.machine.saveState().harts[1].steps).toBeLessThan(150_000);
  });

  it('prints before the hart that released it uses a device twice', () => {
    const guest = runOnBoth(
      `
      li s0, ${FLAG}; li s1, 0x10000000; li s2, 97; add s2, s2, a0; bnez a0, wait
      ${delay(200_000)}; sd s0, 0(s0); sb s2, 0(s1); sb s2, 0(s1); j out
      wait: ld t0, 0(s0); beqz t0, wait; sb s2, 0(s1); sleep: wfi; j sleep; out:`,
      undefined,
      { harts: 2 },
    );
    expect(guest.output).toBe('aba');
  });

  it('is woken by a timer, after time is skipped', () => {
    const guest = runOnBoth(`
      la t0, out; csrw mtvec, t0; li t0, 0x2004000; li t1, 1000000; sd t1, 0(t0); li t0, 128; csrw mie, t0; csrrsi zero, mstatus, 8
      loop: j loop; out:`);
    expect(guest.machine.time).toBe(1_000_000);
    expect(guest.machine.instructions).toBeLessThan(500_000);
  });

  it('spins on when parking is off', () => {
    expect(new Guest('loop: j loop', { parking: false }).machine.run(5_000_000)).toBe('budget');
  });

  it('is parked even when turns are too short to hold its loop', () => {
    const { machine } = new Guest(scheduler(), { harts: 2, quantum: 300 });
    expect(machine.run(20_000_000)).toBe('idle');
  });

  it('is proved the same by a machine restored in the middle of the proof', () => {
    const [first, second] = [new Guest(scheduler()).machine, new Guest(scheduler()).machine];
    while (first.saveState().probe.journal.length === 0) first.run(50);
    second.load(RAM_BASE, first.ram);
    second.restoreState(first.saveState());
    expect([first.run(1e6), second.run(1e6)]).toEqual(['idle', 'idle']);
    expect(second.stateHash()).toBe(first.stateHash());
  });
});
