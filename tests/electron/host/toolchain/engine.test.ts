import { describe, expect, it, onTestFinished, vi } from 'vitest';
import type { BuildProgress } from '../../../../electron/protocol/build.ts';
import { CAN_STAND_IN, standInDocker } from './stand-in-docker.ts';
import { build, errorsOf, read, tinyTree, write } from './trees.ts';

describe.skipIf(!CAN_STAND_IN)('a container engine', () => {
  it.each([
    ['absent', /^Neither Podman nor Docker is installed/],
    ['stopped', /Docker is installed but not working: Cannot connect.*Start Docker/],
    ['running', /does not have the lab's image.*npm run image/],
  ] as const)('that is %s, with no image, is explained', async (state, message) => {
    standInDocker(state);
    await expect(build(tinyTree(), { toolchain: 'container' })).rejects.toMatchObject({
      code: 'unavailable',
      message: expect.stringMatching(message),
    });
  });

  it('is given the archive once, with progress, and is never asked to pull or mount', async () => {
    const { folder, calls } = standInDocker('running');
    const archive = 'image'.repeat(2 ** 19);
    write(folder, { archive });
    const progress: BuildProgress[] = [];
    for (const root of [tinyTree(), tinyTree()]) {
      const building = build(root, { toolchain: 'container', onProgress: (p) => progress.push(p) });
      await expect(building).rejects.toThrow('Docker cannot run the container: no runtime here');
    }
    expect(read(folder, 'image') === archive).toBe(true);
    expect(progress.flatMap(({ fraction }) => fraction ?? [])).toEqual([0.4, 0.8, 1]);
    expect(calls().filter(([verb]) => verb === 'import')).toHaveLength(1);
    const run = calls().find(([verb]) => verb === 'run')!;
    expect(run).toEqual(expect.arrayContaining(['--pull=never', '--network=none', '--rm']));
    expect(run.filter((word) => /^(-v|--volume|--mount)/.test(word))).toEqual([]);
  });

  it('that exits without reading a large tree causes no uncaught error', async () => {
    write(standInDocker('running').folder, { archive: 'image' });
    const onUncaught = vi.fn();
    process.on('uncaughtException', onUncaught);
    onTestFinished(() => void process.off('uncaughtException', onUncaught));
    const files = Array.from({ length: 40 }, (_, at) => [`data/${at}.txt`, 'x'.repeat(2 ** 16)]);
    const building = build(tinyTree(Object.fromEntries(files)), { toolchain: 'container' });
    await expect(building).rejects.toThrow('Docker cannot run the container: no runtime here');
    expect(onUncaught).not.toHaveBeenCalled();
  });

  it('is not consulted by auto for an ordinary compile error', async () => {
    const { calls } = standInDocker('running');
    const result = await build(tinyTree({ 'kernel/main.c': 'oops' }), { toolchain: 'auto' });
    expect(result).toMatchObject({ ok: false, toolchain: 'embedded' });
    expect(calls()).toEqual([]);
  });

  it.each(['stopped', 'running'] as const)(
    'that is %s but broken is not blamed on the tree',
    async (state) => {
      write(standInDocker(state).folder, { archive: 'image' });
      const building = build(tinyTree({}, 'README: ; date > README'), { toolchain: 'auto' });
      await expect(building).rejects.toMatchObject({
        code: 'unavailable',
        message: expect.stringMatching(/cannot run the command 'date'.*Docker/),
      });
    },
  );

  it('when missing, has auto say that Clang and GCC differ, unless a brace is missing', async () => {
    standInDocker('absent');
    const auto = (code: string) =>
      build(tinyTree({ 'kernel/main.c': code }), { toolchain: 'auto' });
    expect(errorsOf(await auto('void start(void) {\n  void inner(void) {}\n}\n'))).toMatchObject([
      {
        file: 'kernel/main.c',
        line: 2,
        message: expect.stringMatching(/inside a function: GCC accepts/),
      },
    ]);
    const unclosed = await auto('void start(void) {\nvoid next(void) {}\n');
    expect(unclosed.reason + errorsOf(unclosed)[0].message).not.toMatch(/GCC/);
    const unusual = await auto('void start(void) { __builtin_apply_args(); }\n');
    expect(unusual.reason).toMatch(/may be a difference between Clang and GCC/);
  });

  it('when missing, has auto name the step that needed it', async () => {
    standInDocker('absent');
    const result = await build(tinyTree({}, 'README: ; date > README'), { toolchain: 'auto' });
    expect(result.reason).toMatch(/needs the container.*Neither Podman nor Docker/);
    expect(errorsOf(result)).toMatchObject([
      { line: 6, message: expect.stringContaining("'date'") },
    ]);
  });
});
