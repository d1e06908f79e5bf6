import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { explain } from '../../../electron/host/explain/emulator.ts';
import { backtrace, type UnwoundFrame, threadOf } from '../../../emulator/inspect/backtrace.ts';
import { instructions } from '../../../emulator/inspect/code-scan.ts';
import { DebugInfo } from '../../../emulator/inspect/dwarf/debug-info.ts';
import { evaluate, NO_CONTEXT } from '../../../emulator/inspect/dwarf/expression.ts';
import { sourcePath } from '../../../emulator/inspect/dwarf/line-table.ts';
import { parseElf } from '../../../emulator/inspect/elf.ts';
import { GuestMemory, NO_FRAME } from '../../../emulator/inspect/guest-memory.ts';
import {
  dereference,
  elementOf,
  formatValue,
  membersOf,
  readVariable,
  type Value,
} from '../../../emulator/inspect/values.ts';
import { Machine } from '../../../emulator/machine.ts';
import { HAS_GCC } from '../../support/guest.ts';
import { reportMissingGcc } from '../kernel/inspected.ts';
import { buildSpecimen, SPECIMEN } from './specimen.ts';

const FILE = 'src/specimen.c';
const lineOf = (text: string) =>
  readFileSync(SPECIMEN, 'utf8')
    .split('\n')
    .findIndex((line) => line.includes(text)) + 1;

const FLAGS = [
  '-O0 -gdwarf-2 -mno-relax',
  '-O2 -gdwarf-3 -mrelax -ffunction-sections',
  '-O1 -gdwarf-4 -mrelax -fasynchronous-unwind-tables',
  '-O2 -gdwarf-5 -mrelax -ffunction-sections',
  '-O1 -gdwarf-5 -gdwarf64 -mno-relax',
];
const BUILDS = (HAS_GCC ? (['clang', 'gcc'] as const) : (['clang'] as const)).flatMap((compiler) =>
  FLAGS.map((flags) => [compiler, flags] as const),
);

reportMissingGcc();

describe.each(BUILDS)('a program built by %s %s', (compiler, flags) => {
  let file: string;
  let debug: DebugInfo;
  let memory: GuestMemory;
  let frames: UnwoundFrame[] = [];

  beforeAll(() => {
    file = buildSpecimen(compiler, flags);
    const elf = parseElf(readFileSync(file));
    debug = new DebugInfo(elf);
    const machine = new Machine({ ramBytes: 1 << 20, harts: 1, seed: 1, engine: 'interpreter' });
    for (const { physicalAddress, data } of elf.segments) machine.load(physicalAddress, data);
    machine.start(elf.entry);
    memory = new GuestMemory(machine.ram);
    machine.onExecute(elf.symbol('stop')!.address, (hart) => {
      frames = backtrace(debug, memory, threadOf(hart, memory));
      machine.requestStop();
    });
    machine.run(10_000);
  });

  const show = (value: Value) => explain(formatValue(value, memory.through(NO_FRAME)));
  const fields = (value: Value) =>
    Object.fromEntries(membersOf(value).map(({ name, value }) => [name, value]));
  const local = (frame: UnwoundFrame, name: string) =>
    readVariable(
      frame.source.variables().find((each) => each.name === name)!,
      frame,
    );

  it('has a backtrace with its inlined call', () => {
    expect(frames.map((frame) => frame.function)).toEqual(['stop', 'twice', 'outer', 'main']);
    expect(frames.slice(1).map(({ source }) => [source.file, source.line])).toEqual(
      ['// in twice', '// in outer', '// in main'].map((text) => [FILE, lineOf(text)]),
    );
  });

  it('has globals with their types and values', () => {
    const first = readVariable(debug.global('first')!, frames[0]);
    expect(first.address).toBe(debug.elf.symbol('first')!.address);
    expect(first.type.size).toBe(debug.elf.symbol('first')!.size);
    const { next, label, mood, low, middle, grid, act, '': union } = fields(first);
    expect([mood, low, middle, fields(union).whole].map(show)).toEqual([
      'GLUM',
      '5',
      '-9',
      String(0x1122334455667788n),
    ]);
    expect(show(label)).toMatch(/^0x8\w+ "first"$/);
    expect(show(elementOf(elementOf(grid, 1)!, 2)!)).toBe('-6');
    expect(dereference(next, memory.through(NO_FRAME))?.address).toBe(first.address);
    expect([next, label, act].map(({ type }) => type.name)).toEqual([
      'struct node *',
      'const char *',
      'int (*)()',
    ]);
    expect(grid.type.name).toMatch(/^short (int )?\[2\]\[3\]$/);
    expect(debug.global('tally')).toMatchObject({
      unit: FILE,
      type: { name: 'volatile word', size: 8 },
    });
    expect(debug.global('calls')?.function).toBe('outer');
  });

  it("has its callers' locals, in registers, on the stack, in pieces or as constants", () => {
    const [, twice, outer] = frames;
    expect(show(local(twice, 'amount'))).toBe('40');
    expect(['before', 'fixed', 'text', 'calls'].map((name) => show(local(outer, name)))).toEqual([
      '40',
      '-5',
      '"abc"',
      '11',
    ]);
    expect(Object.values(fields(local(outer, 'pair'))).map(show)).toEqual(['41', '42']);
  });

  it('has an address for a line in each call that it was inlined in', () => {
    const line = lineOf('// in twice');
    const { addresses } = debug.addressesOf(FILE, line)!;
    expect(
      addresses.map((address) => debug.framesAt(address).at(-1)?.function?.name).sort(),
    ).toEqual(['main', 'outer']);
    expect(debug.addressesOf(FILE, lineOf('  calls++') - 1)?.line).toBe(lineOf('  calls++'));
    expect(debug.addressesOf(FILE, 1000)).toBeUndefined();
  });

  it.runIf(HAS_GCC)('has the lines that addr2line finds', () => {
    const addresses = debug.elf.symbols
      .filter(({ kind }) => kind === 'function')
      .flatMap(({ address, size }) =>
        [...instructions(debug.elf, address, address + size)].map(([at]) => at),
      );
    const input = addresses.map((address) => address.toString(16)).join('\n');
    const answers = execFileSync('riscv64-unknown-elf-addr2line', ['-e', file], {
      input,
      stdio: 'pipe',
    })
      .toString()
      .trim()
      .split('\n');
    expect(addresses.length).toBeGreaterThan(40);
    expect(addresses.map((address) => debug.lineAt(address)?.line ?? 0)).toEqual(
      answers.map((answer) => Number(/:(\d+)/.exec(answer)?.[1] ?? 0)),
    );
  });
});

it.each([
  ['/home/sara/xv6', 'kernel', 'vm.c', 'kernel/vm.c'],
  ['/home/sara/xv6', '/home/sara/xv6/kernel', 'vm.c', 'kernel/vm.c'],
  ['.', './user', '../kernel/types.h', 'kernel/types.h'],
  ['C:\\درس\\xv6', 'C:\\درس\\xv6\\kernel', 'vm.c', 'kernel/vm.c'],
  ['/home/sara/xv6', '/home/sara/xv6-old', 'vm.c', '/home/sara/xv6-old/vm.c'],
])('names a source built in %s, from %s and %s, as %s', (root, folder, name, expected) => {
  expect(sourcePath(root, folder, name)).toBe(expected);
});

describe('an expression', () => {
  const run = (...bytes: number[]) => evaluate(Uint8Array.from(bytes), NO_CONTEXT);

  it('computes in 64 bits, with signs where the operation has them', () => {
    // -7 / 2, then 1 2 3 rot minus.
    expect(run(0x09, 0xf9, 0x32, 0x1b, 0x9f)).toEqual([
      { kind: 'value', value: 2n ** 64n - 3n, bits: null },
    ]);
    expect(run(0x31, 0x32, 0x33, 0x17, 0x1c, 0x1c)).toEqual([
      { kind: 'memory', address: 4n, bits: null },
    ]);
  });

  it('loses only the piece that depends on a value from the entry to its function', () => {
    expect(run(0xa3, 1, 0x5a, 0x9f, 0x93, 8, 0x59, 0x93, 4)).toEqual([
      { kind: 'missing', bits: 64 },
      { kind: 'register', register: 9, bits: 32 },
    ]);
  });

  it('is refused if it never ends', () => {
    expect(() => run(0x2f, 0xfd, 0xff)).toThrow('never ends');
  });
});
