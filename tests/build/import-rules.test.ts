/** `npm run imports` and ESLint, on small projects that each break one rule. */
import { ESLint } from 'eslint';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles } from '../support/courses.ts';
import { CHECKOUT, scratchFolder } from '../support/scratch.ts';

/** `a.ts > b.ts` means that the first file imports a type from the second, or from a package. */
type Import = `${string} > ${string}`;

function run(script: string, files: Record<string, string>) {
  const cwd = writeFiles(scratchFolder(), files);
  const command = [path.join(CHECKOUT, script)];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, {
    cwd,
    encoding: 'utf8',
  });
  return { status, output: stdout + stderr };
}

function checkImports(imports: Import[]) {
  const files: Record<string, string> = {
    'emulator/empty.ts': '',
    'electron/empty.ts': '',
    'renderer/empty.ts': '',
    'node_modules/electron/index.js': '',
    'node_modules/zod/index.js': '',
  };
  for (const [index, line] of imports.entries()) {
    const [from, to] = line.split(' > ');
    const isFile = /\.tsx?$/.test(to);
    if (isFile) files[to] ??= '';
    const name = isFile ? `./${path.posix.relative(path.posix.dirname(from), to)}` : to;
    files[from] = `${files[from] ?? ''}import type { T${index} } from '${name}';\n`;
  }
  return run('build/check-imports.js', files);
}

test('imports that follow the layers are accepted', () => {
  const result = checkImports([
    'renderer/editor/a.tsx > renderer/core/ui/b.ts',
    'renderer/core/ui/b.ts > electron/protocol/c.ts',
    'electron/protocol/c.ts > zod',
    'electron/main/main.ts > electron',
    'electron/main/main.ts > electron/host/lab.ts',
    'electron/host/lab.ts > electron/host/grading/d.ts',
    'electron/host/grading/d.ts > electron/host/checks/e.ts',
    'electron/host/checks/e.ts > node:fs',
    'electron/host/checks/e.ts > emulator/debug/f.ts',
    'emulator/debug/f.ts > emulator/rules/g.ts',
    'emulator/rules/g.ts > emulator/kernel/h.ts',
    'emulator/kernel/h.ts > emulator/inspect/i.ts',
    'emulator/inspect/i.ts > emulator/view.ts',
  ]);
  expect(result).toEqual({ status: 0, output: '' });
});

test('each import against the layers is refused, by the rule that it breaks', () => {
  const refused: [rule: string, Import][] = [
    ['top-level', 'emulator/a.ts > electron/protocol/z.ts'],
    ['top-level', 'electron/protocol/a.ts > emulator/z.ts'],
    ['top-level', 'electron/protocol/a.ts > electron/host/z.ts'],
    ['top-level', 'electron/host/a.ts > electron/cli/z.ts'],
    ['top-level', 'electron/host/a.ts > renderer/z.ts'],
    ['top-level', 'electron/cli/a.ts > electron/main/z.ts'],
    ['top-level', 'electron/main/a.ts > emulator/z.ts'],
    ['top-level', 'renderer/a.ts > electron/host/z.ts'],
    ['top-level', 'renderer/a.ts > emulator/z.ts'],
    ['host-layers', 'electron/host/machine/a.ts > electron/host/checks/z.ts'],
    ['host-layers', 'electron/host/grading/a.ts > electron/host/exam/z.ts'],
    ['host-layers', 'electron/host/exam/a.ts > electron/host/lab.ts'],
    ['host-folder-without-layer', 'electron/host/lab.ts > electron/host/new/z.ts'],
    ['emulator-layers', 'emulator/cpu/a.ts > emulator/inspect/z.ts'],
    ['emulator-layers', 'emulator/inspect/a.ts > emulator/kernel/z.ts'],
    ['emulator-layers', 'emulator/kernel/a.ts > emulator/rules/z.ts'],
    ['emulator-layers', 'emulator/rules/a.ts > emulator/debug/z.ts'],
    ['core-imports-feature', 'renderer/core/ui/a.ts > renderer/editor/z.ts'],
    ['emulator-imports-package', 'emulator/b.ts > zod'],
    ['emulator-imports-package', 'emulator/c.ts > node:fs'],
    ['node-outside-host', 'renderer/b.ts > node:fs'],
    ['node-outside-host', 'electron/protocol/b.ts > node:path'],
    ['electron-outside-main', 'electron/host/b.ts > electron'],
    ['electron-outside-main', 'renderer/c.ts > electron/renderer'],
  ];
  const { status, output } = checkImports(refused.map(([, line]) => line));
  expect(status).toBe(1);
  for (const [rule, line] of refused) {
    const [from, to] = line.split(' > ');
    expect(output).toContain(`${rule}: ${from} → ${to.endsWith('.ts') ? to : ''}`);
  }
});

test.each<[string, string, Import[]]>([
  [
    'two files',
    'file-cycle: renderer/a.ts',
    ['renderer/a.ts > renderer/b.ts', 'renderer/b.ts > renderer/a.ts'],
  ],
  [
    'two folders, though no files form one',
    'folder-cycle: renderer/a/\n',
    ['renderer/a/x.ts > renderer/b/y.ts', 'renderer/b/z.ts > renderer/a/w.ts'],
  ],
  [
    'three folders deep in the tree, through their subfolders',
    'folder-cycle: emulator/jit/a/\n',
    [
      'emulator/jit/a/deep/x.ts > emulator/jit/b/y.ts',
      'emulator/jit/b/z.ts > emulator/jit/c/deep/y.ts',
      'emulator/jit/c/z.ts > emulator/jit/a/w.ts',
    ],
  ],
  [
    'a file and the folder beside it',
    'folder-cycle: renderer/a/\n',
    ['renderer/x.ts > renderer/a/y.ts', 'renderer/a/z.ts > renderer/x.ts'],
  ],
])('a cycle is refused between %s', (_, error, imports) => {
  expect(checkImports(imports)).toEqual({ status: 1, output: expect.stringContaining(error) });
});

test('an unused export, type or file is refused', () => {
  const { status, output } = run('node_modules/knip/bin/knip.js', {
    'package.json': '{}',
    'knip.jsonc': readFileSync(path.join(CHECKOUT, 'knip.jsonc'), 'utf8'),
    'electron/cli/main.ts': "import { needed } from '../../emulator/a.ts';\nconsole.log(needed);",
    'emulator/a.ts': 'export const needed = 1, spare = 2;\nexport type Spare = number;',
    'emulator/forgotten.ts': 'export {};',
  });
  expect(status).toBe(1);
  for (const name of ['spare', 'Spare', 'forgotten.ts']) expect(output).toContain(name);
  expect(output).not.toContain('needed');
});

test('ESLint refuses an exported variable, and accepts a constant', async () => {
  const eslint = new ESLint({ cwd: CHECKOUT });
  const text = 'export const a = 1;\nexport let b = 1;\nb++;\n';
  const [{ messages }] = await eslint.lintText(text, { filePath: 'emulator/hex.ts' });
  expect(messages).toMatchObject([{ ruleId: 'no-restricted-syntax', line: 2 }]);
});
