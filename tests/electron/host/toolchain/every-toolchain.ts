/** What must hold whichever toolchain builds. */
import { readdirSync, readFileSync, statSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import type { ToolchainName } from '../../../../electron/protocol/build.ts';
import { parseElf } from '../../../../emulator/inspect/elf.ts';
import { editFile } from '../../../support/edit-tree.ts';
import { buildGuest } from '../../../support/guest.ts';
import { build, errorsOf, tinyTree, write } from './trees.ts';

export function itBehavesLikeEveryToolchain(toolchain: ToolchainName) {
  const kernelOf = async (root: string) => readFileSync((await buildGuest(root, toolchain)).kernel);

  it('locates errors by file, line and column, counting a Persian letter once', async () => {
    const root = tinyTree(
      {
        'kernel/main.c': '#include "bad.h"\nvoid start(void) {}\n',
        'kernel/bad.h': '\n\t/* سلام */ int x = nothing;\n',
        'kernel/boot.S': '#include "param.h"\nnop\nfrobnicate a0\n',
      },
      'OBJS += kernel/boot.o',
    );
    const result = await build(root, { toolchain });
    expect(result).toMatchObject({ ok: false, toolchain, products: null, brokenPrograms: [] });
    expect(errorsOf(result).sort((a, b) => a.line! - b.line!)).toMatchObject([
      { file: 'kernel/bad.h', line: 2, column: 21, message: expect.stringContaining('nothing') },
      { file: 'kernel/boot.S', line: 3 },
    ]);
  });

  it('locates an undefined and a duplicate symbol in the source', async () => {
    const root = tinyTree(
      {
        'kernel/main.c': 'void absent(void);\nvoid start(void) {\n  absent();\n}\n',
        'user/hello.c': 'int main(void) { return 0; }\n',
        'user/again.c': '\nint main(void) { return 1; }\n',
      },
      'user/_hello: user/again.o',
    );
    const errors = errorsOf(await build(root, { toolchain })).sort((a, b) => a.line! - b.line!);
    expect(errors).toMatchObject([
      { file: 'user/again.c', line: 2, column: 5, message: "multiple definition of 'main'" },
      { file: 'kernel/main.c', line: 3, column: 3, message: "undefined reference to 'absent'" },
    ]);
  });

  it('names the broken user programs, and builds without them', async () => {
    const root = tinyTree(
      {
        'user/unlinked.c': 'int gone(void);\nint main(void) { return gone(); }\n',
        'user/typo.c': 'int main(void) { return 0 }\n',
      },
      'UPROGS += user/_unlinked user/_typo user/_lost',
    );
    const result = await build(root, { toolchain });
    expect(result.brokenPrograms).toEqual(['lost', 'typo', 'unlinked']);
    expect(
      errorsOf(result)
        .map(({ file }) => file)
        .sort(),
    ).toEqual(['Makefile', 'user/typo.c', 'user/unlinked.c']);
    const without = await build(root, { toolchain, withoutPrograms: result.brokenPrograms });
    expect(Object.keys(without.products!.programs)).toEqual(['hello']);
  });

  it('shows a warning at every build, and is not stopped by -Werror', async () => {
    const root = tinyTree({
      'kernel/main.c': 'int *p;\nvoid start(void) {\n  p = (long *)8;\n}\n',
    });
    const warning = { file: 'kernel/main.c', line: 3, severity: 'warning' };
    expect(await build(root, { toolchain })).toMatchObject({ ok: true, diagnostics: [warning] });
    expect(await build(root, { toolchain })).toMatchObject({ ok: true, diagnostics: [warning] });
  });

  it('follows a header and a flag, whatever the dates and sizes of the files', async () => {
    const root = tinyTree(
      {
        'kernel/main.c': '#include "deep/word.h"\nchar text[] = WORD MORE;\nvoid start(void) {}\n',
        'kernel/deep/word.h': '#define WORD "first"\n',
      },
      `CFLAGS += '-DMORE="-one"'`,
    );
    expect((await kernelOf(root)).includes('first-one')).toBe(true);
    const header = path.join(root, 'kernel/deep/word.h');
    const { atime, mtime } = statSync(header);
    write(root, { 'kernel/deep/word.h': '#define WORD "other"\n' });
    utimesSync(header, atime, mtime);
    expect((await kernelOf(root)).includes('other-one')).toBe(true);
    editFile(root, 'Makefile', '-one', '-two');
    expect((await kernelOf(root)).includes('other-two')).toBe(true);
  });

  it('takes variables as make does, builds C++, and corrects the case of an #include', async () => {
    const root = tinyTree(
      {
        'kernel/main.c':
          '\n#include "Deep\\Word.H"\nchar text[] = WORD MODE;\nvoid start(void) {}\n',
        'kernel/deep/word.h': '#define WORD "mode "\n',
        'kernel/twice.cc': 'template <int N> int twice() { return 2 * N; }\nauto six = twice<3>;\n',
      },
      `MODE = plain\nCFLAGS += '-DMODE="$(MODE)"'\nCXXFLAGS = -mcmodel=medany\nOBJS += kernel/twice.o`,
    );
    for (const [make, text] of [
      [[], 'mode plain'],
      [['MODE=first', 'MODE=a=b c'], 'mode a=b c'],
    ] as const) {
      const { products, diagnostics } = await build(root, { toolchain, make });
      expect(diagnostics).toMatchObject([
        {
          file: 'kernel/main.c',
          line: 2,
          severity: 'warning',
          message: expect.stringContaining("Write 'deep/word.h'"),
        },
      ]);
      const kernel = readFileSync(products!.kernel);
      expect(kernel.includes(`${text}\0`)).toBe(true);
      expect(parseElf(kernel).symbol('_Z5twiceILi3EEiv')).toBeDefined();
    }
  });

  it('adds frame pointers and debug information with relative paths, and leaves the tree untouched', async () => {
    const root = tinyTree({}, 'LDFLAGS = -s');
    const before = readdirSync(root, { recursive: true });
    const kernel = await kernelOf(root);
    expect(kernel.includes('kernel/main.c\0')).toBe(true);
    expect(kernel.includes(process.env.XV6LAB_HOME!)).toBe(false);
    const setFramePointer = 0x0800; // c.addi4spn s0, sp, 16
    const code = new Uint8Array(parseElf(kernel).segments[0].data);
    expect([...new Uint16Array(code.buffer)]).toContain(setFramePointer);
    expect(readdirSync(root, { recursive: true })).toEqual(before);
  });

  it("reports a fault in the Makefile at the Makefile's line", async () => {
    const result = await build(tinyTree({}, 'no separator here'), { toolchain });
    expect(errorsOf(result)).toMatchObject([
      { file: 'Makefile', line: 6, message: expect.stringMatching(/missing separator/i) },
    ]);
  });
}
