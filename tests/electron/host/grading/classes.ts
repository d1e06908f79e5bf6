/** Reads a class as `grade` does, but builds nothing: a submission's score is written in its code. */
import path from 'node:path';
import { ClassList } from '../../../../electron/host/grading/marks/class-list.ts';
import type { Scale } from '../../../../electron/host/grading/marks/totals.ts';
import { readSubmission } from '../../../../electron/host/grading/read-submission.ts';
import { findSubmissions } from '../../../../electron/host/grading/reading/find-submissions.ts';
import {
  fingerprintOf,
  readRawSubmission,
} from '../../../../electron/host/grading/reading/raw-submission.ts';
import type { Result } from '../../../../electron/host/grading/results.ts';
import { readRoster } from '../../../../electron/host/grading/students/roster-file.ts';
import { folderOf, merged, zipOf } from './submissions.ts';

const VM = 'void walk(void);\nvoid mappages(void);\n';
const BASE = merged({ Makefile: 'all:\n', 'kernel/vm.c': VM });
export const SCALE: Scale = { marks: { report: 0, defence: 0 }, late: undefined, maxScore: 100 };

export const work = (score: number) => ({ 'kernel/vm.c': `${VM}int score = ${score};\n` });
export const workZip = (score: number) => zipOf(work(score));

export const rosterOf = (text: string | Buffer) =>
  readRoster(path.join(folderOf({ 'roster.csv': text }), 'roster.csv'));

export async function readClass(source: string, more: { roster?: string; scale?: Scale } = {}) {
  const roster = more.roster === undefined ? undefined : await rosterOf(more.roster);
  const { submissions, rules } = await findSubmissions(source, {
    zipName: '{ids}_hw3.zip',
    roster,
  });
  const list = new ClassList(submissions, rules, more.scale ?? SCALE, {
    assignments: [],
    marks: [],
  });
  for (const submission of submissions) {
    const raw = await readRawSubmission(submission);
    const { tree, result } = await readSubmission(raw, BASE);
    const score = Number(/score = (\d+)/.exec(String(tree?.get('kernel/vm.c')))?.[1] ?? 0);
    const checks = [{ id: 'build', status: 'pass', earned: score, points: 100 }];
    const graded = { ...result, status: 'graded', score, maxScore: 100, checks } as Result;
    list.set(submission, { fingerprint: fingerprintOf(raw) }, tree ? graded : result);
  }
  return list;
}

/** Each row's score, by its student, or else by its submissions. */
export const scoresOf = ({ students }: ClassList) =>
  Object.fromEntries(
    students.map((row) => [row.student ?? row.submissions.join(' + '), row.score]),
  );
