/** The fields are those of "Autograder Specifications", docs/specs.md in gradescope/autograder_samples. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { writeGradescopeResults } from '../../../../electron/host/grading/gradescope/results.ts';
import { scratchFolder } from '../../../support/scratch.ts';

const check = (id: string, status: string, earned: number, points: number, more = {}) => ({
  ...{ id, title: `The ${id} check`, group: 'steps', reason: `About <${id}>.`, advice: [] },
  ...{ status, earned, points, ...more },
});

async function resultsFor(checks, score: number, maxScore: number) {
  const file = path.join(scratchFolder(), 'results', 'results.json');
  await writeGradescopeResults(file, { score, maxScore, seconds: 11.2, checks });
  return JSON.parse(readFileSync(file, 'utf8'));
}

test('each check is a test with its points and its reason', async () => {
  const checks = [
    check('boot', 'pass', 5, 5, { advice: ['Use bit 8.'] }),
    check('style', 'fail', 0, 0),
    check('after-a-failure', 'skip', 0, 10),
  ];
  expect(await resultsFor(checks, 5, 15)).toMatchObject({
    score: 5,
    execution_time: 12,
    output: 'The checks gave 5 of 15 points.',
    output_format: 'text',
    tests: [
      {
        name: 'The boot check',
        score: 5,
        max_score: 5,
        status: 'passed',
        output: 'About <boot>.\nAdvice: Use bit 8.',
      },
      { score: 0, max_score: 0, status: 'failed' },
      { score: 0, max_score: 10, status: 'failed' },
    ],
  });
});

test('a check that cannot tell, or does not apply, is shown neither as passed nor as failed', async () => {
  const checks = [
    check('kref', 'skip', 0, 15, { inconclusive: true }),
    check('text', 'skip', 0, 0),
  ];
  const { tests, output, extra_data } = await resultsFor(checks, 0, 15);
  for (const each of tests)
    expect(Object.keys(each)).toEqual(['name', 'output', 'tags', 'extra_data']);
  expect(tests[0].name).toBe('The kref check (to be marked by course staff)');
  expect(tests[0].output).toContain('not a mistake in your work');
  expect(output).toContain('not final. The lab could not decide on 15 points');
  expect(extra_data.inconclusive).toEqual(['kref']);
});
