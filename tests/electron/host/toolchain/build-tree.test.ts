import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { BuildSandbox } from '../../../../electron/host/toolchain/embedded/sandbox.ts';
import type { BuildProducts } from '../../../../electron/host/toolchain/core/types.ts';
import { editFile } from '../../../support/edit-tree.ts';
import { buildGuest, HAS_GCC } from '../../../support/guest.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { itBehavesLikeEveryToolchain } from './every-toolchain.ts';
import {
  append,
  build,
  errorsOf,
  limit,
  privateStore,
  setVariable,
  slimStarter,
  tinyTree,
  write,
} from './trees.ts';

const contentsOf = ({ kernel, disk }: BuildProducts) =>
  Buffer.concat([readFileSync(kernel), readFileSync(disk)]).toString('base64');
const cacheOf = ({ kernel }: BuildProducts) => path.resolve(kernel, '../../..');

/** What Clang and LLD are run for during `action`. */
async function toolRuns(action: () => Promise<unknown>) {
  const spy = vi.spyOn(BuildSandbox.prototype, 'run');
  await action();
  const subjects = spy.mock.calls.map(([, , subject]) => subject());
  spy.mockRestore();
  return subjects;
}

describe('the embedded toolchain', () => {
  itBehavesLikeEveryToolchain('embedded');

  it('redoes only what an edit touches, in any copy of a tree, and gets the bytes of a clean build', async () => {
    const store = privateStore();
    const root = slimStarter();
    await buildGuest(root);
    expect(await toolRuns(() => buildGuest(root))).toEqual([]);
    expect(await toolRuns(() => buildGuest(slimStarter()))).toEqual([]);
    append(root, 'kernel/vm.c', 'int added;\n');
    const runs = await toolRuns(() => buildGuest(root));
    expect(runs).toEqual(['Compiling kernel/vm.c', 'Linking kernel/kernel']);
    const incremental = contentsOf(await buildGuest(root));
    rmSync(store, { recursive: true });
    expect(contentsOf(await buildGuest(root)) === incremental).toBe(true);
  });

  it('gives each file of a batch its own messages, also after one has failed', async () => {
    const names = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];
    const text = (name: string) =>
      `void ${name}(void) { ${'bf'.includes(name) ? 'x;' : 'int y;'} }\n`;
    const files = Object.fromEntries(names.map((name) => [`kernel/${name}.c`, text(name)]));
    const root = tinyTree(files, `OBJS += ${names.map((name) => `kernel/${name}.o`).join(' ')}`);
    const { diagnostics } = await build(root);
    expect(diagnostics.map(({ file, severity }) => `${file} ${severity}`)).toEqual(
      names.map((name) => `kernel/${name}.c ${'bf'.includes(name) ? 'error' : 'warning'}`),
    );
  });

  it('notices a new header that hides an old one', async () => {
    const root = tinyTree({
      'word.h': '',
      'kernel/main.c': '#include "word.h"\nvoid start(void) {}\n',
    });
    await buildGuest(root);
    write(root, { 'kernel/word.h': '#error hidden\n' });
    expect(errorsOf(await build(root))).toMatchObject([{ file: 'kernel/word.h' }]);
  });

  it('waits for a generated header that the Makefile forgot to depend on', async () => {
    const rule = "OBJS := kernel/made.h $(OBJS)\nkernel/made.h: ; echo 'int made;' > $@";
    const root = tinyTree({ 'kernel/main.c': '#include "made.h"\nvoid start(void) {}\n' }, rule);
    editFile(root, 'Makefile', '-o $@ $(OBJS)', '-o $@ kernel/main.o');
    expect(readFileSync((await buildGuest(root)).kernel).includes('\0made\0')).toBe(true);
  });

  it('does not offer to boot without the shell', async () => {
    const result = await build(tinyTree({ 'user/sh.c': 'oops' }, 'UPROGS += user/_sh'));
    expect(result).toMatchObject({ ok: false, brokenPrograms: [] });
  });

  it('is what auto chooses for an ordinary tree, and reports its progress', async () => {
    const fractions: (number | null)[] = [];
    const result = await build(tinyTree(), {
      toolchain: 'auto',
      onProgress: ({ fraction }) => fractions.push(fraction),
    });
    expect(result).toMatchObject({ ok: true, toolchain: 'embedded' });
    expect(fractions).toEqual([0.2, 0.4, 0.6, 0.8, 1]);
  });
});

describe.skipIf(!HAS_GCC)('the host toolchain', () => {
  itBehavesLikeEveryToolchain('host');

  it('runs make only for what has changed', async () => {
    const root = tinyTree();
    await buildGuest(root, 'host');
    append(root, 'user/hello.c', 'int added;\n');
    const lines: string[] = [];
    await build(root, { toolchain: 'host', onProgress: ({ message }) => lines.push(message) });
    expect(lines.join('\n').match(/\S+\.c$/gm)).toEqual(['user/hello.c']);
  });

  it('stops a Makefile that does not end', async () => {
    limit({ makeSeconds: 0.5 });
    const result = await build(tinyTree({}, 'X := $(shell sleep 600)'), { toolchain: 'host' });
    expect(errorsOf(result)).toMatchObject([{ message: 'The build took more than 0.5 s.' }]);
  });

  it('says so when there is no compiler on the PATH', async () => {
    setVariable('PATH', scratchFolder());
    await expect(build(tinyTree(), { toolchain: 'host' })).rejects.toMatchObject({
      code: 'unavailable',
      message: expect.stringContaining('No RISC-V GCC'),
    });
  });
});

describe('the cache', () => {
  it('serves several builds of one tree at once', async () => {
    privateStore();
    const root = tinyTree();
    const all = await Promise.all([1, 2, 3].map(() => buildGuest(root)));
    privateStore();
    const alone = contentsOf(await buildGuest(tinyTree()));
    expect(all.map((products) => contentsOf(products) === alone)).toEqual([true, true, true]);
  });

  it('recovers when every file in it has been cut short', async () => {
    const store = privateStore();
    const root = tinyTree();
    const products = await buildGuest(root);
    const good = contentsOf(products);
    for (const records of [false, true]) {
      const stored = readdirSync(store).filter((name) => name.endsWith('.json') === records);
      const files = [
        products.kernel,
        products.disk,
        ...stored.map((name) => path.join(store, name)),
      ];
      for (const file of files) writeFileSync(file, '[');
      expect(contentsOf(await buildGuest(root)) === good).toBe(true);
    }
  });

  it("rejects with the abort's reason, and builds properly afterwards", async () => {
    privateStore();
    const root = tinyTree();
    const controller = new AbortController();
    const reason = new Error('Stop was pressed.');
    const aborted = build(root, {
      signal: controller.signal,
      onProgress: () => controller.abort(reason),
    });
    await expect(aborted).rejects.toBe(reason);
    const products = await buildGuest(root);
    expect(contentsOf(products) === contentsOf(await buildGuest(tinyTree()))).toBe(true);
    expect(readdirSync(path.join(cacheOf(products), 'scratch'))).toEqual([]);
  });

  it('keeps its store within the limit, by removing what was used longest ago', async () => {
    const store = privateStore();
    await buildGuest(tinyTree());
    const used = readdirSync(store);
    write(store, { unused: Buffer.alloc(2 ** 20) });
    for (const file of [path.join(store, 'unused'), `${store}.pruned`]) utimesSync(file, 1, 1);
    limit({ storeBytes: 2 ** 20 });
    await buildGuest(tinyTree());
    expect(readdirSync(store)).toEqual(used);
  });

  it('keeps recent products, and removes old ones and the junk files of killed builds', async () => {
    const root = tinyTree();
    const first = await buildGuest(root);
    const longAgo = (folder: string, year: number) => {
      mkdirSync(folder, { recursive: true });
      utimesSync(folder, new Date(year, 0), new Date(year, 0));
      return folder;
    };
    const old = [2001, 2002].map((year) =>
      longAgo(path.join(cacheOf(first), 'products', `${year}`), year),
    );
    const litter = longAgo(path.join(cacheOf(first), 'scratch', 'killed'), 2001);
    const trees = Array.from({ length: 25 }, (_, n) => longAgo(`${cacheOf(first)}-${n}`, 1990 + n));
    editFile(root, 'README', 'Read', 'Skim');
    await buildGuest(root);
    const places = [first.disk, old[1], old[0], litter, trees[0]];
    expect(places.map(existsSync)).toEqual([true, true, false, false, false]);
  });
});

describe('a tree that cannot be read', () => {
  it('is an error of the request, not a diagnostic', async () => {
    await expect(build(path.join(scratchFolder(), 'none'))).rejects.toMatchObject({
      code: 'not-found',
    });
    await expect(build(scratchFolder())).rejects.toThrow(/has no Makefile/);
  });

  it('is refused if it has too many files', async () => {
    limit({ treeEntries: 5 });
    await expect(build(tinyTree())).rejects.toMatchObject({ code: 'too-large' });
  });
});
