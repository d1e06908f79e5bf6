import { LabError } from '../../protocol/errors.ts';
import type { GRADING_REQUESTS, GradeDetail, GradingState } from '../../protocol/grading.ts';
import type { Params } from '../../protocol/api.ts';
import type { Emit, Handlers } from '../platform/connection.ts';
import { toLabError } from '../platform/system-errors.ts';
import { typedPath } from '../workspace/folders.ts';
import { typedBase } from '../workspace/open-tree.ts';
import { Grading } from './grading.ts';
import { messages } from './messages.ts';
import { changesOf } from './results.ts';

/** Answers the window's `grading.*` requests. A run continues while no window is connected. */
export class GradingService {
  private grading: Grading | undefined;
  private status: Omit<GradingState, 'rows' | 'skipped'> = {
    phase: 'idle',
    job: null,
    reports: null,
    error: null,
  };
  private running: { controller: AbortController; ended: Promise<void> } | undefined;

  constructor(private readonly emit: Emit) {}

  handlers(): Pick<Handlers, keyof typeof GRADING_REQUESTS> {
    return {
      'grading.state': () => this.state(),
      'grading.start': (params) => this.start(params),
      'grading.stop': () => this.stop(),
      'grading.detail': ({ name }) => this.detail(name),
    };
  }

  async stop(): Promise<void> {
    this.running?.controller.abort();
    await this.running?.ended;
  }

  private state(): GradingState {
    return { ...this.status, rows: this.grading?.rows ?? [], skipped: this.grading?.skipped ?? [] };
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
    };
    const controller = new AbortController();
    const { signal } = controller;
    const opened = Grading.open({ ...job, retry }, signal);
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

  private async detail(name: string): Promise<GradeDetail | null> {
    const result = await this.grading?.resultOf(name);
    if (!result) return null;
    return { checks: result.checks, diagnostics: result.diagnostics, changes: changesOf(result) };
  }
}
