import type { ToolchainChoice } from '../../protocol/build.ts';
import type {
  CheckId,
  CheckList,
  CheckProgress,
  CheckReport,
  CheckResult,
} from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import type { Course } from '../course/course.ts';
import { type CheckedTree, checkTree, listChecks, type Replay } from './check-tree.ts';
import { messages } from './messages.ts';

export interface CheckListener {
  onProgress(progress: CheckProgress): void;
  onResult(result: CheckResult): void;
}

export interface CheckOptions {
  readonly course: Course;
  readonly only?: readonly CheckId[];
  readonly seed?: number;
  readonly toolchain?: ToolchainChoice;
}

/** Answers the window's `checks.*` requests. One run is under way at a time: the newest. */
export class CheckService {
  private running: AbortController | undefined;
  private last: CheckedTree | undefined;
  private replays = new Map<CheckId, Replay>();

  constructor(private readonly listener: CheckListener) {}

  /** In the current language, whichever one the last run was made in. */
  list(course: Course): CheckList & { last: CheckReport | null } {
    return { ...listChecks(course), last: this.last?.report ?? null };
  }

  /** Null when it was cancelled. */
  async run(root: string, options: CheckOptions): Promise<CheckReport | null> {
    this.cancel();
    const { signal } = (this.running = new AbortController());
    const { listener } = this;
    let checked: CheckedTree;
    try {
      checked = await checkTree({
        ...options,
        root,
        signal,
        onBegin: (progress) => signal.aborted || listener.onProgress(progress),
        onResult: (result) => signal.aborted || listener.onResult(result),
      });
    } catch (error) {
      if (signal.aborted) return null;
      throw error;
    }
    if (signal.aborted) return null;
    // A run of some checks leaves the others' failures on the screen, so they must still open.
    for (const { id } of checked.report.checks) this.replays.delete(id);
    this.replays = new Map([...this.replays, ...checked.replays]);
    this.last = checked;
    return checked.report;
  }

  cancel(): void {
    this.running?.abort();
  }

  /** For when the workspace is closed. */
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
