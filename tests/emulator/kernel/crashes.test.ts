import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { Crash } from '../../../electron/protocol/machine.ts';
import type { BuildProducts } from '../../../electron/host/toolchain/core/types.ts';
import { backtrace, stackFrame, threadOf } from '../../../emulator/inspect/backtrace.ts';
import { DebugInfo } from '../../../emulator/inspect/dwarf/debug-info.ts';
import type { ElfFile } from '../../../emulator/inspect/elf.ts';
import { editFile } from '../../support/edit-tree.ts';
import { buildGuest, TOOLCHAINS } from '../../support/guest.ts';
import { scratchTree } from '../../support/scratch.ts';
import { inspected, reportMissingGcc } from './inspected.ts';

/** `kill N` makes the kernel misbehave in way N. The ways to go wrong at boot are set from outside. */
const MISTAKES = `
volatile int sink, boot_mistake = -1;
static inline __attribute__((always_inline)) void poke(volatile int *place)
{
  *place = 1; // the store
}
__attribute__((noinline)) int descend(int depth)
{
  volatile char room[200];
  room[0] = depth;
  return depth < 1000 ? descend(depth + 1) + room[0] : 0;
}
__attribute__((noinline)) void misbehave(int way)
{
  if (way == 101)
    panic("on purpose"); // the panic
  if (way == 102)
    poke((int *)(uint64)(sink + 0x40)); // the inlined call
  if (way == 103)
    ((void (*)(void))(uint64)(sink + 0x1000))(); // the jump
  if (way == 104)
    sink = descend(0);
  if (way == 105)
    asm volatile("unimp"); // the illegal instruction
  while (way == 106 && !sink) continue; // the loop
  sink = 0;
}
`;

reportMissingGcc();

describe.each(TOOLCHAINS)('a kernel built by the %s toolchain', (toolchain) => {
  const root = scratchTree('starter');
  let products: BuildProducts;
  beforeAll(async () => {
    editFile(root, 'kernel/memlayout.h', '128*1024*1024', '16*1024*1024');
    editFile(root, 'kernel/sysproc.c', 'uint64 sys_kill(void)', `${MISTAKES}\n$&`);
    editFile(
      root,
      'kernel/sysproc.c',
      'return kill(victim);',
      'misbehave(victim); // the call\n$&',
    );
    const call =
      'extern void misbehave(int); extern volatile int boot_mistake;\nmisbehave(boot_mistake); // at boot\n$&';
    editFile(root, 'kernel/main.c', 'kinit();', call);
    products = await buildGuest(root, toolchain);
  });

  function at(name: string, file: string, text: string) {
    const lines = readFileSync(path.join(root, 'kernel', file), 'utf8').split('\n');
    return {
      function: name,
      file: `kernel/${file}`,
      line: lines.findIndex((line) => line.includes(text)) + 1,
    };
  }

  function crashOf(way: number, harts = 3) {
    const { guest, crashes } = inspected(products, { harts });
    guest.boot().type(`kill ${way}\n`);
    guest.runUntil(() => crashes.length > 0);
    guest.machine.run(1_000_000);
    expect(crashes).toHaveLength(1);
    Crash.parse(crashes[0]);
    return crashes[0];
  }

  it.each([1, 3])(
    'reports a panic once its message is out, from the line that called it, on %i harts',
    (harts) => {
      const crash = crashOf(101, harts);
      expect(crash).toMatchObject({ message: 'panic: on purpose', cause: null });
      expect(crash.output).toContain('panic: on purpose\n');
      expect(crash.backtrace.slice(0, 2)).toMatchObject([
        at('misbehave', 'sysproc.c', '// the panic'),
        at('sys_kill', 'sysproc.c', '// the call'),
      ]);
      expect(crash.backtrace.at(-1)).toMatchObject({ function: 'usertrap', file: 'kernel/trap.c' });
    },
  );

  it.each([1, 3])(
    'starts the backtrace of a trap at the faulting line, inlined calls included, on %i harts',
    (harts) => {
      const crash = crashOf(102, harts);
      expect(crash).toMatchObject({
        message: 'panic: kerneltrap',
        cause: 'store page fault at 0x40',
      });
      expect(crash.backtrace.slice(0, 3)).toMatchObject([
        at('poke', 'sysproc.c', '// the store'),
        at('misbehave', 'sysproc.c', '// the inlined call'),
        at('sys_kill', 'sysproc.c', '// the call'),
      ]);
    },
  );

  it('finds who called an invalid function pointer', () => {
    const crash = crashOf(103);
    expect(crash.cause).toBe('instruction page fault at 0x1000');
    expect(crash.backtrace.slice(0, 2)).toMatchObject([
      { address: '0x1000', function: null, file: null },
      at('misbehave', 'sysproc.c', '// the jump'),
    ]);
  });

  it('names a stack overflow, and the function that recursed', () => {
    const crash = crashOf(104);
    expect(crash.cause).toMatch(/^store page fault at .*stack has overflowed$/);
    expect(crash.backtrace.filter((frame) => frame.function === 'descend').length).toBeGreaterThan(
      10,
    );
    expect(crash.backtrace.at(-1)?.function).toBe('usertrap');
  });

  it('reports a trap from before there is a handler', () => {
    const { guest, crashes } = inspected(products);
    guest.machine.load(guest.kernel.symbol('boot_mistake')!.address, Uint8Array.of(105, 0, 0, 0));
    guest.runUntil(() => crashes.length > 0);
    expect(crashes).toMatchObject([
      {
        message: 'The kernel traps forever: stvec does not point to a handler yet.',
        cause: 'illegal instruction',
        hart: 0,
      },
    ]);
    expect(crashes[0].backtrace.slice(0, 2)).toMatchObject([
      at('misbehave', 'sysproc.c', '// the illegal instruction'),
      at('init_shared', 'main.c', '// at boot'),
    ]);
    expect(crashes[0].backtrace.at(-1)?.function).toBe('main');
  });

  it.each([
    ['call-frame information', (elf: ElfFile) => elf],
    [
      'frame pointers',
      (elf: ElfFile) => ({
        ...elf,
        section: (name: string) => (name.endsWith('_frame') ? undefined : elf.section(name)),
      }),
    ],
  ])('unwinds through kernelvec to the interrupted line by %s', (_, alter) => {
    const { guest, model } = inspected(products, { harts: 1 });
    const debug = new DebugInfo(alter(guest.kernel));
    guest.boot().type('kill 106\n');
    let frames: ReturnType<typeof stackFrame>[] = [];
    guest.machine.onExecute(guest.kernel.symbol('sched')!.address, (hart) => {
      const found = backtrace(debug, model.memory, threadOf(hart, model.memory));
      if (found.some((frame) => frame.function === 'misbehave')) frames = found.map(stackFrame);
    });
    guest.runUntil(() => frames.length > 0, 1_000_000_000);
    expect(frames.slice(0, 6)).toMatchObject([
      { function: 'sched' },
      { function: 'yield' },
      { function: 'kerneltrap' },
      { function: 'kernelvec' },
      at('misbehave', 'sysproc.c', '// the loop'),
      at('sys_kill', 'sysproc.c', '// the call'),
    ]);
  });
});
