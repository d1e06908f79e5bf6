/** One grading run over a folder. It reuses stored results, and grades the other submissions. */
import { setMaxListeners } from 'node:events';
import { realpath, stat } from 'node:fs/promises';
import { availableParallelism, totalmem } from 'node:os';
import path from 'node:path';
import pLimit from 'p-limit';
import type { CheckId, CheckList } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import type {
  GradeRow,
  GradingJob,
  MarkScheme,
  MarksChange,
  Match,
  ReportFiles,
  Similar,
  Skipped,
  StudentRow,
} from '../../protocol/grading.ts';
import type { Language } from '../../protocol/language.ts';
import { listChecks } from '../checks/check-tree.ts';
import { buildGuestPrograms } from '../checks/guest-programs.ts';
import { type Course, courseAt, idInHandIn, readBaseFor, readSyllabus } from '../course/course.ts';
import { DEFAULT_ID } from '../course/course-file.ts';
import { hashOf } from '../platform/cache-files.ts';
import { currentLanguage, inLanguage } from '../platform/language.ts';
import { toLabError, unlessMissing } from '../platform/system-errors.ts';
import { STARTER } from '../workspace/open-tree.ts';
import { digestOf, type FileSet } from '../workspace/sources.ts';
import { packZip } from '../workspace/zip.ts';
import { EarlierHandIns } from './earlier-hand-ins.ts';
import type { Job } from './grade-one.ts';
import { graderDigest } from './grader-digest.ts';
import { clearOldScratch, DEFAULT_SECONDS, gradeOnThread } from './grading-thread.ts';
import { writeLastJob } from './last-job.ts';
import { ClassList } from './marks/class-list.ts';
import { type Decisions, readDecisions, writeDecisions } from './marks/marks-file.ts';
import { rounded, type Scale } from './marks/totals.ts';
import { messages } from './messages.ts';
import { findSubmissions, type FolderScan, type Submission } from './reading/find-submissions.ts';
import { fingerprintOf, readRawSubmission } from './reading/raw-submission.ts';
import type { Gradebook } from './reports/gradebook.ts';
import { writeReports } from './reports/write-reports.ts';
import { type Result, ResultStore, unscored } from './results.ts';
import { compareClass, matchesOf } from './similar-pairs.ts';
import type { SimilarPair } from './similarity/find-similar.ts';
import { readRoster } from './students/roster-file.ts';
import type { NameRules } from './students/submission-names.ts';
import { peekInnerNames } from './unpack.ts';
import {
  assignmentOfClass,
  earlierBasesOf,
  phaseNamedBy,
  readPhases,
  refuseOtherMarks,
} from './which-assignment.ts';

export interface GradingRequest extends GradingJob {
  readonly only?: readonly CheckId[];
  readonly jobs?: number;
  /** In seconds, for one submission. */
  readonly timeout?: number;
  /** Regrades the submissions whose stored result is `failed`. */
  readonly retry?: boolean;
  /** Of its results and reports. The default is the language in which the run begins. */
  readonly language?: Language;
}

/** All that a run reads before it looks at a submission. */
interface Inputs {
  readonly course: Course;
  /** What names the assignment when this run is repeated, unless it goes without saying. */
  readonly assignment: string | undefined;
  /** All the course's assignments. */
  readonly phases: readonly Course[];
  readonly base: FileSet;
  readonly earlierBases: readonly FileSet[];
  readonly rules: NameRules;
  readonly scan: FolderScan;
  readonly earlier: EarlierHandIns | undefined;
  readonly decisions: Decisions;
  readonly grader: string;
}

const BYTES_PER_JOB = 2 ** 30;

function defaultJobs(): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(totalmem() / BYTES_PER_JOB)));
}

async function readInputs(job: GradingJob): Promise<Inputs> {
  const { folder, out, bases } = job;
  const realFolder = await realpath(folder);
  if ((await unlessMissing(realpath(out))) === realFolder)
    throw new LabError('invalid', messages.outIsFolder);
  if (bases !== undefined && (await realpath(bases)) === realFolder)
    throw new LabError('invalid', messages.basesAreFolder);
  const syllabus = await readSyllabus(job.course);
  const phases = await readPhases(syllabus);
  const roster = job.roster === undefined ? undefined : await readRoster(job.roster);
  const scanFor = ({ zipName, base }: Course): Promise<FolderScan> =>
    findSubmissions(folder, { zipName, roster }, [job.base ?? base ?? '', bases ?? '']);
  let course = await courseAt(syllabus, job.assignment);
  let [scan, assignment] = [await scanFor(course), job.assignment];
  if (assignment === undefined && syllabus.phases.length > 1) {
    const id = await assignmentOfClass(scan.submissions, phases, syllabus.isLabs ?? false);
    if (id !== DEFAULT_ID || !syllabus.isLabs) assignment = id;
    if (id !== course.id) scan = await scanFor((course = await courseAt(syllabus, id)));
  }
  const { files: base } = await readBaseFor(course, job.base);
  const earlier = bases === undefined ? undefined : await EarlierHandIns.open(bases, scan, folder);
  const earlierBases = earlier && !job.base ? await earlierBasesOf(course, phases, base) : [];
  await new ResultStore(out).create();
  const [decisions, grader] = [await readDecisions(out), await graderDigest(course.assignment)];
  await refuseOtherMarks({ ...job, assignment }, decisions);
  const { rules } = scan;
  return {
    course,
    assignment,
    phases,
    base,
    earlierBases,
    rules,
    scan,
    earlier,
    decisions,
    grader,
  };
}

export class Grading {
  readonly course: Course;
  private readonly language: Language;
  private readonly store: ResultStore;
  private readonly list: CheckList;
  private readonly scale: Scale;
  private readonly class: ClassList;
  /** The key of each stored result. Results stay on disk, so that memory stays flat. */
  private readonly keys = new Map<string, string>();
  private readonly settings: string;
  private pairs: SimilarPair[] = [];
  /** The submissions and students that `pairs` were found among. */
  private compared = '';

  private constructor(
    private readonly request: GradingRequest,
    private readonly inputs: Inputs,
  ) {
    const { course, base, scan, rules, decisions, grader } = inputs;
    this.course = course;
    this.language = request.language ?? currentLanguage();
    this.store = new ResultStore(request.out);
    this.list = inLanguage(this.language, () => listChecks(course, request.only));
    const ids = this.list.checks.map(({ id, points }) => [id, points]);
    this.settings = JSON.stringify([
      grader,
      this.language,
      [base, ...inputs.earlierBases].map(digestOf),
      [course.id, course.zipName],
      ids,
      ...(request.make ?? []),
    ]);
    const maxScore = rounded(this.list.checks.reduce((sum, { points }) => sum + points, 0));
    this.scale = { marks: course.marks, late: course.late, maxScore };
    this.class = new ClassList(scan.submissions, rules, this.scale, decisions);
  }

  /** Lists the submissions, with the results that are stored. */
  static async open(request: GradingRequest, signal?: AbortSignal): Promise<Grading> {
    const grading = new Grading(request, await readInputs(request));
    await grading.lookUpAll(signal);
    return grading;
  }

  get rows(): GradeRow[] {
    return inLanguage(this.language, () => this.class.rows);
  }

  get students(): StudentRow[] {
    return inLanguage(this.language, () => this.class.students);
  }

  /** Undefined for `cow`, which is graded as it was before there were others. */
  get heading(): Gradebook['assignment'] {
    const { course, language } = this;
    return idInHandIn(course) ? { id: course.id, title: course.title[language] } : undefined;
  }

  get scheme(): MarkScheme {
    return { ...this.course.marks, hasLatePolicy: this.course.late !== undefined };
  }

  /** As of the last time that the reports were written. */
  get similar(): Similar[] {
    return this.pairs.map(({ a, b, score }) => ({ a, b, score }));
  }

  get skipped(): Skipped[] {
    const { scan, earlier, rules } = this.inputs;
    const name = path.basename(this.request.roster ?? '');
    const ofRoster = rules.roster?.warnings.map((reason) => ({ name, reason })) ?? [];
    const { id, assignment } = this.course;
    const { withheld } = assignment;
    const hidden =
      withheld.length > 0 ? [{ name: id, reason: messages.studentsCopy(withheld.join(', ')) }] : [];
    return [...hidden, ...scan.skipped, ...(earlier?.skipped ?? []), ...ofRoster];
  }

  readonly resultOf = async (name: string): Promise<Result | undefined> => {
    const key = this.keys.get(name);
    return key === undefined ? undefined : this.store.read(key);
  };

  async matchesOf(a: string, b: string): Promise<Match[]> {
    const pair = this.pairs.find((each) => each.a === a && each.b === b);
    return pair ? matchesOf(pair, this.resultOf) : [];
  }

  /** Returns its students' ids. They decide a submission's own base, so it may be `waiting` afterwards. */
  async assign(name: string, students: readonly string[]): Promise<string[]> {
    await this.decide(() => this.class.withAssignment(name, students));
    if (this.inputs.earlier) await this.lookUpAll();
    return inLanguage(this.language, () => this.class.studentsOf(name));
  }

  /** Returns the students' ids. `counted` names the submission that is to count for them. */
  async mark(
    students: readonly string[],
    change: MarksChange,
    counted?: string,
  ): Promise<string[]> {
    await this.decide(() => this.class.withMarks(students, change, counted));
    return inLanguage(this.language, () => students.map((text) => this.class.studentId(text)));
  }

  /** Settles once no thread is left. An abort is not an error: the other rows stay `waiting`. */
  async run(outer: AbortSignal, onRow: (row: GradeRow) => void): Promise<void> {
    const { rows, course } = this;
    const waiting = this.inputs.scan.submissions.filter((_, at) => rows[at].status === 'waiting');
    if (waiting.length === 0) return;
    // If the compiler is missing, report one error instead of failing every row.
    await buildGuestPrograms(course.assignment);
    await clearOldScratch();
    const {
      jobs: maxJobs = defaultJobs(),
      timeout: seconds = DEFAULT_SECONDS,
      only,
      make,
    } = this.request;
    const jobs = Math.min(maxJobs, waiting.length);
    const compilers = Math.max(2, Math.floor(availableParallelism() / jobs));
    const baseZip = await packZip(this.inputs.base);
    const earlierBaseZips = await Promise.all(
      this.inputs.earlierBases.map((each) => packZip(each)),
    );
    const controller = new AbortController();
    const signal = AbortSignal.any([outer, controller.signal]);
    setMaxListeners(0, signal);

    const grade = async (submission: Submission): Promise<void> => {
      const row = (): GradeRow =>
        inLanguage(this.language, () => this.class.rowOf(submission.name));
      const show = (status: GradeRow['status'], step: CheckId | null = null): void => {
        this.class.setProgress(submission.name, { status, step });
        onRow(row());
      };
      try {
        signal.throwIfAborted();
        // It may have changed since it was listed, or a copy of it may have been graded.
        const pending = await this.lookUp(submission);
        if (pending) {
          show('running');
          const onStep = (step: CheckId): void => show('running', step);
          const graded = await gradeOnThread(
            { ...pending.job, baseZip, earlierBaseZips, course, only, make },
            { language: this.language, seconds, compilers, signal, onStep },
          );
          await this.store.write(pending.key, graded);
          pending.accept(graded.result);
        }
        onRow(row());
      } catch (error) {
        controller.abort(error);
        if (row().status === 'running') show('waiting');
      }
    };
    await pLimit(jobs).map(waiting, grade);
    if (!outer.aborted) controller.signal.throwIfAborted();
  }

  async writeReports(): Promise<ReportFiles> {
    const { request, language, rows, students, skipped, list, scale, keys, store } = this;
    const { uploads } = this.class;
    const compared = JSON.stringify(rows.map(({ name, students }) => [keys.get(name), students]));
    if (compared !== this.compared) this.pairs = await compareClass(rows, uploads, this.resultOf);
    this.compared = compared;

    const { folder, out } = request;
    await writeLastJob(out, { ...request, assignment: this.inputs.assignment, language });
    const book = {
      ...{ folder, language, rows, students, skipped, scale, ...list, date: new Date() },
      base: request.base ?? this.course.base ?? STARTER,
      assignment: this.heading,
      make: request.make ?? [],
      title: this.course.zipName.replace(/[_ -]*\{ids\}[_ -]*|\.zip$/gi, '') || 'xv6',
      roster: this.inputs.rules.roster,
      similar: this.pairs,
      isPartial:
        this.course.assignment.withheld.length > 0 ||
        listChecks(this.course).checks.some(
          ({ id, points }) => points > 0 && !list.checks.some((check) => check.id === id),
        ),
    };
    return writeReports(book, out, keys, store);
  }

  /** Starts from the file, which another command or window may have changed meanwhile. */
  private async decide(decide: () => Decisions): Promise<void> {
    this.class.decisions = await readDecisions(this.request.out);
    const decisions = inLanguage(this.language, decide);
    await writeDecisions(this.request.out, decisions);
    this.class.decisions = decisions;
  }

  private async lookUpAll(signal?: AbortSignal): Promise<void> {
    for (const submission of this.inputs.scan.submissions) {
      signal?.throwIfAborted();
      await this.lookUp(submission);
    }
  }

  /** Sets the submission's row. Returns what is needed to grade it, if that is still to do. */
  private async lookUp(
    submission: Submission,
  ): Promise<
    | { job: Pick<Job, 'raw' | 'earlier' | 'namedFor'>; key: string; accept(result: Result): void }
    | undefined
  > {
    const { name, entry, isArchive, label } = submission;
    this.keys.delete(name);
    const raw = await readRawSubmission(submission).catch((error: unknown) => toLabError(error));
    if (raw instanceof LabError) {
      this.class.set(
        submission,
        { fingerprint: hashOf(name) },
        unscored('unreadable', [raw.message]),
      );
      return undefined;
    }
    const stats =
      isArchive && !entry.packed ? await unlessMissing(stat(entry.location)) : undefined;
    const innerNames = this.inputs.earlier && (await peekInnerNames(raw));
    const seen = { fingerprint: fingerprintOf(raw), modified: stats?.mtimeMs, innerNames };
    this.class.set(submission, seen, undefined);
    const students = inLanguage(this.language, () => this.class.studentsOf(name));
    const earlier = (await this.inputs.earlier?.of(students, label.upload)) ?? [];
    const bases = earlier.map((each) => [each.name, each.phase, fingerprintOf(each.raw)]);
    const id = phaseNamedBy(name, this.inputs.phases)?.id ?? this.course.id;
    const isDoubted = this.inputs.assignment !== undefined;
    const namedFor = id === this.course.id ? undefined : { id, isDoubted };
    const particulars = JSON.stringify([bases, namedFor]);
    const key = hashOf(this.settings + seen.fingerprint + particulars).slice(0, 32);
    const accept = (result: Result): void => {
      this.class.set(submission, seen, result);
      this.keys.set(name, key);
    };
    const stored = await this.store.read(key);
    if (!stored || (stored.status === 'failed' && this.request.retry))
      return { job: { raw, earlier, namedFor }, key, accept };
    accept(stored);
    return undefined;
  }
}
