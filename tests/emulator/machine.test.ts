import { describe, expect, it } from 'vitest';
import { Machine, prepareMemory, type MachineOptions } from '../../emulator/machine.ts';
import { framesIn, RAM_BASE } from '../../emulator/view.ts';
import { Guest, POWER_OFF, SKIP_TRAPS } from './support/guest.ts';
import { DATA, RAM_BYTES } from './support/memory-map.ts';

const OPTIONS = { ramBytes: 8192, harts: 1, seed: 0 };
const COUNTER = `li s0, ${DATA}; loop: addi a0, a0, 1; store: sd a0, 0(s0); sd a0, 8(s0); j loop`;

it('a run in recycled memory is the same, whatever the last machine did in it', () => {
  const memory = prepareMemory(RAM_BYTES);
  const hashAfter = (source: string, options = {}) => {
    const { machine } = new Guest(source, options);
    machine.run(5000);
    return machine.stateHash();
  };
  const other = `li s0, ${DATA}; loop: addi s0, s0, 8; sd s0, 0(s0); j loop`;
  hashAfter(other, { memory });
  expect(hashAfter(COUNTER, { memory: memory.recycle() })).toBe(hashAfter(COUNTER));
});

describe.each(['interpreter', 'translator'] as const)('on the %s', (engine) => {
  const warm = (source: string) => {
    const guest = new Guest(source, { engine });
    guest.machine.run(1000);
    return guest;
  };

  it('run does exactly the instructions asked for, and time follows them', () => {
    const { machine } = warm(COUNTER);
    expect([machine.run(23_456), machine.instructions, machine.time]).toEqual([
      'budget',
      24_456,
      244,
    ]);
  });

  it('skipTo moves a busy machine forward in time, and never back', () => {
    const { machine } = warm(COUNTER);
    machine.skipTo(500);
    machine.skipTo(20);
    machine.run(100);
    expect([machine.instructions, machine.time]).toEqual([1100, 501]);
  });

  it('an execute hook stops before its instruction, and is not called again on resuming', () => {
    const guest = warm(COUNTER);
    const { machine } = guest;
    const seen: bigint[] = [];
    const unhook = machine.onExecute(guest.labels.store, (hart) => {
      seen.push(hart.register(10));
      machine.requestStop();
    });
    expect([machine.run(100), machine.harts[0].pc, guest.peek(DATA)]).toEqual([
      'stopped',
      BigInt(guest.labels.store),
      seen[0] - 1n,
    ]);
    expect([machine.run(100), seen]).toEqual(['stopped', [seen[0], seen[0] + 1n]]);
    unhook();
    expect([machine.run(100), seen.length]).toEqual(['budget', 2]);
  });

  it('a store hook sees the old value in RAM, only for its range, and can remove itself', () => {
    const guest = warm(COUNTER);
    const seen: unknown[] = [];
    const unhook = guest.machine.onStore(DATA + 7, 1, (hart, { address, size, value, atomic }) => {
      seen.push([hart.pc, address, size, value - guest.peek(DATA), atomic]);
      if (seen.length === 2) unhook();
    });
    guest.machine.run(1000);
    expect(seen).toEqual(new Array(2).fill([BigInt(guest.labels.store), DATA, 8, 1n, false]));
  });

  it('a store hook tells atomic stores, misses a failed sc, and can watch a device', () => {
    const guest = new Guest(
      `li s0, ${DATA}; li a0, -1; amoadd.w a1, a0, (s0); sc.w a1, a0, (s0); lr.w a1, (s0); sc.w a1, zero, (s0); ${POWER_OFF}`,
      { engine },
    );
    const seen: unknown[] = [];
    guest.machine.onStore(0, 2 ** 32, (_, { value, atomic }) => seen.push([value, atomic]));
    guest.finish();
    expect(seen).toEqual([
      [0xffffffffn, true],
      [0n, true],
      [0x5555n, false],
    ]);
  });

  it('trap hooks see the hart before the trap and after the return', () => {
    const guest = new Guest(`${SKIP_TRAPS} here: ecall; after: ${POWER_OFF}`, { engine });
    const seen: bigint[] = [];
    guest.machine.onTrap((hart) => seen.push(hart.pc, hart.csr(0x342)));
    guest.machine.onTrapReturn((hart) => seen.push(hart.pc, hart.csr(0x342)));
    guest.finish();
    expect(seen).toEqual([guest.labels.here, 0, guest.labels.after, 11].map(BigInt));
  });

  it('the console can stop the machine after each byte', () => {
    const guest: Guest = new Guest(
      'li s0, 0x10000000; loop: addi a0, a0, 1; sb a0, 0(s0); j loop',
      { engine, onConsole: () => guest.machine.requestStop() },
    );
    expect([guest.machine.run(1000), guest.machine.run(1000), guest.register('a0')]).toEqual([
      'stopped',
      'stopped',
      2n,
    ]);
  });

  it('each reader of written frames gets all at first, then those stored to since its last call', () => {
    const guest = warm(COUNTER);
    const { machine } = guest;
    const [one, other] = [machine.trackWrittenFrames(), machine.trackWrittenFrames()];
    expect([framesIn(one()).length, framesIn(other()).length]).toEqual([32, 32]);
    machine.run(1000);
    expect([framesIn(one()), framesIn(one())]).toEqual([[16], []]);
    guest.poke(DATA + 4096, 1n);
    expect(framesIn(other())).toEqual([16, 17]);
  });
});

describe('a store hook', () => {
  it('leaves stores to the rest of its frame compiled', () => {
    const { machine } = new Guest(COUNTER);
    machine.onStore(DATA + 16, 8, () => expect.unreachable());
    machine.run(100_000);
    expect(machine.statistics!.interpreted).toBeLessThan(500);
  });
});

describe('a function', () => {
  it.each([
    ['is hooked', 'nop'],
    ['cannot be compiled', 'csrw satp, zero'],
  ])('whose first instruction %s is compiled from its second', (reason, first) => {
    const guest = new Guest(
      `loop: call callee; j loop; callee: ${first}; ${'addi a0, a0, 1;'.repeat(47)} ret`,
    );
    if (reason === 'is hooked') guest.machine.onExecute(guest.labels.callee, () => undefined);
    guest.machine.run(52_000);
    expect(guest.register('a0')).toBe(47_000n);
    expect(guest.machine.statistics!.interpreted).toBeLessThan(2000);
  });
});

describe('the state hash', () => {
  it('depends on RAM, the disk, queued input and the time', () => {
    const changes: ((machine: Machine, disk: Uint8Array) => unknown)[] = [
      () => undefined,
      (machine) => machine.load(RAM_BASE + 8191, Uint8Array.of(128)),
      (_, disk) => (disk[511] = 1),
      (machine) => machine.input(Uint8Array.of(0)),
      (machine) => machine.skipTo(1),
    ];
    const hashes = changes.map((change) => {
      const disk = new Uint8Array(512);
      const machine = new Machine({ ...OPTIONS, disk });
      machine.start(RAM_BASE);
      change(machine, disk);
      return machine.stateHash();
    });
    expect(new Set(hashes).size).toBe(changes.length);
  });
});

describe('misuse', () => {
  it.each<[Partial<MachineOptions>, string]>([
    [{ harts: 9 }, 'harts must be a whole number from 1 to 8, not 9'],
    [{ ramBytes: 5000 }, 'ramBytes must be a multiple of 4096'],
    [{ ramBytes: 2 ** 31 }, 'ramBytes must be a whole number from 4096'],
    [{ seed: 0.5 }, 'seed must be a whole number'],
    [{ quantum: 1 }, 'quantum must be a whole number from 16'],
    [{ virtio: 'new' as 'modern' }, 'virtio must be legacy or modern'],
  ])('in the options %j is named', (options, message) => {
    expect(() => new Machine({ ...OPTIONS, ...options })).toThrow(message);
  });

  it('of prepared memory throws an error that explains it', () => {
    const memory = prepareMemory(8192);
    expect(() => new Machine({ ...OPTIONS, ramBytes: 4096, memory })).toThrow(
      'prepared for 8192 bytes',
    );
    expect(new Machine({ ...OPTIONS, memory }).ram.length).toBe(8192);
    expect(() => new Machine({ ...OPTIONS, memory })).toThrow('belongs to another machine');
  });

  it('of a method throws an error that explains it', () => {
    const machine = new Machine(OPTIONS);
    expect(() => machine.load(RAM_BASE + 8190, new Uint8Array(3))).toThrow(
      'RAM runs from 0x80000000 to 0x80002000',
    );
    expect(() => machine.run(1)).toThrow('before start()');
    expect(() => machine.start(0x1000)).toThrow('Cannot start at 0x1000');
    expect(() => machine.onExecute(RAM_BASE + 1, () => undefined)).toThrow('odd or outside RAM');
    expect(() => machine.harts[0].csr(0x004)).toThrow('no CSR 0x4');
    machine.start(RAM_BASE);
    machine.onTrap(() => machine.run(1));
    expect(() => machine.run(1)).toThrow('cannot be called from a hook');
  });
});
