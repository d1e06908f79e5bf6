/** One grading run over a folder. It reuses stored results, and grades the other submissions. */
import { setMaxListeners } from 'node:events';
import { realpath, stat } from 'node:fs/promises';
import { availableParallelism, totalmem } from 'node:os';
import pLimit from 'p-limit';
import type { CheckId, CheckList } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import type { GradeRow, GradingJob, ReportFiles, Skipped } from '../../protocol/grading.ts';
import { listChecks } from '../checks/check-tree.ts';
import { buildGuestPrograms } from '../checks/guest-programs.ts';
import { type Course, readCourse } from '../course/course.ts';
import { currentLanguage, inLanguage } from '../platform/language.ts';
import { toLabError, unlessMissing } from '../platform/system-errors.ts';
import { hashOf } from '../platform/cache-files.ts';
import { readNamedBase, STARTER } from '../workspace/open-tree.ts';
import { digestOf, type FileSet } from '../workspace/sources.ts';
import { packZip } from '../workspace/zip.ts';
import { graderDigest } from './grader-digest.ts';
import { clearOldScratch, gradeOnThread, DEFAULT_SECONDS } from './grading-thread.ts';
import { findSubmissions, type Submission, type FolderScan } from './reading/find-submissions.ts';
import { fingerprintOf, type RawSubmission, readRawSubmission } from './reading/raw-submission.ts';
import { writeReports } from './reports/write-reports.ts';
import { type Result, ResultStore, unscored } from './results.ts';
import { rowOf, withDuplicates } from './rows.ts';
import { messages } from './messages.ts';

export interface GradingRequest extends GradingJob {
  readonly only?: readonly CheckId[];
  readonly jobs?: number;
  /** In seconds, for one submission. */
  readonly timeout?: number;
  /** Regrades the submissions whose stored result is `failed`. */
  readonly retry?: boolean;
}

const BYTES_PER_JOB = 2 ** 30;

function defaultJobs(): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(totalmem() / BYTES_PER_JOB)));
}

async function checkFolders({ folder, out }: GradingJob): Promise<void> {
  const stats = await stat(folder);
  if (!stats.isDirectory()) throw new LabError('invalid', messages.notAFolder(folder));
  if ((await unlessMissing(realpath(out))) === (await realpath(folder)))
    throw new LabError('invalid', messages.outIsFolder);
}

export class Grading {
  /** The language of its results and reports, whatever is chosen while it runs. */
  private readonly language = currentLanguage();
  private readonly store: ResultStore;
  private readonly table = new Map<string, GradeRow>();
  /** The key of each stored result. Results stay on disk, so that memory stays flat. */
  private readonly keys = new Map<string, string>();
  private readonly list: CheckList;
  private readonly settings: string;

  private constructor(
    private readonly request: GradingRequest,
    private readonly course: Course,
    private readonly base: FileSet,
    private readonly scan: FolderScan,
    grader: string,
  ) {
    this.store = new ResultStore(request.out);
    this.list = listChecks(course, request.only);
    const ids = this.list.checks.map(({ id, points }) => [id, points]);
    this.settings = JSON.stringify([grader, this.language, digestOf(base), ids]);
  }

  /** Lists the submissions, with the results that are stored. */
  static async open(request: GradingRequest, signal?: AbortSignal): Promise<Grading> {
    await checkFolders(request);
    const course = await readCourse(request.course);
    const baseName = request.base ?? course.base;
    const { files: base } = await readNamedBase(baseName ?? STARTER);
    const scan = await findSubmissions(request.folder, course.zipName, baseName);
    const digest = await graderDigest(course.assignment);
    const grading = new Grading(request, course, base, scan, digest);
    await grading.store.create();
    for (const submission of scan.submissions) {
      signal?.throwIfAborted();
      await grading.lookUp(submission);
    }
    return grading;
  }

  get rows(): GradeRow[] {
    const all = [...this.table.values()];
    return inLanguage(this.language, () => all.map((row) => withDuplicates(row, all)));
  }

  get skipped(): Skipped[] {
    return this.scan.skipped;
  }

  async resultOf(name: string): Promise<Result | undefined> {
    const key = this.keys.get(name);
    return key === undefined ? undefined : this.store.read(key);
  }

  /** Settles once no thread is left. An abort is not an error: the other rows stay `waiting`. */
  async run(outer: AbortSignal, onRow: (row: GradeRow) => void): Promise<void> {
    const waiting = this.scan.submissions.filter(
      ({ name }) => this.table.get(name)?.status === 'waiting',
    );
    if (waiting.length === 0) return;
    // If the compiler is missing, report one error instead of failing every row.
    await buildGuestPrograms(this.course.assignment);
    await clearOldScratch();
    const {
      jobs: maxJobs = defaultJobs(),
      timeout: seconds = DEFAULT_SECONDS,
      only,
    } = this.request;
    const jobs = Math.min(maxJobs, waiting.length);
    const compilers = Math.max(2, Math.floor(availableParallelism() / jobs));
    const baseZip = await packZip(this.base);
    const controller = new AbortController();
    const signal = AbortSignal.any([outer, controller.signal]);
    setMaxListeners(0, signal);

    const grade = async (submission: Submission): Promise<void> => {
      const updateRow = (changes: Partial<GradeRow> = {}): void => {
        const row = { ...(this.table.get(submission.name) as GradeRow), ...changes };
        this.table.set(row.name, row);
        onRow(inLanguage(this.language, () => withDuplicates(row, [...this.table.values()])));
      };
      try {
        signal.throwIfAborted();
        // It may have changed since it was listed, or a copy of it may have been graded.
        const pending = await this.lookUp(submission);
        if (pending) {
          updateRow({ status: 'running' });
          const onStep = (step: CheckId): void => updateRow({ step });
          const graded = await gradeOnThread(
            { raw: pending.raw, baseZip, course: this.course, only },
            { language: this.language, seconds, compilers, signal, onStep },
          );
          await this.store.write(pending.key, graded);
          this.setRow(submission, graded.result, pending.key);
        }
        updateRow();
      } catch (error) {
        controller.abort(error);
        if (this.table.get(submission.name)?.status === 'running')
          updateRow({ status: 'waiting', step: null });
      }
    };
    await pLimit(jobs).map(waiting, grade);
    if (!outer.aborted) controller.signal.throwIfAborted();
  }

  writeReports(): Promise<ReportFiles> {
    const { request, language, rows, skipped, list, keys, store } = this;
    const base = request.base ?? this.course.base ?? STARTER;
    const { folder, out } = request;
    const book = { folder, base, language, rows, skipped, ...list, date: new Date() };
    return writeReports(book, out, keys, store);
  }

  /** Sets the submission's row. Returns what is needed to grade it, if that is still to do. */
  private async lookUp(
    submission: Submission,
  ): Promise<{ raw: RawSubmission; key: string } | undefined> {
    const raw = await readRawSubmission(submission).catch((error: unknown) => toLabError(error));
    if (raw instanceof LabError) {
      this.setRow(submission, unscored('unreadable', [raw.message]));
      return undefined;
    }
    const key = hashOf(this.settings + fingerprintOf(raw)).slice(0, 32);
    const stored = await this.store.read(key);
    const isFinal = stored && !(stored.status === 'failed' && this.request.retry);
    if (isFinal) this.setRow(submission, stored, key);
    else this.setRow(submission, undefined);
    return isFinal ? undefined : { raw, key };
  }

  private setRow(submission: Submission, result: Result | undefined, key?: string): void {
    const row = inLanguage(this.language, () => rowOf(submission, result, this.course.zipName));
    this.table.set(submission.name, row);
    if (key !== undefined) this.keys.set(submission.name, key);
  }
}
