/** The table of a grading run: a row for each submission, with its students. */
import path from 'node:path';
import { GradeRow } from '../../protocol/grading.ts';
import { zipNameFor } from '../../protocol/hand-in.ts';
import type { Submission } from './reading/find-submissions.ts';
import type { Result } from './results.ts';
import { type ParsedName, parseName } from './submission-names.ts';
import { messages } from './messages.ts';

export function isDone({ status }: GradeRow): boolean {
  return status !== 'waiting' && status !== 'running';
}

function identify(
  { name, entry, isArchive }: Submission,
  innerNames: string[],
  zipName: string,
): { students: string[]; notes: string[] } {
  const own = parseName(path.posix.basename(name), zipName);
  const inner = innerNames.map((each) => ({ name: each, ...parseName(each, zipName) }));
  const numbered = inner.filter(({ students }) => students.length > 0);
  const best = numbered.find(({ isWellNamed }) => isWellNamed) ?? numbered[0];
  const covers = (a: ParsedName, b: ParsedName): boolean =>
    b.students.every((id) => a.students.includes(id));
  // A platform names a folder after whoever uploaded, and the zip in it names the partner too.
  const isWrapper = entry.kind === 'folder' && best !== undefined && covers(best, own);
  const { students } = isWrapper || (own.students.length === 0 && best) ? best : own;

  const notes: string[] = [];
  const isWellNamed =
    (own.isWellNamed && (!isArchive || /\.zip$/i.test(name))) || (isWrapper && best.isWellNamed);
  if (students.length === 0) notes.push(messages.noStudents);
  else if (!isWellNamed) notes.push(messages.wrongName(zipNameFor(zipName, students)));
  const other = numbered.find(
    (each) => !covers({ students, isWellNamed }, each) && (each.isWellNamed || each === best),
  );
  if (other) notes.push(messages.otherStudents(other.name));
  return { students, notes };
}

export function rowOf(
  submission: Submission,
  result: Result | undefined,
  zipName: string,
): GradeRow {
  const { students, notes } = identify(submission, result?.innerNames ?? [], zipName);
  return {
    name: submission.name,
    students,
    status: result?.status ?? 'waiting',
    score: result?.score ?? null,
    maxScore: result?.maxScore ?? null,
    // Parsing drops the fields that a row does not have.
    checks: GradeRow.shape.checks.parse(result?.checks ?? []),
    notes: result ? [...result.notes, ...notes] : [],
    duplicate: false,
    step: null,
  };
}

/** The row, flagged if another row of `all` has one of its student numbers. */
export function withDuplicates(row: GradeRow, all: readonly GradeRow[]): GradeRow {
  const notes = row.students.flatMap((student) => {
    const others = all
      .filter(({ name, students }) => name !== row.name && students.includes(student))
      .map(({ name }) => name);
    return others.length > 0 ? messages.duplicate(student, others) : [];
  });
  return { ...row, notes: [...row.notes, ...notes], duplicate: notes.length > 0 };
}
