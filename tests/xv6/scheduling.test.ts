import { describe, expect, test } from 'vitest';
import { edit, OWN_INTERFACE, QUEUE_AND_STAMPS } from './early-phase-designs.ts';
import { check, gapsInProof, hasQemu, LONG, onQemu } from './early-phases.ts';

describe('scheduling', { timeout: LONG }, () => {
  test('is proved, with a listed mistake for every check', async () => {
    expect(await gapsInProof('scheduling')).toEqual([]);
  });

  test('accepts a queue, and times that are taken at each change of state', async () => {
    const only = ['order', 'no-preemption', 'shell-last', 'harts', 'times'];
    expect((await check('scheduling', QUEUE_AND_STAMPS, only)).lost).toEqual([]);
  });

  test('judges an interface of the student’s own, and never fails it for what it had to guess', async () => {
    const yields = edit('kernel/trap.c', 'RUNNING && is_preemptible(p))', 'RUNNING)');
    const { lost, causes } = await check('scheduling', [...OWN_INTERFACE, yields]);
    expect(lost).toMatchObject([
      { id: 'no-preemption', inconclusive: true, file: 'kernel/trap.c' },
      { id: 'wait-call', inconclusive: true },
    ]);
    expect(lost[0].reason).toMatch(/after toggle\(\d\).*Look at kerneltrap/);
    expect(causes).toEqual([]);
  });

  test.skipIf(!hasQemu)('works on QEMU', async () => {
    const fewer = edit('user/schedtest.c', 'CHILDREN 32', 'CHILDREN 4');
    const output = await onQemu('scheduling', ['schedtest'], [fewer]);
    expect(output).toMatch(/^First come[^]*average waiting[^]*^Round robin[^]*average waiting/m);
    expect(output.match(/^ +\d+\t\d+\t/gm)).toHaveLength(8);
  });
});
