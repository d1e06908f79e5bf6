import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildTree } from '../../electron/host/toolchain/build-tree.ts';
import { xv6lab } from '../support/cli.ts';
import { findQemu, runOnQemu } from '../support/qemu.ts';
import { scratchFolder, scratchTree } from '../support/scratch.ts';

const hasQemu = findQemu() !== undefined;
if (!hasQemu) console.warn('SKIPPED: the kernels are not tested on QEMU, which is not installed.');

describe.each(['starter', 'solution'] as const)('the %s', (kind) => {
  const root = scratchTree(kind);
  const commands = kind === 'solution' ? ['cowtest', 'regress'] : ['regress'];

  function expectAllPassed(output: string) {
    expect(output).toMatch(/regress: all \d\d+ tests passed/);
    if (kind === 'solution') expect(output).toContain('cowtest: ok');
  }

  test.each([1, 3])('passes its suite with no finding on %i harts', async (harts) => {
    const script = commands.flatMap((command) => ['--exec', command]);
    const file = path.join(scratchFolder(), 'findings.json');
    const options = ['--harts', `${harts}`, '--timeout', '170', '--findings', file, ...(harts > 1 ? ['--sanitize'] : [])];
    const { stdout, status } = await xv6lab(['run', root, ...options, ...script]);
    expectAllPassed(stdout);
    expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual([]);
    expect(status).toBe(0);
  });

  // QEMU is slow, so each kernel gets one of the two machines. Races matter most to the solution.
  test.skipIf(!hasQemu).each(kind === 'solution' ? [3] : [1])(
    'passes its suite on QEMU with %i harts',
    async (harts) => {
      const { kernel, disk } = (await buildTree({ root, toolchain: 'embedded' })).products!;
      expectAllPassed((await runOnQemu({ kernel, disk, harts, commands, timeoutSeconds: 400 })).output);
    },
    420_000,
  );
});
