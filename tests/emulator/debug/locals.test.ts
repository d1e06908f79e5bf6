import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { explain } from '../../../electron/host/explain/emulator.ts';
import { readCode } from '../../../electron/host/machine/build-files.ts';
import {
  buildForDebugging,
  filesToDebug,
} from '../../../electron/host/machine/debugger/debug-build.ts';
import { floatingPointIn } from '../../../electron/host/machine/debugger/floating-point.ts';
import { callFrame, summariseHarts } from '../../../electron/host/machine/debugger/stops.ts';
import type { HaltDetail } from '../../../emulator/debug/halt.ts';
import { Macros, tokensOf } from '../../../emulator/debug/macros.ts';
import { Names } from '../../../emulator/debug/values/names.ts';
import { numberOf } from '../../../emulator/inspect/values.ts';
import { addProgram, editFile } from '../../support/edit-tree.ts';
import { Debugged, smallTree } from './debugged.ts';

const root = smallTree();
const VM = 'kernel/vm.c';
const [RA, A0, A1, A2] = [1, 10, 11, 12];
let run: Debugged;
let prompt: number;

beforeAll(async () => {
  addProgram(root, 'hog', 'sleep(12345);');
  editFile(
    root,
    'kernel/sysproc.c',
    /uint64 sys_sleep\(void\)\n\{/,
    `$&
  if (myproc()->trapframe->a0 == 12345) {
    acquire(&myproc()->lock);
    for (;;) ;
  }`,
  );
  const sources = await readCode(root);
  const files = await filesToDebug(root, sources, []);
  const { products } = await buildForDebugging({ root, toolchain: 'embedded' }, files);
  run = new Debugged(root, products!, {}, { sources });
  run.resume();
  prompt = run.history.now;
  run.script = ['walker'];
  run.resume();
});

test('a debug build has no floating point that the ordinary build works out', async () => {
  const tree = smallTree();
  addProgram(tree, 'folded', 'double share = 2.0 / 3;\nsleep(30 * share);');
  addProgram(tree, 'real', 'double share = getpid();\nsleep(share / 3);');
  const files = new Set(['user/folded.c', 'user/real.c']);
  const { products } = await buildForDebugging({ root: tree, toolchain: 'embedded' }, files);
  expect([...(await floatingPointIn(products!))]).toEqual([['real main', 'user/real.c']]);
  const ordinary = await buildForDebugging({ root: tree, toolchain: 'embedded' }, new Set());
  const isOptimised = (name: string) =>
    readFileSync(products!.programs[name]).equals(readFileSync(ordinary.products!.programs[name]));
  expect(['folded', 'real'].filter(isOptimised)).toEqual(['folded']);
});

// The truth comes from registers at calls and from the page tables, never from debug information.

const word = (address: bigint) =>
  new DataView(run.target.memory.ram.buffer, run.target.memory.ram.byteOffset).getBigUint64(
    Number(address - 0x8000_0000n),
    true,
  );
const frameIn = (entry: bigint) => (entry >> 10n) << 12n;
const entryOf = (table: bigint, va: bigint, level = 2n): bigint => {
  const entry = table + 8n * ((va >> (12n + 9n * level)) & 511n);
  return level === 0n ? entry : entryOf(frameIn(word(entry)), va, level - 1n);
};

function runToAddress(address: number) {
  const unhook = run.debug.triggers.breakAt(address);
  const { reason } = run.resume();
  unhook();
  expect(reason).toBe('breakpoint');
}
const enter = (name: string) => runToAddress(run.target.kernel.elf.symbol(name)!.address);

/** Each local that is shown, with null for one that is said to have no value yet. */
function shownLocals() {
  const locals = new Names(run.target, run.hart, run.stack[0]).locals();
  return Object.fromEntries(
    locals.map(({ name, value }) => [name, value.isUnassigned ? null : (numberOf(value) ?? '?')]),
  );
}

/** Steps through the call that is about to begin, and compares the locals at each of its lines. */
function stepThrough(truthAt: (line: string) => Record<string, bigint | null>) {
  const name = run.stack[0].function;
  const lines: string[] = [];
  for (run.step('over'); run.stack[0].function === name; run.step('over')) {
    const line = run.place.slice(`${name}: `.length);
    const [shown, truth] = [shownLocals(), { ...truthAt(line) }];
    // Several paths meet at the closing brace, so there a local without a value is only marked.
    const names = new Names(run.target, run.hart, run.stack[0]);
    const doubtful = Object.keys(shown).filter(
      (each) => shown[each] !== null && names.isDoubtful(each),
    );
    expect(doubtful).toEqual(line === '}' && name === 'uvmunshare' ? ['pte', 'flags', 'copy'] : []);
    for (const each of doubtful) truth[each] ??= shown[each] as bigint;
    expect(shown, `${lines.length}: ${line}`).toEqual(truth);
    lines.push(line);
    if (line.startsWith('usertrapret')) break;
  }
  return lines.join('\n');
}

test('the files to debug are the changed ones of the kernel, and those with a breakpoint', async () => {
  const breakpoints = ['kernel/pipe.c', 'kernel/string.c', 'kernel/spinlock.c', 'user/ulib.c'];
  const sources = await readCode(root);
  const files = await filesToDebug(
    root,
    sources,
    breakpoints.map((file) => ({ file })),
  );
  expect([...files].sort()).toEqual([
    ...['kalloc', 'pipe', 'sysproc', 'trap', 'vm'].map((name) => `kernel/${name}.c`),
    'user/ulib.c',
  ]);
});

test('at every line of uvmcopy, each local has its true value or none', () => {
  run.goTo(prompt);
  enter('uvmcopy');
  const [parent, child, size] = [A0, A1, A2].map((index) => run.hart.register(index));
  let [va, pte, pa]: (bigint | null)[] = [null, null, null];
  let previous = '';
  const lines = stepThrough((line) => {
    if (previous.startsWith('for')) va = va === null ? 0n : va + 4096n;
    if (previous.startsWith('pte_t *pte')) pte = entryOf(parent, va!);
    if (previous.startsWith('uint64 pa')) pa = frameIn(word(pte!));
    if (line.startsWith('pte_t *pte')) [pte, pa] = [null, null];
    const inLoop = !/^(uint64 va|for|return)/.test(line) && va! < size;
    previous = line;
    return { parent, child, size, va, ...(inLoop ? { pte, pa } : {}) };
  });
  expect(lines.match(/kref_increment/g)).toHaveLength(Number(size / 4096n));
  expect(lines).toMatch(/\*pte = \(\*pte & ~PTE_W\)[^]*return 0/);
});

test('at every line of the fault handler too, whether it copies the page or keeps it', () => {
  run.goTo(prompt);
  const paths = new Set<string>();
  while (paths.size < 2) {
    enter('uvmunshare');
    const start = run.history.now;
    const [pagetable, va, back] = [A0, A1, RA].map((index) => run.hart.register(index));
    const pte = entryOf(pagetable, va);
    const [frame, flags] = [frameIn(word(pte)), (word(pte) & 0x2ffn) | 4n];
    run.step('out', { by: 'instruction' });
    expect(run.hart.pc).toBe(back);
    const values = { frame, pte, flags, copy: frameIn(word(pte)) };

    run.debug.goTo(start, { hart: run.hart.id });
    run.finish();
    const truth = { pagetable, va, frame: null, pte: null, flags: null, copy: null };
    let previous = '';
    const lines = stepThrough((line) => {
      const assigned = /^\w+ \*?(\w+) =/.exec(previous)?.[1];
      if (assigned) truth[assigned] = values[assigned];
      previous = line;
      return truth;
    });
    paths.add(/\*pte = PA2PTE\((\w+)\) \| flags/.exec(lines)![1]);
  }
  expect([...paths].sort()).toEqual(['copy', 'frame']);
});

test('and at every line of usertrap', () => {
  run.goTo(prompt);
  run.debug.triggers.setStopOn({ cowFault: true, panic: false, finding: false });
  run.resume();
  run.debug.triggers.setStopOn({ cowFault: false, panic: false, finding: false });
  const { id } = run.hart;
  do enter('usertrap');
  while (run.hart.id !== id);
  const values = { p: BigInt(run.target.processOn(run.hart)!.address), cause: 15n, interrupt: 0n };
  const truth = { p: null, cause: null, interrupt: null };
  let previous = '';
  const lines = stepThrough((line) => {
    const assigned = /^\w+ (?:\w+ )?\*?(\w+) =/.exec(previous)?.[1];
    if (assigned) truth[assigned] = values[assigned];
    previous = line;
    return truth;
  });
  expect(lines).toMatch(/uvmunshare[^]*usertrapret/);
});

test('expressions know macros, enumerators and the functions that read the hart', () => {
  run.goTo(prompt);
  run.runTo(VM, 'void *copy = kalloc');
  expect(run.stack.slice(0, 2).map((call) => callFrame(call).optimised)).toEqual([false, false]);
  const expected = {
    '*pte & PTE_COW': '256',
    'PTE2PA(*pte) == (uint64)frame': '1',
    'PGROUNDDOWN(va) == PGROUNDDOWN(r_stval())': '1',
    'PX(1 + 1, MAXVA - 1)': '255',
    'myproc()->name': '"sh"',
    'myproc()->state == RUNNING && myproc()->pagetable == pagetable': '1',
    'mycpu()->proc == myproc() && mycpu() - cpus == cpuid()': '1',
    'NELEM(proc) == NPROC': '1',
    SLEEPING: 'SLEEPING',
    copy: '<no value yet>',
  };
  expect(Object.fromEntries(Object.keys(expected).map((each) => [each, run.print(each)]))).toEqual(
    expected,
  );
  expect(() => run.print('copy == 0')).toThrow('no value yet');
  expect(() => run.print('PTE2PA(1, 2)')).toThrow('PTE2PA takes 1 argument');
  run.runTo('kernel/exec.c', 'namei(');
  expect(callFrame(run.stack[0]).optimised).toBe(true);
});

test('a macro is never guessed, and cannot expand without end', () => {
  const doubling = Array.from({ length: 40 }, (_, n) => `#define D${n} D${n + 1} D${n + 1}`);
  const macros = new Macros(
    new Map([
      ['kernel/a.h', '#ifdef X\n#define N 1\n#else\n#define N 2\n#endif\n#define SIDE 1 // k'],
      ['user/a.h', '#define SIDE \\\r\n 2 /* u */\n/*\n#define GONE 1\n*/\n#define SELF SELF + 1'],
      ['user/b.c', `#define JOIN(a, b) a##b\n#define N 3\n${doubling.join('\n')}`],
    ]),
  );
  const expand = (text: string, file: string) =>
    macros.expand(tokensOf(text), file, () => false).join(' ');
  expect(expand('JOIN(SI, DE) N GONE SELF p->N', 'user/b.c')).toBe('2 3 GONE SELF + 1 p -> N');
  expect(expand('SIDE JOIN', 'kernel/a.c')).toBe('1 JOIN');
  expect(() => expand('N', 'kernel/a.c')).toThrow('macroAmbiguous');
  expect(() => expand('D0', 'user/b.c')).toThrow('macroTooLarge');
});

test('a breakpoint stops only where its condition holds, in both directions', () => {
  const text = readFileSync(path.join(root, VM), 'utf8');
  const line = text.slice(0, text.indexOf('kref_increment((void')).split('\n').length;
  const stopIf = (condition: string) =>
    run.debug.triggers.setBreakpoints([{ file: VM, line, process: null, condition }]);
  run.goTo(prompt);
  stopIf('va == 2 * PGSIZE && myproc()->pid == 3');
  const { at } = run.resume();
  expect([run.print('va'), run.pid]).toEqual(['8192', 3]);
  run.goTo(run.history.present);
  run.debug.continueBackwards();
  expect(run.finish()).toMatchObject({ reason: 'breakpoint', at });

  run.goTo(prompt);
  stopIf('vaa == 0');
  expect(explain(run.resume().detail as HaltDetail)).toMatch(/vaa == 0.*no variable vaa/);
  run.debug.triggers.setBreakpoints([]);
});

test('a hart that spins on a lock says which, and who holds it', () => {
  const spinning = () => summariseHarts(run.target, run.debug.halt).map((each) => each.spinning);
  run.model.locks.deadlocked.listen(() => undefined);
  run.goTo(run.history.present);
  expect(spinning()).toEqual([null, null, null]);
  run.debug.input(Buffer.from('hog\n'));
  run.runTo('kernel/sysproc.c', 'for (;;) ;');
  const holder = run.hart.id;
  run.debug.resume();
  for (let slice = 0; slice < 20; slice++)
    if (run.debug.run(200_000) === 'idle') run.debug.skipTo(run.debug.nextEventTime()!);
  run.debug.pause();
  const waiting = { lock: expect.stringMatching(/^proc\[\d+\]\.lock$/), holder };
  expect(spinning()).toEqual([0, 1, 2].map((hart) => (hart === holder ? null : waiting)));
});
