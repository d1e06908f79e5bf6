/** Bugs that are not about copy-on-write itself, as the checks report them. */
import { expect, test } from 'vitest';
import { KALLOC } from '../../../support/mutations.ts';
import { checked, smallTree } from './checked.ts';

test('two locks of the allocator in both orders fail the races check, at both places', async () => {
  const root = smallTree([
    [
      KALLOC,
      /acquire\(&kmem.lock\);\n {2}page->next[^]*?release\(&kmem.lock\);/,
      'acquire(&kref.lock);\n$&\nrelease(&kref.lock);',
    ],
    [
      KALLOC,
      /(kmem.freelist = page->next;\n)([^]*?) {2}kref_set\(page, 1\);\n/,
      '$1if (page) kref_set(page, 1);\n$2',
    ],
  ]);
  const { results } = await checked(root, ['races']);
  const [finding] = results.races.findings;
  expect([results.races.status, finding.kind]).toEqual(['fail', 'lock-order']);
  const places = [finding, ...finding.others!].map(({ source }) => source?.function);
  expect(places.sort()).toEqual(['kalloc', 'kfree']);
});

test('a race on a statistic costs nothing, and is advice', async () => {
  const root = smallTree([['kernel/trap.c', 'void usertrap(void)\n{', 'int traps;\n$&\ntraps++;']]);
  const { results } = await checked(root, ['races']);
  expect(results.races).toMatchObject({
    status: 'pass',
    advice: [expect.stringContaining('race on traps')],
  });
});

test.each([
  {
    edit: [KALLOC, 'int owners = *kref_counter(pa);', '$&\nif (owners == 1) return 1;'],
    check: 'isolation',
    says: /^kref_get returned with the lock kref.lock still held/,
    culprit: 'kref_get',
  },
  {
    edit: ['kernel/sysproc.c', 'sys_uptime() / TICKS_PER_SECOND', '(uint)sys_uptime() * 0.1'],
    check: 'own-test',
    says: /floating point, which xv6 leaves off/,
    culprit: 'sys_sysinfo',
  },
  {
    edit: ['kernel/proc.c', 'p->state == RUNNABLE)', 'p->state == RUNNABLE && !p->killed)'],
    check: 'regression',
    says: /never chooses lab.basics .*, though it is runnable/,
    culprit: 'run_one_round',
  },
] as const)('$check names the cause in $culprit', async ({ edit, check, says, culprit }) => {
  const { results } = await checked(smallTree([edit]), [check]);
  expect(results[check]).toMatchObject({ status: 'fail', reason: expect.stringMatching(says) });
  expect(results[check].findings[0].source?.function).toBe(culprit);
});
