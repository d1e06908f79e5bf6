/** The submissions of a grading run with their students, and what an assistant decided about them. */
import { toAsciiDigits } from '../../../protocol/digits.ts';
import { LabError } from '../../../protocol/errors.ts';
import { GradeRow, type MarksChange, type StudentRow } from '../../../protocol/grading.ts';
import { isCode } from '../../workspace/overlay.ts';
import { messages as common } from '../messages.ts';
import type { Submission } from '../reading/find-submissions.ts';
import type { Result } from '../results.ts';
import { type Identity, identify } from '../students/identify.ts';
import { uploaderKey } from '../students/platforms.ts';
import type { NameRules } from '../students/submission-names.ts';
import { changedMarks } from './change-marks.ts';
import { chooseWork, type Work } from './choose-work.ts';
import type { Assignment, Decisions } from './marks-file.ts';
import { messages } from './messages.ts';
import { type ClassFacts, marksOf, studentRowsOf } from './student-rows.ts';
import type { Scale } from './totals.ts';

/** What reading a submission's bytes told. */
interface Seen {
  readonly fingerprint: string;
  readonly modified?: number;
  /** Known before the result is, if its students decide its base. */
  readonly innerNames?: string[];
}

/** A result without its large parts, so that memory stays flat. */
type Outcome = Pick<
  Result,
  'innerNames' | 'hasNoCode' | 'isForOther' | 'codeDigest' | 'lastChanged'
> &
  Pick<Work, 'changed'> &
  Pick<GradeRow, 'status' | 'score' | 'maxScore' | 'checks' | 'notes' | 'step'>;

interface Item extends Seen {
  readonly submission: Submission;
  outcome: Outcome;
  identity?: Identity;
}

function outcomeOf(result: Result | undefined, innerNames: string[] = []): Outcome {
  const { status = 'waiting', score = null, maxScore = null, notes = [] } = result ?? {};
  const { hasNoCode, isForOther, codeDigest, lastChanged } = result ?? {};
  // Parsing drops the fields that a row does not have.
  const checks = GradeRow.shape.checks.parse(result?.checks ?? []);
  const known = {
    innerNames: result?.innerNames ?? innerNames,
    hasNoCode,
    isForOther,
    codeDigest,
    lastChanged,
  };
  return {
    status,
    score,
    maxScore,
    notes,
    checks,
    step: null,
    changed: result?.diffs.map(({ path }) => path).filter(isCode),
    ...known,
  };
}

const uploaderOf = ({ label }: Submission): string | undefined =>
  label.upload && uploaderKey(label.upload);

export function isDone({ status }: Pick<GradeRow, 'status'>): boolean {
  return status !== 'waiting' && status !== 'running';
}

/** Its sentences are in the language that is current when they are read. */
export class ClassList {
  private readonly items = new Map<string, Item>();
  private readonly names: Set<string>;

  constructor(
    submissions: readonly Submission[],
    private readonly rules: NameRules,
    private readonly scale: Scale,
    private current: Decisions,
  ) {
    this.names = new Set(submissions.map(({ name }) => name));
  }

  get decisions(): Decisions {
    return this.current;
  }

  set decisions(decisions: Decisions) {
    this.current = decisions;
    for (const item of this.items.values()) item.identity = undefined;
  }

  get rows(): GradeRow[] {
    return this.works.map(({ row }) => row);
  }

  rowOf(name: string): GradeRow {
    return this.worksOf([this.item(name)])[0].row;
  }

  get students(): StudentRow[] {
    return studentRowsOf(this.facts);
  }

  get uploads(): Map<string, Submission['label']['upload']> {
    return new Map(
      [...this.items].map(([name, { submission }]) => [name, submission.label.upload]),
    );
  }

  set(submission: Submission, seen: Seen, result: Result | undefined): void {
    const outcome = outcomeOf(result, seen.innerNames);
    this.items.set(submission.name, { ...seen, submission, outcome });
  }

  setProgress(name: string, progress: Pick<GradeRow, 'status' | 'step'>): void {
    const item = this.item(name);
    item.outcome = { ...item.outcome, ...progress };
  }

  studentsOf(name: string): string[] {
    return this.identityOf(this.item(name)).students;
  }

  /** The decisions once `name` is given to `typed`. With nobody, its names decide again. */
  withAssignment(name: string, typed: readonly string[]): Decisions {
    const item = this.item(name);
    const { roster } = this.rules;
    const students = typed.map((text) => {
      const id = roster ? (roster.find(text) ?? roster.findNamed(text))?.id : toAsciiDigits(text);
      if (id === undefined) throw new LabError('not-found', messages.notOnRoster(text));
      if (!roster && !/^\d{1,20}$/.test(id))
        throw new LabError('invalid', messages.notANumber(text));
      return id;
    });
    const old = this.assignmentOf(item);
    const assignments = this.current.assignments.filter(
      (each) => each.name !== item.submission.name && (each !== old || students.length > 0),
    );
    const { submission, fingerprint } = item;
    const uploader = uploaderOf(submission);
    if (students.length > 0)
      assignments.push({
        name: submission.name,
        fingerprint,
        uploader,
        students: [...new Set(students)],
      });
    return { ...this.current, assignments };
  }

  /** The decisions once `change` is entered for each of `typed`. `counted` names a submission. */
  withMarks(typed: readonly string[], change: MarksChange, counted?: string): Decisions {
    const { facts } = this;
    let { marks } = this.current;
    for (const student of new Set(typed.map((text) => this.studentId(text)))) {
      const stored = marksOf(student, facts);
      const own = facts.works.filter(({ row }) => row.students.includes(student));
      let old = { ...stored, student };
      if (counted !== undefined) {
        const { submission, fingerprint } = this.item(counted);
        if (!this.studentsOf(submission.name).includes(student))
          throw new LabError('invalid', messages.notTheirs(counted, student));
        old = { ...old, chosen: { fingerprint, among: own.map((work) => work.fingerprint) } };
      }
      const { work } = chooseWork(student, own, old.chosen);
      marks = [
        ...marks.filter((each) => each !== stored),
        changedMarks(old, change, work, this.scale),
      ];
    }
    return { ...this.current, marks };
  }

  studentId(text: string): string {
    const id = this.rules.roster?.find(text)?.id ?? toAsciiDigits(text);
    if (this.students.some(({ student }) => student === id)) return id;
    throw new LabError('not-found', messages.unknownStudent(text));
  }

  private item(name: string): Item {
    const item =
      this.items.get(name) ??
      this.items.get(name.normalize().replaceAll('\\', '/').replace(/\/$/, ''));
    if (!item) throw new LabError('not-found', messages.unknownSubmission(name));
    return item;
  }

  /** An assignment follows a file that was renamed, and the later files of a platform's uploader. */
  private assignmentOf({ submission, fingerprint }: Item): Assignment | undefined {
    const { assignments } = this.current;
    const same = assignments.filter(
      (each) => fingerprint !== '' && each.fingerprint === fingerprint,
    );
    const uploader = uploaderOf(submission);
    const isUnnamed = submission.label.students.length === 0 && uploader === undefined;
    return (
      assignments.find(
        (each) => each.name === submission.name && each.fingerprint === fingerprint,
      ) ??
      assignments.findLast((each) => uploader !== undefined && each.uploader === uploader) ??
      same.find(({ name }) => isUnnamed && same.length === 1 && !this.names.has(name))
    );
  }

  private identityOf(item: Item): Identity {
    if (item.identity) return item.identity;
    const { submission, outcome } = item;
    const assigned = this.assignmentOf(item)?.students.map(
      (id) => this.rules.roster?.find(id)?.id ?? id,
    );
    if (assigned) return (item.identity = { students: assigned, notes: [messages.assigned] });
    const { students, notes } = identify(
      submission,
      outcome.innerNames,
      this.rules,
      outcome.isForOther,
    );
    const before = this.current.assignments.find(({ name }) => name === submission.name);
    if (before) notes.push(messages.assignedBefore(before.students));
    return (item.identity = { students, notes });
  }

  private get works(): Work[] {
    return this.worksOf([...this.items.values()]);
  }

  private worksOf(items: readonly Item[]): Work[] {
    const byStudent = new Map<string, string[]>();
    for (const item of this.items.values()) {
      for (const student of this.identityOf(item).students)
        byStudent.set(student, [...(byStudent.get(student) ?? []), item.submission.name]);
    }
    return items.map((item): Work => {
      const { submission, fingerprint, modified, outcome } = item;
      const { name, label } = submission;
      const { students, notes: naming } = this.identityOf(item);
      const shared = students.flatMap((student) => {
        const others = byStudent.get(student)?.filter((other) => other !== name) ?? [];
        return others.length > 0 ? common.duplicate(student, others) : [];
      });
      const { status, score, maxScore, checks, step, ...evidence } = outcome;
      const notes = [...(isDone(outcome) ? [...outcome.notes, ...naming] : []), ...shared];
      const row = { name, students, status, score, maxScore, checks, notes, step };
      return {
        ...evidence,
        row: { ...row, duplicate: shared.length > 0 },
        label,
        fingerprint,
        modified,
      };
    });
  }

  private get facts(): ClassFacts {
    const { works, rules, current, scale } = this;
    return { works, roster: rules.roster, marks: current.marks, scale };
  }
}
