/** The one final row of each student. */
import { Marks, type StudentRow, type StudentStatus } from '../../../protocol/grading.ts';
import { uploaderKey } from '../students/platforms.ts';
import type { Roster } from '../students/roster.ts';
import { chooseWork, isLate, type Work } from './choose-work.ts';
import type { StudentMarks } from './marks-file.ts';
import { messages } from './messages.ts';
import { HAND_PARTS, type Scale, totalsOf } from './totals.ts';

export interface ClassFacts {
  readonly works: readonly Work[];
  readonly roster: Roster | undefined;
  readonly marks: readonly StudentMarks[];
  readonly scale: Scale;
}

/** Marks may have been entered before there was a roster, or with one that spells ids otherwise. */
export function marksOf(student: string, { marks, roster }: ClassFacts): StudentMarks | undefined {
  return (
    marks.find((each) => each.student === student) ??
    marks.find((each) => roster?.find(each.student)?.id === student)
  );
}

function studentRow(
  key: string,
  student: string | null,
  works: Work[],
  facts: ClassFacts,
): StudentRow {
  const { roster, scale } = facts;
  const stored = student === null ? undefined : marksOf(student, facts);
  const isWaiting = works.some(({ row }) => row.status === 'waiting' || row.status === 'running');
  const { work, note } =
    isWaiting && works.length > 1
      ? { work: undefined }
      : chooseWork(student, works, stored?.chosen);
  const notes = note === undefined ? [] : [note];

  const marks = Marks.parse(stored ?? {});
  const isJudged = marks.score !== undefined || marks.overrides !== undefined;
  const isOutdated = isJudged && stored?.judged !== (work?.fingerprint ?? '');
  const isUnpriced = Boolean(marks.daysLate) && !scale.late && marks.latePercent === undefined;
  const applied = isOutdated ? { ...marks, score: undefined, overrides: undefined } : marks;
  const totals = totalsOf(work?.row, applied, scale);
  const unmarked = HAND_PARTS.filter((part) => scale.marks[part] > 0 && marks[part] === undefined);

  let status: StudentStatus = unmarked.length > 0 ? 'unmarked' : 'final';
  if (isWaiting) status = 'waiting';
  else if (isOutdated || isUnpriced || student === null) status = 'review';
  else if (totals.score === null) status = works.length > 0 ? 'review' : 'missing';
  if (isOutdated && !isWaiting) notes.push(messages.outdated);
  if (isUnpriced) notes.push(messages.noLatePolicy);
  if (status === 'unmarked') notes.push(...unmarked.map((part) => messages.unmarked[part]));
  if (work && isLate(work) && (marks.daysLate ?? marks.latePercent) === undefined)
    notes.push(messages.markedLate);

  const listed = student === null ? undefined : roster?.find(student);
  return {
    key,
    student,
    name: listed?.name ?? (student === null ? (works[0].label.upload?.name ?? '') : ''),
    status,
    submission: work?.row.name ?? null,
    submissions: works.map(({ row }) => row.name),
    notes,
    marks,
    ...totals,
    total: status === 'final' ? totals.total : null,
  };
}

/** In the order of the submissions, and then those of the roster who handed in nothing. */
export function studentRowsOf(facts: ClassFacts): StudentRow[] {
  const groups = new Map<string, { student: string | null; works: Work[] }>();
  const worksOf = (key: string, student: string | null): Work[] => {
    if (!groups.has(key)) groups.set(key, { student, works: [] });
    return groups.get(key)?.works ?? [];
  };
  const uploaderOf = ({ label }: Work): string | undefined =>
    label.upload && uploaderKey(label.upload);
  for (const work of facts.works) {
    const { students, name } = work.row;
    for (const student of students) worksOf(`student:${student}`, student).push(work);
    if (students.length === 0) worksOf(uploaderOf(work) ?? `file:${name}`, null).push(work);
  }
  for (const { id } of facts.roster?.students ?? []) worksOf(`student:${id}`, id);
  return [...groups].map(([key, { student, works }]) => studentRow(key, student, works, facts));
}
