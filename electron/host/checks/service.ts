import type { CheckId, CheckList, CheckReport } from '../../protocol/checks.ts';
import type { DebugStatus } from '../../protocol/debug.ts';
import { LabError } from '../../protocol/errors.ts';
import type { Course } from '../course/course.ts';
import { readBuild, readCode } from '../machine/build-files.ts';
import type { Session } from '../machine/session.ts';
import type { Emit } from '../platform/connection.ts';
import { currentLanguage } from '../platform/language.ts';
import {
  type CheckedTree,
  type CheckRequest,
  checkTree,
  listChecks,
  type Replay,
} from './check-tree.ts';
import { messages } from './messages.ts';
import { Scoreboard } from './scoreboard.ts';

/** Answers the window's `checks.*` requests. A new run cancels the one in progress. */
export class CheckService {
  readonly scoreboard = new Scoreboard();
  private running: AbortController | undefined;
  private last: CheckedTree | undefined;
  private readonly replays = new Map<CheckId, Replay>();

  constructor(private readonly emit: Emit) {}

  /** The text is in the current language, even if the last run used another. */
  list(course: Course): CheckList & { last: CheckReport | null } {
    return { ...listChecks(course), last: this.last?.report ?? null };
  }

  /** Null when it was cancelled, which it can be while `prepare` is still reading the course. */
  async run(prepare: () => Promise<CheckRequest>): Promise<CheckReport | null> {
    this.cancel();
    const { signal } = (this.running = new AbortController());
    const { root, ...options } = await prepare();
    if (signal.aborted) return null;
    const checking = checkTree({
      ...options,
      root,
      signal,
      naming: 'title',
      onBegin: (progress) => signal.aborted || this.emit('checks.progress', progress),
      onResult: (result) => signal.aborted || this.emit('checks.result', result),
    }).catch((error: unknown) => {
      if (!signal.aborted) throw error;
      return undefined;
    });
    // The sources are read now, since a failure may be opened after an edit.
    const [checked, code] = await Promise.all([
      this.scoreboard.follow(root, checking, signal),
      readCode(root),
    ]);
    if (!checked || signal.aborted) return null;
    // A run of some checks leaves the others' failures on the screen, so they must still open.
    for (const { id } of checked.report.checks) this.replays.delete(id);
    for (const [id, replay] of checked.replays)
      this.replays.set(id, { ...replay, sources: new Map([...code, ...replay.sources]) });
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
    this.scoreboard.clear();
  }

  replayOf(id: CheckId): Replay {
    const replay = this.replays.get(id);
    if (!replay) throw new LabError('not-found', messages.noReplay(id));
    return replay;
  }

  /** Boots the run in which a check failed, and stops where it went wrong. */
  async debug(session: Session, id: CheckId): Promise<DebugStatus> {
    const { title, products, sources, ...replay } = this.replayOf(id);
    const origin = {
      kind: 'check',
      get title() {
        return title[currentLanguage()];
      },
    } as const;
    return session.replay(
      await readBuild(products, sources),
      { ...replay, thorough: true, sanitize: true },
      origin,
    );
  }
}
