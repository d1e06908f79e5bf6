import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { formatText } from '../../../../electron/host/symbols/format/format-text.ts';
import { inferStyle } from '../../../../electron/host/symbols/format/style.ts';
import { scratchFolder, scratchTree } from '../../../support/scratch.ts';
import { EditedTree } from './edited-tree.ts';

const tree = new EditedTree(scratchTree('solution'));
const [VM, PROC] = ['kernel/vm.c', 'kernel/proc.h'];
afterEach(() => tree.texts.clear());

const inUnshare = (code: string) => tree.edit(VM, '  void *copy = kalloc();', `${code}\n$&`);

test('errors in unsaved text come with their place and the fixes that Clang suggests', async () => {
  expect(await tree.problems(VM)).toEqual([]);
  inUnshare('  /* شمارنده */ flags = pagetabel[0]');
  const problems = await tree.problems(VM);
  const { line, column } = tree.at(VM, '|pagetabel');
  expect(problems[0]).toMatchObject({ file: VM, line, column, severity: 'error' });
  expect(problems.flatMap(({ fixes }) => fixes!.map(({ title }) => title))).toEqual([
    'Change pagetabel to pagetable',
    'Insert ;',
  ]);
  await tree.apply(problems.flatMap(({ fixes }) => fixes![0].edits));
  expect(tree.read(VM)).toContain('/* شمارنده */ flags = pagetable[0];\n');
});

test('a misspelt member is offered the similar members of its own structure', async () => {
  tree.edit(
    'kernel/kalloc.c',
    /$/,
    'void *f(struct run *r) { return r->nxet ? kmem.frelist :\nkmem.nxet; }\n',
  );
  const problems = await tree.problems('kernel/kalloc.c');
  expect(problems.map(({ fixes }) => fixes!.map(({ title }) => title))).toEqual([
    ['Change nxet to next'],
    ['Change frelist to freelist'],
    [],
  ]);
});

test.each([
  ['int main(void)\n{\n  return 0;\n', 2, "expected '}'"],
  ['int a;\nint b =\n\n', 2, 'expected expression'],
])('in %j, the error that comes after the end is on line %i', async (text, line, message) => {
  tree.texts.set('user/echo.c', text);
  expect((await tree.problems('user/echo.c'))[0]).toMatchObject({
    file: 'user/echo.c',
    line,
    message,
  });
});

test("a header is read after those that it relies on, and with the Makefile's flags", async () => {
  tree.texts.set(
    'kernel/extra.h',
    'struct extra { pagetable_t table; };\n#ifndef EXTRA\n#error no flag\n#endif\n',
  );
  tree.edit(VM, '#include "defs.h"', '$&\n#include "extra.h"');
  expect(await tree.problems('kernel/extra.h')).toMatchObject([{ line: 3, message: 'no flag' }]);
  tree.edit('Makefile', 'CFLAGS += -O', '$& -D$(WANTED)');
  tree.make = ['WANTED=EXTRA'];
  expect(await tree.problems('kernel/extra.h')).toEqual([]);
  expect(await tree.ask('problems', { path: 'mkfs/mkfs.c' })).toEqual({
    problems: [],
    compiled: false,
  });
});

test('as in a build, Clang reads no file outside the tree', async () => {
  const outside = path.join(scratchFolder(), 'outside.h');
  writeFileSync(outside, '#error it was read\n');
  inUnshare(`#include "${outside}"`);
  expect(await tree.problems(VM)).toMatchObject([
    { message: expect.stringContaining('not found') },
  ]);
  const query = { path: '../outside.c', text: 'int x = ;' };
  expect(await tree.ask('problems', query)).toEqual({ problems: [], compiled: false });
});

async function complete(file: string, marked: string) {
  const found = await tree.ask('complete', tree.at(file, marked));
  return Object.fromEntries(found.map((each) => [each.name, each]));
}

test('completion knows members through calls, and in a header that is not saved', async () => {
  tree.edit(PROC, /struct proc \{/, '$&\n  int tickets; // its share of the lottery');
  tree.edit(VM, '#include "defs.h"', '$&\n#include "proc.h"');
  inUnshare('  /* پردازه */ myproc()->ti');
  const members = await complete(VM, '()->|ti');
  expect(members.tickets).toMatchObject({
    kind: 'member',
    detail: 'int',
    comment: 'its share of the lottery',
  });
  expect([members.pagetable.detail, members.kalloc]).toEqual(['pagetable_t', undefined]);
});

test('completion knows locals, functions, macros and headers, declared here or not', async () => {
  tree.edit('kernel/kalloc.c', /$/, '\n// Counts.\nint kcount(int from) { return from; }\n');
  inUnshare('  fl');
  const names = await complete(VM, '  |fl\n');
  expect(names).toMatchObject({
    flags: { kind: 'variable', detail: 'uint64 flags', rank: 0 },
    kfree: { kind: 'function', detail: 'void kfree(void *pa)', rank: 1 },
    PTE_COW: { kind: 'macro', rank: 1 },
    kcount: { comment: 'Counts.', rank: 2 },
    O_RDONLY: { rank: 2 },
    else: { kind: 'keyword' },
  });
  expect([names.copy, names.malloc, names.__riscv]).toEqual([undefined, undefined, undefined]);
  expect(await complete(VM, '#include "|defs.h"')).toHaveProperty(['proc.h']);
  expect(await complete('user/cat.c', '#include "|')).toHaveProperty(['kernel/fcntl.h']);
});

test.each([
  [
    VM,
    '|uvmunshare(pagetable, va) <',
    'int uvmunshare(pagetable_t pagetable, uint64 va)',
    /^Makes the copy-on-write[^]*is short\.$/,
  ],
  [VM, 'PA2PTE(|copy)', 'void *copy', /^$/],
  [VM, '& |PTE_COW', expect.stringMatching(/^#define PTE_COW \(1L << 8\)$/), /./],
  ['kernel/trap.c', 'p->|pid', 'int pid', /^/],
  [
    'kernel/kalloc.c',
    'struct |spinlock lock',
    expect.stringMatching(/^struct spinlock \{\n[^]*\};$/),
    /./,
  ],
  ['user/cowtest.c', '|fork()', 'int fork(void)', /^the child's pid/],
])(
  'in %s, the hover of %s has its declaration and comment',
  async (file, marked, code, comment) => {
    expect(await tree.ask('hover', tree.at(file, marked))).toMatchObject({
      code,
      comment: expect.stringMatching(comment),
    });
  },
);

test.each([
  ['mappages(pagetable, walk(a, b[1], c), (|', 'uint64 size'],
  ['mappages(pagetable, walk(a, |', 'uint64 va'],
  ['printf("a, b", 1, 2, |', '...'],
  ['PX(0, |', 'va'],
  ['kfree(frame); if (|', undefined],
])('signature help in %s marks %s', async (marked, parameter) => {
  inUnshare(marked.replace('|', '@'));
  const found = await tree.ask('signature', tree.at(VM, '|@'));
  expect(found?.code.slice(...found.parameters[found.active])).toBe(parameter);
});

test('symbols are listed for a file in order, and for the tree without prototypes', async () => {
  const own = await tree.ask('list', { path: VM });
  expect(own.map(({ name }) => name).join()).toMatch(/uvmcopy,uvmunshare,uvmclear/);
  const all = await tree.ask('list', {});
  expect(all.filter(({ name }) => name === 'kalloc')).toMatchObject([
    { path: 'kernel/kalloc.c', kind: 'function' },
  ]);
});

const rename = (file: string, marked: string, name: string) =>
  tree.ask('rename', { ...tree.at(file, marked), name });

test('rename changes one symbol everywhere, and no other of that name', async () => {
  const changed = await tree.apply(await rename(VM, '|memmove(copy', 'move_bytes'));
  expect(changed).toContainEqual(expect.stringMatching(/^kernel\/defs\.h: void \*move_bytes\(/));
  expect(changed.filter((line) => line.startsWith('user/'))).toEqual([]);
  await tree.apply(await rename(PROC, 'int |pid', 'id'));
  for (const file of ['kernel/proc.c', 'kernel/string.c', 'kernel/sleeplock.c'])
    expect(await tree.problems(file)).toEqual([]);
  expect(tree.read('kernel/sleeplock.c')).toMatch(/int pid = myproc\(\)->id;[^]*lock->pid = pid;/);
});

test.each([
  ['void *|copy', 'flags', /flags is already used, at kernel\/vm\.c:\d+/],
  ['void *|copy', 'kfree', /kfree is already used/],
  ['void *|copy', 'PGSIZE', /PGSIZE is already used/],
  ['int |uvmunshare', 'kfree', /kfree is already used/],
  ['void *|copy', 'int', /cannot be a name/],
  ['void *|copy', 'کپی', /cannot be a name/],
  ['|return 0', 'x', /nothing here to rename/],
])('renaming %s to %s is refused', async (marked, name, cause) => {
  await expect(rename(VM, marked, name)).rejects.toThrow(cause);
});

test('rename is refused where a use might mean something else', async () => {
  tree.edit(VM, /$/, '\n#define OWNER(x) ((x)->pid)\n');
  await expect(rename(PROC, 'int |pid', 'id')).rejects.toThrow(
    /cannot tell which pid is meant at kernel\/vm\.c/,
  );
});

const MESSY =
  'int  sum(int*a,int n){\nint s=0;\nfor (int i=0;i<n;i++) {\ns+=a[i];\n}\nreturn s;\n}\n';

test("format follows the tree's other files, and leaves one that follows them alone", async () => {
  tree.texts.set('kernel/sum.c', MESSY);
  expect(await tree.ask('format', { path: 'kernel/sum.c' })).toBe(
    'int sum(int *a, int n)\n{\n  int s = 0;\n  for (int i = 0; i < n; i++) {\n    s += a[i];\n  }\n  return s;\n}\n',
  );
  const style = inferStyle([tree.read('kernel/proc.c')]);
  for (const file of [VM, PROC, 'kernel/riscv.h', 'kernel/proc.c']) {
    const text = tree.read(file);
    expect(formatText({ text, style, isStated: false })).toBe(text);
  }
});

test('format can put the type on its own line, keep columns, and change only some lines', () => {
  const style = inferStyle(['void\nspin(int n)\n{\n    while(n){\n        n--;\n    }\n}\n']);
  const columns = 'void        one(int);\nstruct a*   two(char*);\n';
  expect(formatText({ text: columns + MESSY, style, isStated: false })).toBe(
    `${columns}int\nsum(int *a, int n)\n{\n    int s = 0;\n    for(int i = 0; i < n; i++){\n        s += a[i];\n    }\n    return s;\n}\n`,
  );
  expect(formatText({ text: 'int a=1;\nint b=2;\n', style, isStated: false, lines: [2, 2] })).toBe(
    'int a=1;\nint b = 2;\n',
  );
});

test("a tree's own .clang-format decides, and a mistake in it is named", async () => {
  const stated = path.join(tree.root, '.clang-format');
  const query = { path: 'kernel/sum.c', text: MESSY };
  writeFileSync(stated, '# Ours.\r\nBasedOnStyle: LLVM\r\nIndentWidth: 5\r\n');
  expect(await tree.ask('format', query)).toContain('int n) {\n     int s');
  writeFileSync(stated, 'IndentWidth: wide\n');
  await expect(tree.ask('format', query)).rejects.toThrow('mistake in .clang-format');
});
