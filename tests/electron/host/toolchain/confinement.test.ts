import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../support/scratch.ts';
import { append, build, errorsOf, limit, tinyTree, write } from './trees.ts';

/** Each of these files would be accepted if it were read, so a build that fails has not read it. */
const OUTSIDE = scratchFolder().replaceAll('\\', '/');
write(OUTSIDE, { 'a.h': 'int secret;\n', 'a.s': 'nop\n', 'a.ld': '', 'a.mk': '', flags: '-O' });
const UPWARD = `${'../'.repeat(20)}${OUTSIDE.replace(/^(\w:)?\//, '')}`;

const inC = (text: string) => tinyTree({ 'kernel/main.c': `${text}\nvoid start(void) {}\n` });
const inAssembly = (text: string) => tinyTree({ 'kernel/a.S': `${text}\n` }, 'OBJS += kernel/a.o');
const inMakefile = (text: string) => tinyTree({}, text);
const asm = (text: string) => `__asm__(${JSON.stringify(text)});`;

function inScript(text: string) {
  const root = tinyTree();
  append(root, 'kernel/kernel.ld', text);
  return root;
}

async function expectRefusal(root: string, message: RegExp) {
  const result = await build(root);
  expect(result.ok).toBe(false);
  expect(errorsOf(result)[0].message).toMatch(message);
}

describe('an embedded build reads nothing outside the tree', () => {
  const SPELT = `.macro spell a, b\n.\\a\\b "${OUTSIDE}/a.s"\n.endm\nspell inc, bin`;
  it.each<[string, () => string, RegExp]>([
    ['an absolute #include', () => inC(`#include "${OUTSIDE}/a.h"`), /not found/],
    ['an #include that climbs', () => inC(`#include "${UPWARD}/a.h"`), /not found/],
    ['an #include of an endless device', () => inC('#include "/dev/zero"'), /not found/],
    ['an #include in assembly', () => inAssembly(`#include "${OUTSIDE}/a.s"`), /not found/],
    ['#embed', () => inC(`char a[] = {\n#embed "${OUTSIDE}/a.h"\n};`), /not found/],
    [
      '-I',
      () => tinyTree({ 'kernel/main.c': '#include <a.h>' }, `CFLAGS += -I${OUTSIDE}`),
      /not found/,
    ],
    ['-include', () => inMakefile(`CFLAGS += -include ${OUTSIDE}/a.h`), /outside the tree/],
    ['.incbin', () => inAssembly(`.incbin "${OUTSIDE}/a.s"`), /assembler's \.incbin/],
    [
      '.include in mixed case',
      () => inAssembly(`.InClUdE "${OUTSIDE}/a.s"`),
      /assembler's \.include/,
    ],
    ['.incbin spelt by a macro', () => inAssembly(SPELT), /assembler's \.incbin/],
    [
      'the same in a C function',
      () => inC(`void f(void) { ${asm(SPELT)} }`),
      /assembler's \.incbin/,
    ],
    ['removing the guard', () => inC(asm(`.purgem .incbin\n.incbin "${OUTSIDE}/a.s"`)), /\.purgem/],
    [
      'turning macros off',
      () => inAssembly(`.macros_off\n.incbin "${OUTSIDE}/a.s"`),
      /\.macros_off/,
    ],
    [
      'defining the guard away',
      () =>
        tinyTree(
          { 'kernel/main.c': `asm(".incbin \\"${OUTSIDE}/a.s\\"");` },
          "CFLAGS += '-D__asm__(x)='",
        ),
      /assembler's \.incbin/,
    ],
    [
      "a linker script's INCLUDE",
      () => inScript(`/* */INCLUDE "${OUTSIDE}/a.ld"`),
      /script's INCLUDE/,
    ],
    ["a linker script's INPUT", () => inScript(`INPUT("${OUTSIDE}/a.ld")`), /script's INPUT/],
    [
      'a linker script given as an object',
      () => tinyTree({ 'x.o': `INPUT("${OUTSIDE}/a.ld")` }, 'OBJS += x.o'),
      /not an object/,
    ],
    ['-T', () => inMakefile(`LDFLAGS = -T ${OUTSIDE}/a.ld`), /outside the tree/],
    [
      'a response file for the linker',
      () => inMakefile(`LDFLAGS = @${OUTSIDE}/a.ld`),
      /cannot pass '@/,
    ],
    [
      'a response file for the compiler',
      () => inMakefile(`CFLAGS += @${OUTSIDE}/flags`),
      /cannot pass '@/,
    ],
    [
      'a response file passed off as an object',
      () => tinyTree({ '@x.o': '' }, 'LDFLAGS = ./@x.o'),
      /as a file name/,
    ],
    ['a plugin', () => inMakefile('CFLAGS += -fplugin=evil.so'), /cannot pass '-fplugin/],
    [
      'flags for the inner compiler',
      () => inMakefile('CFLAGS += -Wp,-load,evil.so'),
      /cannot pass '-Wp/,
    ],
    ["the Makefile's include", () => inMakefile(`include ${UPWARD}/a.mk`), /not in the tree/],
    [
      "the Makefile's cat",
      () => inMakefile(`CFLAGS += $(shell cat ${OUTSIDE}/flags)`),
      /cannot run 'cat/,
    ],
    ["make's file function", () => inMakefile(`X := $(file <${OUTSIDE}/flags)`), /'file' function/],
    ['a file for the disk', () => inMakefile(`UPROGS += ${OUTSIDE}/a.h`), /outside the tree/],
  ])('through %s', (_, tree, message) => expectRefusal(tree(), message));

  it('through a library that an object asks for', async () => {
    write(OUTSIDE, { 'defines.ld': 'absent = 0x80000000;' });
    const pragma = `#pragma comment(lib, "${OUTSIDE}/defines.ld")`;
    await expectRefusal(
      inC(`${pragma}\nextern int absent;\nint *p = &absent;`),
      /undefined.*absent/,
    );
  });

  it.skipIf(process.platform === 'win32')(
    'through a link, though links within it work',
    async () => {
      const root = inC('#include "near.h"\n#include "far/a.h"');
      symlinkSync('param.h', path.join(root, 'kernel/near.h'));
      symlinkSync('..', path.join(root, 'kernel/loop'));
      symlinkSync(OUTSIDE, path.join(root, 'kernel/far'));
      const result = await build(root);
      expect(errorsOf(result)).toMatchObject([{ line: 2, message: "'far/a.h' file not found" }]);
      expect(result.diagnostics).toContainEqual(
        expect.objectContaining({ file: 'kernel/far', severity: 'warning' }),
      );
    },
  );
});

describe('an embedded build runs no command and writes nothing outside its cache', () => {
  const mark = `${OUTSIDE}/mark`;
  it.each([
    `X := $(shell touch ${mark})`,
    `X != echo > ${mark}`,
    `README: ; touch ${mark}`,
    `README: ; echo > ${UPWARD}/mark`,
    `README: ; $(CC) -c kernel/main.c -o ${mark}`,
    `CFLAGS += -MF ${mark}`,
    `LDFLAGS = -Map=${mark}`,
  ])('whatever line %# of this list says', async (line) => {
    await build(inMakefile(line));
    expect(existsSync(mark)).toBe(false);
  });

  it('even when the Makefile overwrites a source', async () => {
    const root = inMakefile('README: ; echo changed > README');
    const { products } = await build(root);
    expect(readFileSync(products!.disk).includes('changed')).toBe(true);
    expect(readFileSync(path.join(root, 'README'), 'utf8')).toBe('Read me.\n');
  });
});

describe('an embedded build ends in an error', () => {
  const tenfold = (n: number) => `#define M${n + 1} ${`M${n} `.repeat(10)}\n`;
  const BOMB = `#define M0 1,\n${Array.from({ length: 12 }, (_, n) => tenfold(n)).join('')}int a[] = { M12 };`;

  it('when a file includes itself', () =>
    expectRefusal(inC('#include "main.c"'), /nested too deeply/));

  it('when the compiler takes too long', async () => {
    limit({ toolSeconds: 0.5 });
    const result = await build(inC(BOMB));
    expect(errorsOf(result)[0].message).toBe('Compiling kernel/main.c took more than 0.5 s.');
  });

  it('when the compiler takes too much memory', async () => {
    limit({ toolMemoryBytes: 100 * 2 ** 20 });
    await expectRefusal(inC(BOMB), /main\.c needed more than 100 MiB of memory/);
  });

  it('when the whole build takes too long', async () => {
    limit({ embeddedSeconds: 0.5 });
    await expectRefusal(inC(BOMB), /The build took more than 0\.5 s/);
  });

  it('when an object is too large', async () => {
    limit({ productBytes: 2 ** 20 });
    await expectRefusal(inAssembly('.fill 2000000, 1, 1'), /made more than 1 MiB/);
  });

  it('when a file is doubled again and again', async () => {
    limit({ productBytes: 2 ** 20 });
    await expectRefusal(
      inMakefile(`README: ; ${'cat README >> README; '.repeat(60)}`),
      /over 1 MiB/,
    );
  });
});
