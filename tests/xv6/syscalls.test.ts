import { describe, expect, test } from 'vitest';
import { edit, OTHER_CALLS } from './early-phase-designs.ts';
import { check, gapsInProof, hasQemu, LONG, onQemu } from './early-phases.ts';

describe('syscalls', { timeout: LONG }, () => {
  test('is proved, with a listed mistake for every check', async () => {
    expect(await gapsInProof('syscalls')).toEqual([]);
  });

  test('accepts other numbers, names, layouts and ways of counting', async () => {
    const only = ['age', 'tick-test', 'fills', 'totalram', 'freeram', 'procs', 'locks'];
    expect((await check('syscalls', OTHER_CALLS, only)).lost).toEqual([]);
  });

  test('finds a size that is right only for this much memory', async () => {
    const literal = edit('kernel/sysproc.c', 'PHYSTOP - KERNBASE', '16 * 1024 * 1024');
    const { lost } = await check('syscalls', [literal], ['totalram']);
    expect(lost).toMatchObject([{ status: 'fail', file: 'kernel/sysproc.c', replayable: false }]);
    expect(lost[0].reason).toContain('with PHYSTOP set for 13 MB');
  });

  test.skipIf(!hasQemu)('works on QEMU', async () => {
    const output = await onQemu('syscalls', ['proctick', 'sysinfo']);
    expect(output).toMatch(/proctick: ok[^]*total memory: 16777216 bytes[^]*processes: +3/);
  });
});
