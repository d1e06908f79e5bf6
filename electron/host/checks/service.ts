import type {
  CheckId,
  CheckList,
  CheckProgress,
  CheckReport,
  CheckResult,
} from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import type { Course } from '../course/course.ts';
import {
  type CheckedTree,
  type CheckRequest,
  checkTree,
  listChecks,
  type Replay,
} from './check-tree.ts';
import { messages } from './messages.ts';

interface CheckListener {
  onProgress(progress: CheckProgress): void;
  onResult(result: CheckResult): void;
}

/** Answers the window's `checks.*` requests. A new run cancels the one in progress. */
export class CheckService {
  private running: AbortController | undefined;
  private last: CheckedTree | undefined;
  private replays = new Map<CheckId, Replay>();

  constructor(private readonly listener: CheckListener) {}

  /** The text is in the current language, even if the last run used another. */
  list(course: Course): CheckList & { last: CheckReport | null } {
    return { ...listChecks(course), last: this.last?.report ?? null };
  }

  /** Null when it was cancelled. */
  async run(root: string, options: Omit<CheckRequest, 'root'>): Promise<CheckReport | null> {
    this.cancel();
    const { signal } = (this.running = new AbortController());
    const { listener } = this;
    const checked = await checkTree({
      ...options,
      root,
      signal,
      onBegin: (progress) => signal.aborted || listener.onProgress(progress),
      onResult: (result) => signal.aborted || listener.onResult(result),
    }).catch((error: unknown) => {
      if (!signal.aborted) throw error;
    });
    if (!checked || signal.aborted) return null;
    // A run of some checks leaves the others' failures on the screen, so they must still open.
    for (const { id } of checked.report.checks) this.replays.delete(id);
    this.replays = new Map([...this.replays, ...checked.replays]);
    this.last = checked;
    return checked.report;
  }

  cancel(): void {
    this.running?.abort();
  }

  /** Called when the workspace is closed. */
  forget(): void {
    this.cancel();
    this.last = undefined;
    this.replays.clear();
  }

  replayOf(id: CheckId): Replay {
    const replay = this.replays.get(id);
    if (!replay) throw new LabError('not-found', messages.noReplay(id));
    return replay;
  }
}
