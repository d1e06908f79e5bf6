/** Trees for the toolchain's tests, all cut from the starter. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { buildTree } from '../../../../electron/host/toolchain/build-tree.ts';
import { LIMITS } from '../../../../electron/host/toolchain/core/limits.ts';
import type { BuildRequest, BuildResult } from '../../../../electron/host/toolchain/core/types.ts';
import { editFile } from '../../../support/edit-tree.ts';
import { CHECKOUT, scratchFolder, scratchTree } from '../../../support/scratch.ts';

const STARTER = path.join(CHECKOUT, 'xv6', 'starter');

export function write(root: string, files: Record<string, string | Buffer>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), content);
  }
}

export function read(root: string, name: string) {
  return readFileSync(path.join(root, name), 'utf8');
}

export function append(root: string, name: string, text: string) {
  write(root, { [name]: read(root, name) + text });
}

/** The starter with only four programs. */
export function slimStarter() {
  const root = scratchTree();
  editFile(root, 'Makefile', /^\t\$U\/_(?!(cat|echo|init|sh)\\).*\n/gm, '');
  return root;
}

const TINY_MAKEFILE = `CC = $(TOOLPREFIX)gcc
LD = $(TOOLPREFIX)ld
CFLAGS = -O -Wall -Werror -mcmodel=medany -ffreestanding -I.
OBJS = kernel/main.o
UPROGS = user/_hello

kernel/kernel: $(OBJS) kernel/kernel.ld
\t$(LD) $(LDFLAGS) -T kernel/kernel.ld -o $@ $(OBJS)

_%: %.o
\t$(LD) -N -e main -Ttext 0 -o $@ $^

fs.img: mkfs/mkfs README $(UPROGS)
\tmkfs/mkfs fs.img README $(UPROGS)
`;

/** Builds in a moment but does not boot: the starter's disk format, and two lines of code. */
export function tinyTree(files: Record<string, string | Buffer> = {}, makefileLines = '') {
  const root = path.join(scratchFolder(), 'tiny');
  const headers = ['types', 'param', 'fs', 'stat', 'memlayout'].map((name) => `kernel/${name}.h`);
  write(root, {
    ...Object.fromEntries(headers.map((name) => [name, read(STARTER, name)])),
    Makefile: TINY_MAKEFILE.replace('\n\n', () => `\n${makefileLines}\n`),
    README: 'Read me.\n',
    'kernel/kernel.ld': 'ENTRY(start)\nSECTIONS { . = 0x80000000; .text : { *(.text) } }\n',
    'kernel/main.c': 'void start(void) {}\n',
    'user/hello.c': 'int main(void) { return 0; }\n',
    ...files,
  });
  return root;
}

export function build(root: string, more: Partial<BuildRequest> = {}) {
  return buildTree({ root, toolchain: 'embedded', ...more });
}

export function errorsOf({ diagnostics }: BuildResult) {
  return diagnostics.filter(({ severity }) => severity === 'error');
}

/** Lowers some limits until the test ends. */
export function limit(lower: Partial<Record<keyof typeof LIMITS, number>>) {
  const before = { ...LIMITS };
  Object.assign(LIMITS, lower);
  onTestFinished(() => void Object.assign(LIMITS, before));
}

/** Sets an environment variable until the test ends. */
export function setVariable(name: string, value: string) {
  vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

/** Gives this test a store of its own, which starts empty. */
export function privateStore() {
  const folder = scratchFolder();
  setVariable('XV6LAB_BUILD_STORE', folder);
  return path.join(folder, 'v2', 'store');
}
