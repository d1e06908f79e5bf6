/** The `results.json` that a Gradescope autograder leaves in `/autograder/results/`. */
import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import type { CheckReport, CheckResult } from '../../../protocol/checks.ts';
import { replaceFile } from '../../platform/replace-file.ts';
import { withSubject } from '../../platform/system-errors.ts';
import { rounded } from '../marks/totals.ts';
import { messages } from './messages.ts';

/** Gradescope shows a test with less than its `max_score` as failed, and one with no score as neither. */
function testOf(check: CheckResult): object {
  const { id, title, group, status, inconclusive = false, earned, points, reason, advice } = check;
  const isJudged = !inconclusive && (status !== 'skip' || points > 0);
  const output = [
    ...(inconclusive ? [messages.couldNotTell] : []),
    reason,
    ...advice.map(messages.advice),
  ];
  return {
    name: inconclusive ? messages.needsStaff(title) : title,
    ...(isJudged && {
      score: earned,
      max_score: points,
      status: status === 'pass' ? 'passed' : 'failed',
    }),
    output: output.join('\n'),
    ...(check.hidden && { visibility: 'after_published' }),
    tags: [group],
    extra_data: { id, status, inconclusive },
  };
}

function resultsOf({ score, maxScore, seconds, checks }: CheckReport): object {
  const undecided = checks.filter(({ inconclusive }) => inconclusive);
  const points = undecided.reduce((sum, check) => sum + check.points, 0);
  const notFinal = undecided.length > 0 ? [messages.notFinal(rounded(points))] : [];
  return {
    score,
    execution_time: Math.ceil(seconds),
    output: [messages.score(score, maxScore), ...notFinal].join('\n'),
    // The default for `output` is HTML.
    output_format: 'text',
    extra_data: { maxScore, inconclusive: undecided.map(({ id }) => id) },
    tests: checks.map(testOf),
  };
}

export async function writeGradescopeResults(file: string, report: CheckReport): Promise<void> {
  await withSubject(file, mkdir(path.dirname(file), { recursive: true }));
  await withSubject(file, replaceFile(file, `${JSON.stringify(resultsOf(report), null, 2)}\n`));
}
