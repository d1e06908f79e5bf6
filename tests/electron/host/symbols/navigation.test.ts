import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { outlineOf } from '../../../../electron/host/symbols/outline.ts';
import { Resolver } from '../../../../electron/host/symbols/resolver.ts';
import type { SearchMatch } from '../../../../electron/protocol/workspace.ts';
import { editFile } from '../../../support/edit-tree.ts';
import { startLab } from '../../../support/lab.ts';
import { scratchTree } from '../../../support/scratch.ts';
import { EditedTree } from './edited-tree.ts';

const root = scratchTree('solution');
const tree = new EditedTree(root);
const read = (file: string) => readFileSync(path.join(root, file), 'utf8');
const shown = (matches: SearchMatch[]) =>
  matches.map(({ path: file, preview }) => `${file}: ${preview.trim()}`);

/** The location of the `|` in some text of a file. */
function cursor(file: string, marked: string, text?: string) {
  const source = text ?? read(file);
  const start = source.indexOf(marked.replace('|', ''));
  if (start < 0) throw new Error(`${file} does not contain ${marked}`);
  const lines = source.slice(0, start + marked.indexOf('|')).split('\n');
  return { path: file, line: lines.length, column: lines.at(-1)!.length + 1, text };
}

test.each([
  ['kernel/vm.c', 'copy = |kalloc()', 'kernel/kalloc.c: void *kalloc(void)'],
  ['kernel/vm.c', '|memmove(copy', 'kernel/string.c: void *memmove('],
  ['kernel/vm.c', '& |PTE_COW', 'kernel/riscv.h: #define PTE_COW'],
  ['kernel/vm.c', 'copyout(|pagetable_t', 'kernel/riscv.h: typedef'],
  ['kernel/vm.c', '|dstva += chunk', 'kernel/vm.c: int copyout('],
  [
    'kernel/vm.c',
    'srcva += |chunk',
    'kernel/vm.c: uint64 chunk = MIN(length, bytes_left_in_page(srcva))',
  ],
  ['kernel/vm.c', '#include "|riscv.h"', 'kernel/riscv.h: '],
  ['kernel/kalloc.c', 'struct |spinlock lock', 'kernel/spinlock.h: struct spinlock {'],
  ['kernel/kalloc.c', '(uint64)|end', 'kernel/kernel.ld: '],
  ['kernel/trap.c', 'p->trapframe->|epc', 'kernel/proc.h: '],
  ['kernel/trap.c', '(uint64)|kernelvec', 'kernel/kernelvec.S: kernelvec:'],
  ['kernel/proc.c', '= |RUNNABLE', 'kernel/proc.h: '],
  ['kernel/defs.h', '|kfree(', 'kernel/kalloc.c: void kfree('],
  ['kernel/kernelvec.S', 'call    |kerneltrap', 'kernel/trap.c: void kerneltrap('],
  ['user/cowtest.c', '|printf("cowtest', 'user/printf.c: void printf('],
  ['user/cowtest.c', '|exit(1)', 'user/usys.pl: '],
])('in %s, %s is defined in %s', async (file, marked, expected) => {
  expect(shown(await tree.ask('definition', cursor(file, marked)))).toEqual([
    expect.stringContaining(expected),
  ]);
});

const DRAFT = `#include "types.h"
#define TWICE(size) ((size) * 2)
struct left { int size; };
typedef struct { int size; struct left *inner; } right_t;
static int size;
right_t *make(void);
int measure(struct left *a, right_t b[]) {
  // size, in a comment, and "size" are no references
  for (int size = 0; size < 3; size++)
    if (a) a->size += size; else b[size].size = 1;
  if (size) goto size;
  { char *size = "size"; use(size, make()->inner->size); }
size:
  return ((struct left *)b)->size + size;
`;

test.each([
  ['((|size) * 2', 2],
  ['; |size < 3', 9],
  ['a->|size', 3],
  ['b[|size]', 9],
  ['].|size', 4],
  ['if (|size)', 5],
  ['goto |size', 13],
  ['use(|size', 12],
  ['inner->|size', 3],
  ['b)->|size', 3],
  ['+ size|;', 5],
  ['// |size', undefined],
  ['|return', undefined],
])('in unsaved, unfinished text, %s is defined on line %s', async (marked, line) => {
  const found = await tree.ask('definition', cursor('kernel/draft.c', marked, DRAFT));
  expect(found.map((each) => each.line)).toEqual(line ? [line] : []);
});

test('references are those of the same declaration, across the tree', async () => {
  const lines = async (marked: string) =>
    (await tree.ask('references', cursor('kernel/draft.c', marked, DRAFT))).map(({ line }) => line);
  expect(await lines('static int |size')).toEqual([5, 11, 14]);
  expect(await lines('left { int |size')).toEqual([3, 10, 12, 14]);

  const printf = await tree.ask('references', cursor('kernel/trap.c', '|printf("no driver'));
  expect(printf.map((each) => each.path)).toEqual(
    expect.arrayContaining(['kernel/defs.h', 'kernel/printf.c', 'kernel/main.c']),
  );
  expect(printf.filter((each) => !each.path.startsWith('kernel/'))).toEqual([]);
  const locks = shown(await tree.ask('references', cursor('kernel/kalloc.c', '&kref.|lock')));
  expect(locks.filter((each) => !each.includes('kref.lock'))).toEqual([
    'kernel/kalloc.c: struct spinlock lock;',
  ]);
});

test('the lab answers with no build, and follows changes on disk', async () => {
  const { client } = await startLab();
  await client.request('workspace.open', { path: root });
  const query = cursor('kernel/vm.c', 'copy = |kalloc()');
  const [before] = await client.request('symbols.definition', query);
  editFile(root, 'kernel/kalloc.c', /^/, '\n\n');
  expect(await client.request('symbols.definition', query)).toEqual([
    { ...before, line: before.line + 2 },
  ]);
});

test('no half-typed text makes it throw or hang', () => {
  const piece = fc.constantFrom(
    ...'struct enum int for if else a b * ( ) [ ] { } ; , . -> = : # define \n " /* case'.split(
      ' ',
    ),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 60, size: 'max' }), (pieces) => {
      const outline = outlineOf('a.c', pieces.join(' '));
      const resolver = new Resolver(new Map([['a.c', outline]]));
      outline.tokens.forEach(({ text }, at) => {
        for (const { declaration } of resolver.resolve('a.c', at))
          expect(declaration.name.text).toBe(text);
      });
    }),
    { seed: 6, numRuns: 1000 },
  );
  for (const opener of ['{', 'struct a {', 'for (;;) ', 'int f('])
    expect(
      outlineOf('a.c', `int main() { ${opener.repeat(20_000)}`).declarations.map(
        ({ name }) => name.text,
      ),
    ).toContain('main');
});
