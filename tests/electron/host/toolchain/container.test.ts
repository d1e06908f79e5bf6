/** The container toolchain, through a real Podman. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import which from 'which';
import { runDoctor } from '../../../../electron/host/doctor/doctor.ts';
import { imageArchive, imageName } from '../../../../electron/host/toolchain/gcc/engine.ts';
import { editFile } from '../../../support/edit-tree.ts';
import { buildGuest, Guest } from '../../../support/guest.ts';
import { CHECKOUT, scratchFolder } from '../../../support/scratch.ts';
import { itBehavesLikeEveryToolchain } from './every-toolchain.ts';
import { build, errorsOf, limit, read, setVariable, slimStarter, tinyTree } from './trees.ts';

const podman = (...args: string[]) => spawnSync('podman', args, { encoding: 'utf8' });
const HAS_PODMAN = podman('ps').status === 0;
const IMAGE_MAKING_MS = 20 * 60_000;

if (!HAS_PODMAN) {
  const message = 'THE CONTAINER TOOLCHAIN IS NOT BEING TESTED: `podman ps` does not work here.';
  if (process.env.XV6LAB_REQUIRE_CONTAINER) throw new Error(message);
  process.stderr.write(`\n${message}\n\n`);
}

/** The names of the containers, running or not, whose command mentions `word`. */
function containersFor(word: string) {
  const { stdout } = podman('ps', '--all', '--format=json');
  const all = JSON.parse(stdout) as { Names: string[]; Command: string[] | null }[];
  return all
    .filter(({ Command }) => Command?.join(' ').includes(word))
    .flatMap(({ Names }) => Names);
}

/** A tree whose build hangs, and whose container can be told from others by `word`. */
function hangingTree(word: string) {
  return tinyTree({}, `${word}:\n\t@echo hanging\n\t@sleep 600\nQEMUOPTS = -kernel ${word}`);
}

describe.skipIf(!HAS_PODMAN)('the container toolchain', () => {
  beforeAll(() => {
    if (existsSync(imageArchive())) return;
    const script = path.join(CHECKOUT, 'build', 'image.js');
    execFileSync(process.execPath, [script, '--out', imageArchive()], { stdio: 'inherit' });
  }, IMAGE_MAKING_MS);

  it('builds a kernel that boots, and its files belong to the user', async () => {
    const products = await buildGuest(slimStarter(), 'container');
    expect(readFileSync(products.kernel).includes('GNU C')).toBe(true);
    expect(new Guest(products).boot().exec('echo from a container')).toMatch(/^from a container\n/);
    expect(statSync(products.kernel).uid).toBe(process.getuid?.() ?? 0);
    expect(podman('image', 'exists', imageName()).status).toBe(0);
    const items = await runDoctor();
    expect(items.find(({ id }) => id === 'container')!.detail).toMatch(/^Podman runs GCC \d+/);
  });

  itBehavesLikeEveryToolchain('container');

  it('is what auto chooses for a step that only a real shell can do, and says why', async () => {
    const rule = 'OBJS += kernel/made.o\nkernel/made.c:\n\tseq 3 | sed "s/.*/int made&;/" > $@\n';
    const result = await build(tinyTree({}, rule), { toolchain: 'auto' });
    expect(result).toMatchObject({ ok: true, toolchain: 'container' });
    expect(result.reason).toMatch(/cannot run the command 'seq 3.*Podman/);
    expect(readFileSync(result.products!.kernel).includes('made3')).toBe(true);
  });

  it.each([
    ['a known extension', 'void start(void) { void inner(void) {} inner(); }', /inside a function/],
    ['any unusual error', 'void *start(void) { return __builtin_apply_args(); }', /Clang stopped/],
  ])('is what auto tries when Clang refuses %s', async (_, code, reason) => {
    const result = await build(tinyTree({ 'kernel/main.c': code }), { toolchain: 'auto' });
    expect(result).toMatchObject({ ok: true, toolchain: 'container' });
    expect(result.reason).toMatch(reason);
  });

  it.each([
    [
      'refuses',
      'echo "Error: crun: controller pids is not available in this cgroup" >&2; exit 126',
    ],
    ['silently ignores', 'continue'],
  ])('builds under weaker limits, and says so, if the engine %s its own', async (_, reaction) => {
    const folder = scratchFolder();
    const script = `#!/bin/sh
for word; do
  shift
  case $word in --memory=* | --pids-limit=*) ${reaction};; esac
  set -- "$@" "$word"
done
exec ${which.sync('podman')} "$@"`;
    writeFileSync(path.join(folder, 'podman'), script, { mode: 0o755 });
    setVariable('PATH', `${folder}${path.delimiter}${process.env.PATH}`);
    const lines: string[] = [];
    const result = await build(tinyTree({}, 'README: look\nlook: ; @ulimit -v'), {
      toolchain: 'container',
      onProgress: ({ message }) => lines.push(message),
    });
    expect(result).toMatchObject({
      ok: true,
      diagnostics: [
        { severity: 'warning', message: expect.stringMatching(/^Podman cannot limit/) },
      ],
    });
    expect(lines).toContain(String(2 ** 20));
  });

  it('gives the Makefile no network, no capabilities, and only a copy of the sources', async () => {
    const report = `README: look
look:
\t@echo interfaces: $$(ls /sys/class/net)
\t@grep -E 'CapBnd|NoNewPrivs' /proc/self/status
\t@echo user: $$(id -u)
\t@grep ' / ' /proc/mounts | grep -o ' ro,'
\t@echo changed > README; ln -s /etc/passwd user/_link`;
    const root = tinyTree({}, report);
    const lines: string[] = [];
    const { products } = await build(root, {
      toolchain: 'container',
      onProgress: ({ message }) => lines.push(message.replace(/\s+/g, ' ').trim()),
    });
    expect(lines).toEqual(
      expect.arrayContaining([
        'interfaces: lo',
        `CapBnd: ${'0'.repeat(16)}`,
        'NoNewPrivs: 1',
        'user: 65534',
        'ro,',
      ]),
    );
    expect(read(root, 'README')).toBe('Read me.\n');
    expect(Object.keys(products!.programs)).toEqual(['hello']);
  });

  it('limits memory and processes, and leaves no container when it is cancelled', async () => {
    const word = `cancelled${process.pid}`;
    const controller = new AbortController();
    let limits = '';
    const building = build(hangingTree(word), {
      toolchain: 'container',
      signal: controller.signal,
      onProgress: ({ message }) => {
        if (message !== 'hanging') return;
        const format = '--format={{.HostConfig.Memory}} {{.HostConfig.PidsLimit}}';
        limits = podman('inspect', format, ...containersFor(word)).stdout.trim();
        controller.abort('enough');
      },
    });
    await expect(building).rejects.toBe('enough');
    expect(limits).toBe(`${2 ** 30} 256`);
    expect(containersFor(word)).toEqual([]);
  });

  it('ends a build that takes too long, and leaves no container', async () => {
    limit({ makeSeconds: 2 });
    const word = `late${process.pid}`;
    const result = await build(hangingTree(word), { toolchain: 'container' });
    expect(errorsOf(result)).toMatchObject([{ message: 'The build took more than 2 s.' }]);
    expect(containersFor(word)).toEqual([]);
  });

  it('ends a Makefile that calls itself for ever', async () => {
    const root = tinyTree();
    editFile(root, 'Makefile', /\t\$\(LD\) -N.*/, '\t@$(MAKE) -s $@');
    expect((await build(root, { toolchain: 'container' })).ok).toBe(false);
  });

  it('explains an archive that is damaged', async () => {
    const name = `localhost/xv6lab-damaged:${process.pid}`;
    onTestFinished(() => void podman('rmi', '--force', name));
    setVariable('XV6LAB_IMAGE', name);
    setVariable('XV6LAB_IMAGE_ARCHIVE', path.join(tinyTree(), 'Makefile'));
    await expect(build(tinyTree(), { toolchain: 'container' })).rejects.toThrow(
      /Podman cannot load/,
    );
  });
});
