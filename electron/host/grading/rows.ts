/** The table of a grading: a short row for each submission, and whose it is. */
import path from 'node:path';
import type { GradeRow } from '../../protocol/grading.ts';
import type { Submission } from './reading/find-submissions.ts';
import type { Result } from './results.ts';
import { type Naming, readName } from './student-numbers.ts';
import { messages } from './messages.ts';

export function isDone({ status }: GradeRow): boolean {
  return status !== 'waiting' && status !== 'running';
}

function identify(
  { name, entry, isArchive }: Submission,
  innerNames: string[],
  zipName: string,
): { students: string[]; notes: string[] } {
  const own = readName(path.posix.basename(name), zipName);
  const inner = innerNames.map((each) => ({ name: each, ...readName(each, zipName) }));
  const numbered = inner.filter(({ students }) => students.length > 0);
  const best = numbered.find(({ isAsked }) => isAsked) ?? numbered[0];
  const covers = (a: Naming, b: Naming): boolean =>
    b.students.every((id) => a.students.includes(id));
  // A platform names a folder after whoever uploaded, and the zip in it names the partner too.
  const isWrapper = entry.kind === 'folder' && best !== undefined && covers(best, own);
  const { students } = isWrapper || (own.students.length === 0 && best) ? best : own;

  const notes: string[] = [];
  const isAsked =
    (own.isAsked && (!isArchive || /\.zip$/i.test(name))) || (isWrapper && best.isAsked);
  if (students.length === 0) notes.push(messages.noStudents);
  else if (!isAsked) notes.push(messages.wrongName(zipName.replace('{ids}', students.join('_'))));
  const other = numbered.find(
    (each) => !covers({ students, isAsked }, each) && (each.isAsked || each === best),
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
    checks: (result?.checks ?? []).map(({ id, status, earned, points }) => ({
      id,
      status,
      earned,
      points,
    })),
    notes: result ? [...result.notes, ...notes] : [],
    duplicate: false,
    step: null,
  };
}

/** The row, flagged if any of `all` bears one of its student numbers. */
export function withDuplicates(row: GradeRow, all: readonly GradeRow[]): GradeRow {
  const notes = row.students.flatMap((student) => {
    const others = all.filter(
      ({ name, students }) => name !== row.name && students.includes(student),
    );
    return others.length > 0
      ? [
          messages.duplicate(
            student,
            others.map(({ name }) => name),
          ),
        ]
      : [];
  });
  return { ...row, notes: [...row.notes, ...notes], duplicate: notes.length > 0 };
}
