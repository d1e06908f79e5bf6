/** Checks what an assistant entered for a student, and merges it with what was entered before. */
import { LabError } from '../../../protocol/errors.ts';
import type { MarksChange } from '../../../protocol/grading.ts';
import type { Work } from './choose-work.ts';
import type { StudentMarks } from './marks-file.ts';
import { messages } from './messages.ts';
import { HAND_PARTS, type Scale } from './totals.ts';

const MAX_DAYS_LATE = 365;

function refuse(message: string): never {
  throw new LabError('invalid', message);
}

function requireRange(what: string, value: number | null | undefined, max: number): void {
  if (typeof value === 'number' && !(value >= 0 && value <= max))
    refuse(messages.outOfRange(what, max));
}

function requireValid(change: MarksChange, work: Work | undefined, scale: Scale): void {
  for (const part of HAND_PARTS) {
    if (typeof change[part] === 'number' && scale.marks[part] === 0)
      refuse(messages.notInCourse(part));
    requireRange(messages.parts[part], change[part], scale.marks[part]);
  }
  if (typeof change.daysLate === 'number') {
    if (!scale.late) refuse(messages.noLatePolicy);
    if (!Number.isInteger(change.daysLate)) refuse(messages.wholeDays);
  }
  requireRange(messages.parts.daysLate, change.daysLate, MAX_DAYS_LATE);
  requireRange(messages.parts.latePercent, change.latePercent, 100);
  requireRange(messages.parts.score, change.score?.points, scale.maxScore);
  if (change.score?.comment.trim() === '') refuse(messages.needsComment(messages.parts.score));
  for (const [id, override] of Object.entries(change.overrides ?? {})) {
    if (!override) continue;
    const check =
      work?.row.checks.find((each) => each.id === id) ?? refuse(messages.notChecked(id));
    requireRange(id, override.points, check.points);
    if (override.comment.trim() === '') refuse(messages.needsComment(id));
  }
}

function merged<T extends object>(old: T, change: { [Key in keyof T]?: T[Key] | null }): T {
  const given = Object.entries(change).filter(([, value]) => value !== undefined);
  const all = Object.entries({ ...old, ...Object.fromEntries(given) });
  return Object.fromEntries(all.filter(([, value]) => value !== null && value !== undefined)) as T;
}

/** `work` is the submission that counts. Judging it drops what was entered about another one. */
export function changedMarks(
  old: StudentMarks,
  change: MarksChange,
  work: Work | undefined,
  scale: Scale,
): StudentMarks {
  requireValid(change, work, scale);
  const { overrides, comment, ...rest } = change;
  const marks = merged(old, { ...rest, comment: comment?.trim() === '' ? null : comment });
  if (overrides === undefined && change.score === undefined) return marks;
  const judged = work?.fingerprint ?? '';
  const kept: Partial<StudentMarks> = old.judged === judged ? old : {};
  const all = merged(kept.overrides ?? {}, overrides ?? {});
  return merged(marks, {
    judged,
    score: change.score === undefined ? (kept.score ?? null) : change.score,
    overrides: Object.keys(all).length > 0 ? all : null,
  });
}
