/** Machines that run small test programs, in RAM that is small enough to hash often. */
import { expect } from 'vitest';
import { REGISTER_NAMES } from '../../../emulator/cpu/disassemble.ts';
import { Machine, type MachineOptions } from '../../../emulator/machine.ts';
import { RAM_BASE, type Trap } from '../../../emulator/view.ts';
import { assemble } from './assembler.ts';
import { DATA, LEAF, MIDDLE, pte, RAM_BYTES, ROOT, satpFor } from './memory-map.ts';

export const POWER_OFF = 'li t5, 0x100000; li t6, 0x5555; sw t6, 0(t5)';

/** Leaves M mode for the next statement, and sends traps to a handler that skips the instruction. */
export function enter(mode: 'S' | 'U', { paging = true } = {}): string {
  return `
    ${SKIP_TRAPS}
    ${paging ? `li t0, ${satpFor(ROOT)}; csrw satp, t0` : ''}
    li t0, ${mode === 'S' ? 1 << 11 : 0}; csrw mstatus, t0
    la t0, entered; csrw mepc, t0; mret
    entered:`;
}

export const SKIP_TRAPS = `
  la t0, skip; csrw mtvec, t0; j skipped
  skip: csrr t6, mepc; addi t6, t6, 4; csrw mepc, t6; mret
  skipped:`;

export class Guest {
  readonly machine: Machine;
  readonly labels: Record<string, number>;
  readonly traps: Trap[] = [];
  output = '';

  /** Unless told otherwise it compiles all that it can at once. */
  constructor(source: string, options: Partial<MachineOptions> = {}) {
    const onConsole = (byte: number) => void (this.output += String.fromCharCode(byte));
    this.machine = new Machine({
      ramBytes: RAM_BYTES,
      harts: 1,
      seed: 1,
      compileThreshold: 1,
      onConsole,
      ...options,
    });
    const program = assemble(source, RAM_BASE);
    this.labels = program.labels;
    this.machine.load(RAM_BASE, program.bytes);
    // With paging on, S mode sees devices and RAM where they are, and `map` fills 0x40000000 up.
    this.poke(ROOT, pte(0, 'rwad'));
    this.poke(ROOT + 8, pte(MIDDLE, ''));
    this.poke(ROOT + 16, pte(RAM_BASE, 'rwxad'));
    this.poke(MIDDLE, pte(LEAF, ''));
    this.machine.onTrap((_, trap) => this.traps.push(trap));
    this.machine.start(RAM_BASE);
  }

  /** Maps a page of the window at `VIRTUAL` to a frame of `DATA`. */
  map(page: number, frame: number, flags: string): this {
    return this.poke(LEAF + 8 * page, pte(DATA + frame * 4096, flags));
  }

  poke(address: number, value: bigint): this {
    this.machine.load(address, new Uint8Array(new BigUint64Array([value]).buffer));
    return this;
  }

  peek(address: number): bigint {
    return new BigUint64Array(this.bytes(address, 8).buffer)[0];
  }

  bytes(address: number, length: number): Uint8Array {
    return this.machine.ram.slice(address - RAM_BASE, address - RAM_BASE + length);
  }

  /** Signed. */
  register(name: string, hart = 0): bigint {
    return BigInt.asIntN(64, this.machine.harts[hart].register(REGISTER_NAMES.indexOf(name)));
  }

  get causes(): number[] {
    return this.traps.map((trap) => trap.cause);
  }

  /** Runs to the power-off, skipping idle time. */
  finish(): this {
    const { machine } = this;
    let result = machine.run(5_000_000);
    for (let skips = 0; result === 'idle' && skips < 1000; skips++) {
      machine.skipTo(Infinity);
      result = machine.run(5_000_000);
    }
    expect(result).toBe('poweroff');
    return this;
  }
}

/** Runs a program to its end on both engines, checks that they agree, and returns the compiled run. */
export function runOnBoth(
  source: string,
  prepare?: (guest: Guest) => unknown,
  options: Partial<MachineOptions> = {},
): Guest {
  const [interpreted, compiled] = (['interpreter', 'translator'] as const).map((engine) => {
    const guest = new Guest(`${source}\n${POWER_OFF}`, {
      ...options,
      disk: options.disk?.slice(),
      engine,
    });
    prepare?.(guest);
    return guest.finish();
  });
  expect(compiled.traps).toEqual(interpreted.traps);
  expect(compiled.machine.saveState()).toEqual(interpreted.machine.saveState());
  expect(compiled.machine.stateHash()).toBe(interpreted.machine.stateHash());
  return compiled;
}
