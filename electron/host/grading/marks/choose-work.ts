/** Decides which of a student's submissions counts, or that a person must. */
import type { GradeRow } from '../../../protocol/grading.ts';
import { withoutBackups } from '../reading/file-kinds.ts';
import type { Result } from '../results.ts';
import type { Label } from '../students/identify.ts';
import { wordsOf } from '../students/roster.ts';
import { versionIn } from '../students/submission-names.ts';
import type { StudentMarks } from './marks-file.ts';
import { messages } from './messages.ts';

/** A submission, with the evidence of when it was handed in. */
export interface Work extends Pick<
  Result,
  'hasNoCode' | 'isForOther' | 'codeDigest' | 'lastChanged'
> {
  readonly row: GradeRow;
  readonly label: Label;
  readonly fingerprint: string;
  /** The paths of the source files that it changes. */
  readonly changed?: readonly string[];
  /** Its file's time on this disk. */
  readonly modified: number | undefined;
}

type Reason = keyof typeof messages.reasons;
export interface Choice {
  readonly work: Work | undefined;
  readonly note?: string;
}

const MINUTE = 60_000;

export function isLate({ row, label }: Work): boolean {
  const folders = row.name.split('/').slice(0, -1);
  return (
    label.upload?.isLate === true ||
    folders.some((name) => /(^|[^a-z])late([^a-z]|$)|ت[اأ]خیر/i.test(name))
  );
}

const isBackup = ({ row, label }: Work): boolean =>
  withoutBackups([label.upload?.rest ?? row.name, '']).length === 1;

/** Moodle gives a person another id in each assignment, such as the one for late work. */
function countUploaders(works: Work[]): number {
  const uploads = works.flatMap(({ label }) => label.upload ?? []);
  const people = uploads.map(({ platform, id, name }) =>
    platform === 'moodle' ? wordsOf(name).join('') : id,
  );
  return new Set(people).size;
}

/** Each gives a number that is higher for later work, and the least difference that means anything. */
const EVIDENCE: [Reason, (work: Work) => number | undefined, margin: number][] = [
  ['late', (work) => Number(isLate(work)), 1],
  ['version', ({ row }) => versionIn(row.name), 1],
  ['backup', (work) => -Number(isBackup(work)), 1],
  ['newerFiles', ({ lastChanged }) => lastChanged, MINUTE],
  // Copying or downloading a class's files spreads their times over a few minutes.
  ['newer', ({ modified }) => modified, 10 * MINUTE],
];

/** Why `a` is later than `b`: by the platform's order, or by evidence that nothing contradicts. */
function whyLater(a: Work, b: Work): Reason | undefined {
  // Two archives with no changed file in common are parts of one work, not versions of it.
  const [own = [], other = []] = [a.changed, b.changed];
  if (own.length > 0 && other.length > 0 && !own.some((path) => other.includes(path)))
    return undefined;
  const [first, second] = [a.label.upload, b.label.upload];
  if (
    first?.order &&
    second?.order &&
    first.platform === second.platform &&
    first.order !== second.order
  )
    return first.order > second.order ? 'uploadedLater' : undefined;
  const leads = EVIDENCE.map(([reason, measure, margin]) => {
    const [later, earlier] = [measure(a), measure(b)];
    return {
      reason,
      lead: later === undefined || earlier === undefined ? 0 : (later - earlier) / margin,
    };
  });
  return leads.some(({ lead }) => lead <= -1)
    ? undefined
    : leads.find(({ lead }) => lead >= 1)?.reason;
}

const isSameWork = (a: Work, b: Work): boolean =>
  a.fingerprint === b.fingerprint || (a.codeDigest !== undefined && a.codeDigest === b.codeDigest);

function chooseByEvidence(student: string | null, all: Work[]): [Work, Reason] | undefined {
  const fitting = all.filter(({ isForOther }) => !isForOther);
  if (fitting.length === 1) return [fitting[0], 'onlyOneForThis'];
  if (fitting.length > 0 && fitting.length < all.length) return chooseByEvidence(student, fitting);
  if (fitting.length === 0) return undefined;
  const withCode = all.filter(({ hasNoCode }) => !hasNoCode);
  if (withCode.length <= 1)
    return [withCode[0] ?? all[0], withCode.length === 1 ? 'onlyCode' : 'noCode'];
  // Work that was on time stays on time when it is uploaded again.
  const first = withCode.find((work) => !isLate(work)) ?? withCode[0];
  if (withCode.every((work) => isSameWork(work, first))) return [first, 'sameCode'];

  // Someone who is not their partner may have mistyped a number.
  const own = withCode.filter(({ label }) => student !== null && label.uploaders.includes(student));
  const isByPartner = ({ label }: Work): boolean =>
    label.uploaders.length === 0 ||
    own.some(({ row }) => label.uploaders.some((id) => row.students.includes(id)));
  const works = own.length > 0 ? withCode.filter(isByPartner) : withCode;
  if (works.length === 1) return [works[0], 'ownUpload'];
  const teams = new Set(works.map(({ row }) => row.students.toSorted().join()));
  // With more uploaders than students, one of them has typed someone else's number.
  const isCrowded = student !== null && countUploaders(works) > works[0].row.students.length;
  if (teams.size > 1 || isCrowded) return undefined;

  for (const work of works) {
    const reasons = works
      .filter((other) => !isSameWork(other, work))
      .map((other) => whyLater(work, other));
    if (reasons.every(Boolean)) return [work, reasons[0] ?? 'sameCode'];
  }
  const results = new Set(works.map(({ row }) => JSON.stringify(row.checks)));
  const isEven = results.size === 1 && works.every(({ row }) => row.status === 'graded');
  return isEven ? [works.find((work) => !isBackup(work)) ?? works[0], 'sameScore'] : undefined;
}

/** An assistant's choice stands until another submission arrives. */
export function chooseWork(
  student: string | null,
  works: Work[],
  chosen?: StudentMarks['chosen'],
): Choice {
  if (works.length <= 1) return { work: works[0] };
  const isCurrent = works.every(({ fingerprint }) => chosen?.among.includes(fingerprint));
  const picked = works.find(({ fingerprint }) => isCurrent && fingerprint === chosen?.fingerprint);
  const [work, reason] = picked
    ? [picked, 'chosen' as const]
    : (chooseByEvidence(student, works) ?? []);
  const others = works.filter((other) => other !== work).map(({ row }) => row.name);
  if (!work || !reason) return { work: undefined, note: messages.undecided(others) };
  return { work, note: messages.counted(work.row.name, others, messages.reasons[reason]) };
}
