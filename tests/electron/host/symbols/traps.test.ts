import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { inOwnFiles } from '../../../../electron/host/symbols/generated-files.ts';
import { buildTree } from '../../../../electron/host/toolchain/build-tree.ts';
import { editFile } from '../../../support/edit-tree.ts';
import { scratchTree } from '../../../support/scratch.ts';
import { EditedTree } from './edited-tree.ts';

const tree = new EditedTree(scratchTree());
afterEach(() => {
  tree.texts.clear();
  tree.hints = undefined;
});

const [NUMBERS, TABLE, HANDLERS] = ['syscall.h', 'syscall.c', 'sysproc.c'].map(
  (name) => `kernel/${name}`,
);
const [STUBS, PROTOTYPES, DEFS] = ['user/usys.pl', 'user/user.h', 'kernel/defs.h'];
const append = (file: string, text: string) => tree.edit(file, /$/, `${text}\n`);
const callFromKernel = (code: string) =>
  append(HANDLERS, `int probe(void)\n{\n  return ${code};\n}`);

test('an untouched tree has no problem in any of the five places', async () => {
  for (const file of [NUMBERS, TABLE, HANDLERS, STUBS, PROTOTYPES])
    expect(await tree.problems(file)).toEqual([]);
});

const WHOLE_CALL = [
  `${NUMBERS}: #define SYS_hello 23`,
  `${TABLE}: uint64 sys_hello(void);`,
  `${TABLE}:   [SYS_hello] = sys_hello,`,
  `${HANDLERS}: uint64 sys_hello(void)`,
  `${STUBS}: entry("hello");`,
  `${PROTOTYPES}: int hello(void);`,
];

test.each([
  [NUMBERS, /$/, '#define SYS_hello 23\n'],
  [TABLE, '  [SYS_exec] = sys_exec,\n', '$&  [SYS_hello] = sys_hello,\n'],
  [HANDLERS, /$/, 'uint64 sys_hello(void)\n{\n  return 1;\n}\n'],
  [STUBS, /$/, 'entry("hello");\n'],
  [PROTOTYPES, /$/, 'int hello(void);\n'],
])('a system call that is begun in %s is finished by one fix', async (file, from, to) => {
  tree.edit(file, from, to);
  const added = await tree.fix(file);
  expect(added.filter((line) => line.includes('hello'))).toEqual(
    WHOLE_CALL.filter(
      (line) => !to.includes(line.slice(file.length + 2)) || !line.startsWith(file),
    ),
  );
  expect(await tree.problems(TABLE)).toEqual([]);
});

test('a program that calls a new system call is offered it, and its place in UPROGS', async () => {
  tree.texts.set(
    'user/greet.c',
    '#include "user/user.h"\nint main(void)\n{\n  int n;\n  return zap("a", &n, 1 + (2));\n}\n',
  );
  const [call, program] = await tree.problems('user/greet.c');
  expect(program).toMatchObject({
    line: 2,
    severity: 'warning',
    message: expect.stringContaining('UPROGS'),
  });
  expect(await tree.apply(call.fixes![0].edits)).toContain(
    `${PROTOTYPES}: int zap(const char *, void *, int);`,
  );
  expect(await tree.fix('user/greet.c')).toEqual(['Makefile: \t$U/_greet\\']);
  expect(await tree.problems('user/greet.c')).toEqual([]);
});

test('the fixes follow a tree of another style, and stay out of its #ifdef blocks', async () => {
  tree.edit(
    NUMBERS,
    /(SYS_\w+) (\d+)/g,
    ((_, name, number) => `${name.padEnd(12)}${number}`) as never,
  );
  append(NUMBERS, '#ifdef LAB_NET\n#define SYS_dial    40\n#endif');
  tree.edit(TABLE, /^uint64 sys_/gm, 'extern $&');
  tree.edit(TABLE, /^ {2}(\[\w+\]) = /gm, ((_, index) => index.padEnd(15)) as never);
  tree.edit(TABLE, 'sys_exec,\n', 'sys_exec\n');
  tree.edit(HANDLERS, /^uint64 sys_/gm, 'uint64\nsys_');
  tree.edit(PROTOTYPES, 'char *sbrk(int change);', 'char *sys_sbrk(int, int);');
  append(STUBS, 'entry("hello");');
  expect(await tree.problems(PROTOTYPES)).toEqual([]);
  expect(await tree.fix(STUBS)).toEqual(
    expect.arrayContaining([
      `${NUMBERS}: #define SYS_hello   41`,
      `${TABLE}: extern uint64 sys_hello(void);`,
      `${TABLE}: [SYS_hello]    sys_hello`,
      `${HANDLERS}: sys_hello(void)`,
    ]),
  );
  expect(tree.read(NUMBERS)).toContain('SYS_hello   41\n#ifdef');
  expect(await tree.problems(TABLE)).toEqual([]);
  expect(await tree.problems(NUMBERS)).toMatchObject([
    { severity: 'note', message: expect.stringContaining('dial') },
  ]);
});

test('two system calls with one number are told apart', async () => {
  tree.edit(NUMBERS, 'SYS_sysinfo 22', 'SYS_sysinfo 21');
  expect(await tree.fix(NUMBERS)).toEqual([`${NUMBERS}: #define SYS_sysinfo 22`]);
});

test('a prototype that defs.h lacks goes among those of its file', async () => {
  append('kernel/kalloc.c', 'struct census;\nint kcount(struct census *into) { return 0; }');
  callFromKernel('kcount(0)');
  expect((await tree.problems(HANDLERS))[0].explanation).toMatch(
    /kernel\/kalloc\.c.*declared in kernel\/defs\.h/,
  );
  await tree.fix(HANDLERS);
  expect(tree.read(DEFS)).toContain(
    'kfreebytes(void);\nstruct census;\nint kcount(struct census *into);\n',
  );
  expect(await tree.problems(HANDLERS)).toEqual([]);
});

test.each([
  [
    'a static function',
    'kernel/kalloc.c',
    'static int\nkcount() { return 0; }',
    'kcount()',
    `${DEFS}: int kcount(void);`,
  ],
  ['a global', 'kernel/kalloc.c', 'int kcount = 3;', 'kcount', `${DEFS}: extern int kcount;`],
  ['a macro', 'kernel/kalloc.c', '', 'O_RDWR', `${HANDLERS}: #include "fcntl.h"`],
  [
    'a structure',
    'kernel/kalloc.c',
    '',
    '((struct stat *)0)->ino',
    `${HANDLERS}: #include "stat.h"`,
  ],
  [
    'a function further down',
    HANDLERS,
    'static int later(int n) { return n; }',
    'later(1)',
    `${HANDLERS}: static int later(int n);`,
  ],
])('%s that is not declared gets its declaration', async (_name, file, definition, use, line) => {
  callFromKernel(use);
  append(file, definition);
  expect(await tree.fix(HANDLERS)).toContain(line);
  expect(await tree.problems(HANDLERS)).toEqual([]);
});

test('a kernel file is offered its place in OBJS, and a program is told that it cannot call the kernel', async () => {
  tree.texts.set('kernel/census.c', 'int census(void) { return 0; }\n');
  expect(await tree.fix('kernel/census.c')).toContainEqual(
    expect.stringMatching(/^Makefile: \s+\$K\/census\.o/),
  );
  append('user/cat.c', 'void grab(void) { kalloc(); }');
  expect((await tree.problems('user/cat.c'))[0].explanation).toContain(
    'only through a system call',
  );
});

test("an exam's hints decide what is said of a trap, and the compiler's errors always show", async () => {
  append('kernel/kalloc.c', 'int census(void) { return 0; }');
  callFromKernel('census()');
  append(STUBS, 'entry("hello");');
  const said = async (hints: number) => {
    tree.hints = hints;
    const problems = [...(await tree.problems(HANDLERS)), ...(await tree.problems(STUBS))];
    return problems.map(({ explanation, fixes }) => [explanation !== undefined, fixes!.length > 0]);
  };
  expect(await said(0)).toEqual([[false, false]]);
  expect(await said(1)).toEqual([
    [true, false],
    [false, false],
  ]);
  expect(await said(3)).toEqual([
    [true, true],
    [false, true],
  ]);
});

test("a build's errors in usys.S and in the linker lead to what is missing", async () => {
  const root = scratchTree();
  const saved = new EditedTree(root);
  const explained = async () => {
    const { diagnostics } = await buildTree({ root, toolchain: 'embedded' });
    return saved.ask('explain', { diagnostics });
  };
  editFile(root, STUBS, /$/, 'entry("hello");\n');
  const { line } = saved.at(STUBS, '|entry("hello")');
  const moved = [
    { file: STUBS, line, message: expect.stringContaining('SYS_hello in kernel/syscall.h') },
  ];
  const { diagnostics } = await buildTree({ root, toolchain: 'embedded' });
  expect(await saved.ask('explain', { diagnostics })).toMatchObject(moved);
  expect(await inOwnFiles(diagnostics, { root }, async () => undefined)).toMatchObject(moved);

  editFile(root, STUBS, 'entry("hello");\n', '');
  editFile(root, PROTOTYPES, /$/, 'int hello(void);\n');
  writeFileSync(
    path.join(root, 'user/echo.c'),
    '#include "user/user.h"\nint main(void) { return hello(); }\n',
  );
  expect(await explained()).toMatchObject([
    { file: 'user/echo.c', explanation: expect.stringContaining('entry("hello")') },
  ]);
});
