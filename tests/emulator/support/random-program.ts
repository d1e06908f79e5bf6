/**
 * Random programs that use all that the translator handles: every instruction, loops, calls,
 * traps, interrupts, paging, rewritten page tables and rewritten code. They never end: a timer
 * starts each hart again, wherever it has strayed.
 */
import { DEFINITIONS } from '../../../emulator/cpu/instructions.ts';
import { Machine, type MachineOptions } from '../../../emulator/machine.ts';
import { RAM_BASE } from '../../../emulator/view.ts';
import { assemble, wordOf } from './assembler.ts';
import { DATA, LEAF, MIDDLE, pte, RAM_BYTES, ROOT, satpFor, VIRTUAL } from './memory-map.ts';

/** Programs leave `s0` to `s5` for pointers, `s6` for counting and `t5`, `t6` for handlers. */
const SCRATCH = ['zero', 'a0', 'a1', 'a2', 'a3', 'a4', 'a5', 't0', 't1', 's7', 's11'];
const POINTERS = ['s0', 's1', 's2', 's3', 'sp'];
const EDGES = [
  0n,
  1n,
  -1n,
  2n,
  63n,
  0x7fffffffn,
  0x80000000n,
  -0x80000000n,
  0xffffffffn,
  1n << 63n,
  (1n << 63n) - 1n,
];
const SIZES = { b: 1, h: 2, w: 4, d: 8 };
const DATA_PAGES = 8;
const OTHER_ROOT = RAM_BASE + 0xb000;
const BODY = 0xe00;

export class Random {
  constructor(private state: number) {}

  below(bound: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) | 0;
    const mixed = Math.imul(this.state ^ (this.state >>> 15), 0x2c1b3c6d) >>> 0;
    return Math.floor((mixed / 2 ** 32) * bound);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }
}

class Writer {
  private labels = 0;
  private readonly behind: string[] = [];
  readonly mode: number;
  /** Where the data pages are, as the program sees them. */
  private readonly data: number;

  constructor(private readonly random: Random) {
    this.mode = random.pick([0, 1, 1, 1, 3]);
    this.data = this.mode === 3 ? DATA : VIRTUAL;
  }

  program(): string {
    const { random } = this;
    const routines = [0, 1, 2].map(
      (index) => `routine${index}:
        addi sp, sp, -32; sd ra, 8(sp); ${this.many(3, () => this.simple())}
        ${index > 0 ? `call routine${index - 1}` : ''}
        patch${index}: addi a0, a0, 1; ld ra, 8(sp); addi sp, sp, 32; ret`,
    );
    const pointers = ['s0', 's1', 's2', 's3'].map(
      (name) => `li ${name}, ${this.address() & ~random.pick([0, 7, 7])}`,
    );
    return `
      la t0, machine_trap; csrw mtvec, t0; la t0, supervisor_trap; csrw stvec, t0
      li t0, ${random.pick([0, 0xb100])}; csrw medeleg, t0; li t0, 2; csrw mideleg, t0
      li t0, 0x82; csrw mie, t0; li t0, 7; csrw mcounteren, t0
      li t0, -1; csrw pmpaddr1, t0; li t0, ${(DATA + 0x3100) / 4 + 7}; csrw pmpaddr0, t0
      li t0, ${random.pick([0, 0x1f00, 0x1f00, 0x1f19])}; csrw pmpcfg0, t0
      restart:
        csrr t5, mhartid; slli t5, t5, 3; li t6, 0x2004000; add t5, t5, t6
        csrr t6, time; addi t6, t6, ${100 + random.below(900)}; sd t6, 0(t5)
        li t5, ${satpFor(ROOT)}; csrw satp, t5; li t5, ${(this.mode << 11) | 0x80}; csrw mstatus, t5
        ${pointers.join(';')}
        li sp, ${this.data + random.pick([0x800, 0x1010, 0x1028])}; li s4, ${LEAF}
        la t5, body; csrw mepc, t5; mret
      machine_trap:
        csrr t6, mcause; blt t6, zero, interrupted
        add s11, s11, t6; csrr t6, mepc; addi t6, t6, 4; csrw mepc, t6; mret
      interrupted:
        csrrci zero, mip, 2; j restart
      supervisor_trap:
        csrr t5, stval; xor s11, s11, t5; csrrci zero, sip, 2
        csrr t5, sepc; addi t5, t5, 4; csrw sepc, t5; sret
      .org ${BODY + 2 * random.below(200)}
      body: ${this.many(25 + random.below(25), () => this.compound())}
      j body
      ${routines.join('\n')}`;
  }

  pageEntry(): bigint {
    const { random } = this;
    const flags = random.pick(['rwad', 'rwad', 'rwad', 'rwad', 'rw', 'rwa', 'ra', 'xa', 'w']);
    const user = (this.mode === 0) !== (random.below(12) === 0) ? 'u' : '';
    return random.below(16) === 0 ? 0n : pte(DATA + 4096 * random.below(DATA_PAGES), flags + user);
  }

  private many(count: number, make: () => string): string {
    return Array.from({ length: count }, make).join('\n');
  }

  private address(): number {
    const { random } = this;
    return (
      this.data +
      4096 * random.below(DATA_PAGES) +
      random.pick([0, 4000, 4088, 256, random.below(4096)])
    );
  }

  private named(...kinds: string[]) {
    return this.random.pick(DEFINITIONS.filter(({ meaning }) => kinds.includes(meaning.kind)));
  }

  private simple(): string {
    const { random } = this;
    const [rd, rs1, rs2] = [0, 1, 2].map(() => random.pick(SCRATCH));
    const pointer = random.pick(POINTERS);
    const offset = random.pick([0, 16, 24, -8, random.below(200) - 100, random.below(4096) - 2048]);
    const alu = () => {
      const { name, format } = this.named('alu');
      const amount = random.below(name.endsWith('w') ? 32 : 64);
      const operand =
        format === 'R' ? rs2 : format === 'shift' ? amount : random.below(4096) - 2048;
      return `${name} ${rd}, ${rs1}, ${operand}; ${random.below(2) ? `add s11, s11, ${rd}` : ''}`;
    };
    const access = () => `${this.named('load', 'store').name} ${rd}, ${offset}(${pointer})`;
    // Register-only compressed instructions on a0 to a5, in pairs to keep the handlers' stride.
    const compressed = () =>
      `.half ${0x8001 | (random.below(8) << 10) | ((2 + random.below(6)) << 7) | (random.below(16) << 2)}`;
    const size = random.pick(['w', 'd']);
    return random.pick([
      alu,
      alu,
      alu,
      alu,
      access,
      access,
      access,
      () => `${access()}; ${access()}`,
      () => `li ${rd}, ${random.pick(EDGES)}`,
      () => `${random.pick(['lui', 'auipc'])} ${rd}, ${random.below(1 << 20)}`,
      () => `${compressed()}; ${compressed()}`,
      () => `${this.named('amo').name} ${rd}, ${rs1}, (${pointer})`,
      () =>
        `lr.${size} ${rd}, (${pointer}); ${access()}; sc.${size} ${rs1}, ${rs2}, (${random.pick([pointer, 's0'])})`,
      () => `addi s5, ${pointer}, ${offset}; ld ${rd}, 0(s5); sw ${rs1}, 12(s5)`,
      () => `li s5, ${this.address()}; sh ${rs1}, 0(s5); lw ${rd}, 94(s5)`,
    ])();
  }

  private compound(): string {
    const { random } = this;
    const label = `label${this.labels++}`;
    const [a, b] = [random.pick(SCRATCH), random.pick(SCRATCH)];
    const branch = `${this.named('branch').name} ${a}, ${b}`;
    const simples = () => this.many(1 + random.below(4), () => this.simple());
    const routine = `routine${random.below(3)}`;
    const csr = random.pick([
      'sstatus',
      'sstatus',
      'sscratch',
      'sepc',
      'sip',
      'scause',
      'instret',
      'time',
    ]);
    const { name: csrOperation } = this.named('csr');
    return random.pick([
      simples,
      simples,
      simples,
      () => `${branch}, ${label}; ${simples()}; ${label}:`,
      () =>
        `${branch}, ${label}; ${simples()}; j ${label}_end; ${label}: ${simples()}; ${label}_end:`,
      () =>
        `li s6, ${1 + random.below(20)}; ${label}: ${simples()}; addi s6, s6, -1; blt zero, s6, ${label}`,
      () => {
        this.behind.push(label);
        return `li s6, 4; ${branch}, ${label}_in; ${label}: ${simples()}; ${label}_in: addi s6, s6, -1; blt zero, s6, ${label}`;
      },
      () =>
        `addi s8, s8, 1; andi s5, s8, 7; bnez s5, ${label}; j ${random.pick([...this.behind, label])}; ${label}:`,
      () =>
        random.pick([`call ${routine}`, `jal ra, ${routine}`, `la ra, ${routine}; jalr ra, 1(ra)`]),
      () => this.bulkLoop(label),
      () => this.bulkLoop(label),
      () => `${csrOperation} ${a}, ${csr}, ${csrOperation.endsWith('i') ? random.below(32) : b}`,
      () => `li s5, ${this.pageEntry()}; sd s5, ${8 * random.below(DATA_PAGES)}(s4)`,
      () =>
        `la s5, patch${random.below(3)}; li t0, ${wordOf(`xori a0, a0, ${random.below(99)}`)}; andi t1, s8, 1; slli t1, t1, 20; add t0, t0, t1; sw t0, 0(s5)`,
      () =>
        random.pick([
          'ecall',
          'ebreak',
          'fence',
          'sfence.vma',
          `li s5, ${satpFor(random.pick([ROOT, OTHER_ROOT]))}; csrw satp, s5`,
        ]),
    ])();
  }

  private bulkLoop(label: string): string {
    const { random } = this;
    const [suffix, size] = random.pick(Object.entries(SIZES));
    const stride = random.pick([size, size, -size]);
    const count = 1 + random.below(random.pick([30, 300]));
    const to = this.address();
    const from = random.pick([this.address(), to + random.below(80) - 40]);
    const move = random.below(2)
      ? `l${suffix} a4, 0(a1); addi a1, a1, ${stride}; s${suffix} a4, 0(a0)`
      : `s${suffix} a3, 0(a0)`;
    const test = random.pick([
      `bne a0, a2, ${label}`,
      stride > 0 ? `bltu a0, a2, ${label}` : `bge a0, a2, ${label}`,
      `addiw s6, s6, -1; blt zero, s6, ${label}`,
      `beq a0, a2, ${label}_end; j ${label}; ${label}_end:`,
    ]);
    return `
      li a0, ${to}; li a1, ${from}; li a2, ${to + stride * count}; li s6, ${count}
      ${random.pick(['', 'li a3, -1', 'li a3, 0x0505050505050505', 'li a3, 0x0105050505050505'])}
      ${label}: ${move}; addi a0, a0, ${stride}; ${test}`;
  }
}

/** The same seed gives the same program, memory, harts and schedule. */
export function randomMachine(seed: number, options: Partial<MachineOptions>): Machine {
  const random = new Random(seed);
  const writer = new Writer(random);
  const machine = new Machine({
    ramBytes: RAM_BYTES,
    harts: random.pick([1, 1, 2, 3]),
    quantum: random.pick([100, 2000, 200_000]),
    instructionsPerTick: 10,
    seed,
    ...options,
  });
  const put = (address: number, ...values: bigint[]) =>
    machine.load(address, new Uint8Array(new BigUint64Array(values).buffer));
  machine.load(RAM_BASE, assemble(writer.program(), RAM_BASE).bytes);
  machine.load(
    DATA,
    new Uint8Array(DATA_PAGES * 4096).map(() => random.below(256)),
  );
  const ram = pte(RAM_BASE, writer.mode === 0 ? 'rwxu' : 'rwx');
  put(ROOT, 0n, pte(MIDDLE, ''), ram);
  put(MIDDLE, pte(LEAF, ''));
  put(LEAF, ...Array.from({ length: DATA_PAGES }, () => writer.pageEntry()));
  put(OTHER_ROOT, 0n, pte(OTHER_ROOT + 0x1000, ''), ram);
  put(OTHER_ROOT + 0x1000, pte(OTHER_ROOT + 0x2000, ''));
  put(OTHER_ROOT + 0x2000, ...Array.from({ length: DATA_PAGES }, () => writer.pageEntry()));
  machine.start(RAM_BASE);
  return machine;
}

/** Runs to an instruction count, through stops and idle time, in slices of the lengths given. */
export function runTo(machine: Machine, count: number, slice: () => number = () => Infinity): void {
  while (machine.instructions < count) {
    const result = machine.run(Math.min(slice(), count - machine.instructions));
    if (result === 'poweroff' || (result === 'idle' && machine.nextEventTime() === undefined))
      return;
    if (result === 'idle') machine.skipTo(Infinity);
  }
}
