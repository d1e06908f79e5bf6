import { describe, expect, test } from 'vitest';
import { HAS_GCC, TOOLCHAINS } from '../../../support/guest.ts';
import type { Edit } from '../../../support/mutations.ts';
import { checked, smallTree } from './checked.ts';
import { DESIGNS } from './designs.ts';
import { VARIANTS } from './variants.ts';

if (!HAS_GCC) console.warn('SKIPPED: sound designs built by GCC, which is not installed.');

describe.each(TOOLCHAINS)('built by the %s toolchain', (toolchain) => {
  async function expectFullMarks(edits: readonly Edit[]) {
    const all = await checked(smallTree(edits), undefined, { seed: 1, toolchain });
    expect(all.failures).toEqual({});
    expect(all.report).toMatchObject({ score: 100, maxScore: 100, causes: [] });
    expect(all.report.checks.flatMap(({ findings }) => findings)).toEqual([]);
    expect(all.results.races.advice.join()).not.toMatch(/race on (0x|pipe)/);
    return all.results;
  }

  for (const [manner, { edits, flag, counters }] of Object.entries(VARIANTS)) {
    test(`a solution that ${manner} passes everything`, async () => {
      const results = await expectFullMarks(edits);
      expect(results['cow-flag'].reason).toBe(flag);
      expect(results.kref.reason).toMatch(counters);
    });
  }

  for (const [manner, edits] of Object.entries(DESIGNS)) {
    test(`a solution that ${manner} passes everything`, async () => {
      const results = await expectFullMarks(edits);
      expect(results.races.reason).toMatch(/forced switches between harts/);
    });
  }
});
