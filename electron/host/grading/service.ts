import { LabError } from '../../protocol/errors.ts';
import type { GRADING_REQUESTS, GradingState } from '../../protocol/grading.ts';
import type { Params } from '../../protocol/api.ts';
import type { Emit, Handlers } from '../platform/connection.ts';
import { toLabError } from '../platform/system-errors.ts';
import { typedPath } from '../workspace/folders.ts';
import { typedBase } from '../workspace/open-tree.ts';
import { detailOf } from './detail.ts';
import { Grading } from './grading.ts';
import { messages } from './messages.ts';

/** Answers the window's `grading.*` requests. A run continues while no window is connected. */
export class GradingService {
  private grading: Grading | undefined;
  private status: Pick<GradingState, 'phase' | 'job' | 'reports' | 'error'> = {
    phase: 'idle',
    job: null,
    reports: null,
    error: null,
  };
  private running: { controller: AbortController; ended: Promise<void> } | undefined;

  /** Settles when the last change by hand is stored and its reports are written. */
  private editing: Promise<unknown> = Promise.resolve();

  constructor(private readonly emit: Emit) {}

  handlers(): Pick<Handlers, keyof typeof GRADING_REQUESTS> {
    return {
      'grading.state': () => this.state(),
      'grading.start': (params) => this.start(params),
      'grading.stop': () => this.stop(),
      'grading.detail': async ({ name }) => {
        const result = await this.grading?.resultOf(name);
        return result ? detailOf(result) : null;
      },
      'grading.matches': ({ a, b }) => this.grading?.matchesOf(a, b) ?? [],
      'grading.assign': ({ name, students }) =>
        this.edit((grading) => grading.assign(name, students)),
      'grading.mark': ({ students, change, submission }) =>
        this.edit((grading) => grading.mark(students, change, submission)),
    };
  }

  async stop(): Promise<void> {
    this.running?.controller.abort();
    await this.running?.ended;
    await this.editing;
  }

  private state(): GradingState {
    const { rows = [], students = [], similar = [], skipped = [], scheme } = this.grading ?? {};
    const none = { report: 0, defence: 0, hasLatePolicy: false };
    const assignment = this.grading?.heading?.title ?? null;
    return { ...this.status, assignment, rows, students, similar, skipped, scheme: scheme ?? none };
  }

  private update(changes: Partial<typeof this.status>): void {
    this.status = { ...this.status, ...changes };
    this.emit('grading.state', this.state());
  }

  private async start({ retry, ...typed }: Params<'grading.start'>): Promise<void> {
    if (this.running) throw new LabError('conflict', messages.alreadyRunning);
    const job = {
      folder: typedPath(typed.folder),
      out: typedPath(typed.out),
      ...(typed.base && { base: typedBase(typed.base) }),
      ...(typed.course && { course: typedPath(typed.course) }),
      ...(typed.assignment && { assignment: typed.assignment }),
      ...(typed.roster && { roster: typedPath(typed.roster) }),
      ...(typed.bases && { bases: typedPath(typed.bases) }),
      ...(typed.make && { make: typed.make }),
    };
    const controller = new AbortController();
    const { signal } = controller;
    const opened = this.editing.then(() => Grading.open({ ...job, retry }, signal));
    const begin = (grading: Grading): Promise<void> => {
      this.grading = grading;
      this.update({ phase: 'running', job, reports: null, error: null });
      return this.finish(grading, signal);
    };
    this.running = { controller, ended: opened.then(begin, () => (this.running = undefined)) };
    await opened.catch((error: unknown) => {
      if (!signal.aborted) throw error;
    });
  }

  private async finish(grading: Grading, signal: AbortSignal): Promise<void> {
    let error: string | null = null;
    const recordError = (thrown: unknown): null => {
      error ??= toLabError(thrown).message;
      return null;
    };
    await grading.run(signal, (row) => this.emit('grading.row', row)).catch(recordError);
    const reports = await grading.writeReports().catch(recordError);
    this.running = undefined;
    this.update({ phase: signal.aborted || error ? 'stopped' : 'finished', reports, error });
  }

  /** One change at a time. It is stored even if the reports then cannot be written. */
  private edit(change: (grading: Grading) => Promise<unknown>): Promise<void> {
    const edited = this.editing.then(async () => {
      const { grading } = this;
      if (!grading || this.running) throw new LabError('conflict', messages.notWhileRunning);
      await change(grading);
      const phase = grading.rows.some(({ status }) => status === 'waiting')
        ? 'stopped'
        : 'finished';
      await grading.writeReports().then(
        (reports) => this.update({ phase, reports, error: null }),
        (error: unknown) => this.update({ phase, error: toLabError(error).message }),
      );
    });
    this.editing = edited.catch(() => undefined);
    return edited;
  }
}
