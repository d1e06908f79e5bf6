import path from 'node:path';
import type { CheckId, CheckResult } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import type { HAND_IN_REQUESTS, HandIn, HandInPlan, HandInScore } from '../../protocol/hand-in.ts';
import type { Params } from '../../protocol/api.ts';
import type { Emit, Handlers } from '../platform/connection.ts';
import { type Course, courseOf } from '../course/course.ts';
import type { ExamPolicy } from '../course/policy.ts';
import { typedPath } from '../workspace/folders.ts';
import { STARTER } from '../workspace/open-tree.ts';
import type { TreeFiles } from '../workspace/tree-files.ts';
import { gatherContents } from './contents.ts';
import { messages } from './messages.ts';
import { writeHandIn, type WrittenHandIn } from './write-hand-in.ts';

export interface HandInContext {
  files(): TreeFiles;
  /** The exam, if there is one. It decides whose hand-in this is and where it goes. */
  exam(): { readonly policy: ExamPolicy; handIn(): Promise<WrittenHandIn> } | undefined;
  /** Grades a hand-in as the grader will. Throws if the grader would give it no score. */
  verify(written: WrittenHandIn, options: VerifyOptions): Promise<HandInScore>;
  /** Called once a zip is written, and again with the results of its preview. */
  recordProgress(root: string, course: Course, results?: CheckResult[]): Promise<void>;
  readonly emit: Emit;
}

export interface VerifyOptions {
  readonly only?: readonly CheckId[];
  readonly signal: AbortSignal;
  readonly onStep: (id: CheckId) => void;
}

const REPORT = 'report.md';

/** Answers the window's `handIn.*` requests. */
export class HandInService {
  private last: WrittenHandIn | undefined;
  private verifying: AbortController | undefined;

  constructor(private readonly lab: HandInContext) {}

  handlers(): Pick<Handlers, keyof typeof HAND_IN_REQUESTS> {
    return {
      'handIn.plan': () => this.plan(),
      'handIn.write': (params) => this.write(params),
      'handIn.verify': () => this.verify(),
      'handIn.cancel': () => this.verifying?.abort(),
    };
  }

  /** Called when the workspace is closed. */
  forget(): void {
    this.verifying?.abort();
    this.last = undefined;
  }

  private get written(): WrittenHandIn {
    if (!this.last) throw new LabError('not-found', messages.notWritten);
    return this.last;
  }

  private async plan(): Promise<HandInPlan> {
    const root = await this.lab.files().settledRoot();
    const course = await courseOf(root);
    const base = course.base ?? (this.lab.exam() && STARTER);
    const { tree, files, warnings } = await gatherContents(root, course, base);
    return {
      files,
      warnings,
      zipName: course.zipName,
      alone: course.alone,
      reportPath: [...tree.keys()].find((name) => name.toLowerCase() === REPORT) ?? REPORT,
      folder: path.dirname(root),
      canChooseBase: base === undefined,
    };
  }

  private async write({ ids, report, folder }: Params<'handIn.write'>): Promise<HandIn> {
    const root = await this.lab.files().settledRoot();
    this.forget();
    const exam = this.lab.exam();
    this.last = exam
      ? await exam.handIn()
      : await writeHandIn({
          root,
          ids,
          course: await courseOf(root),
          report: report && typedPath(report),
          folder: folder ? typedPath(folder) : path.dirname(root),
        });
    const { course, summary } = this.last;
    await this.lab.recordProgress(root, course);
    return summary;
  }

  private async verify(): Promise<HandInScore | null> {
    this.verifying?.abort();
    const { signal } = (this.verifying = new AbortController());
    const { written } = this;
    const ids = written.course.assignment.checks.map(({ id }) => id);
    try {
      const score = await this.lab.verify(written, {
        signal,
        only: this.lab.exam()?.policy.checks === false ? ids.slice(0, 1) : undefined,
        onStep: (id) =>
          signal.aborted ||
          this.lab.emit('handIn.progress', { id, done: ids.indexOf(id), total: ids.length }),
      });
      if (!signal.aborted)
        await this.lab.recordProgress(this.lab.files().root, written.course, score.checks);
      return score;
    } catch (error) {
      if (signal.aborted) return null;
      throw error;
    }
  }
}
