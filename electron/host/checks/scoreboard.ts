import type { CheckId, CheckReport, CheckResults } from '../../protocol/checks.ts';
import { digestOf, readSources } from '../workspace/sources.ts';

/** What a run checks. Undefined if the tree cannot be read. */
function digestOfTree(root: string): Promise<string | undefined> {
  return readSources(root).then(digestOf, () => undefined);
}

interface Run {
  /** Its report is translated each time that it is read. */
  readonly checked: { readonly report: CheckReport };
  readonly root: string;
  readonly digest: string | undefined;
}

/** The latest result of each check, and the sources that it is for. */
export class Scoreboard {
  private readonly latest = new Map<CheckId, Run>();
  private running: Promise<unknown> | undefined;

  /** Records a run when it ends, unless it ends with nothing. */
  async follow<Checked extends Run['checked']>(
    root: string,
    checking: Promise<Checked | undefined>,
    signal: AbortSignal,
  ): Promise<Checked | undefined> {
    const recorded = Promise.all([checking, digestOfTree(root)]).then(([checked, digest]) => {
      if (!checked || signal.aborted) return undefined;
      const run = { checked, root, digest };
      for (const { id } of checked.report.checks) this.latest.set(id, run);
      return checked;
    });
    this.running = recorded;
    try {
      return await recorded;
    } finally {
      if (this.running === recorded) this.running = undefined;
    }
  }

  clear(): void {
    this.latest.clear();
  }

  /** Contents are compared, so a result is current again once an edit is undone. */
  async read(afterRun = false): Promise<CheckResults> {
    while (afterRun && this.running) await this.running.catch(() => undefined);
    const [any] = this.latest.values();
    const now = any && (await digestOfTree(any.root));
    const results = [...new Set(this.latest.values())].flatMap((run) =>
      run.checked.report.checks.filter(({ id }) => this.latest.get(id) === run),
    );
    const outdated = [...this.latest].flatMap(([id, { digest }]) =>
      now !== undefined && digest === now ? [] : id,
    );
    return { results, outdated, running: this.running !== undefined };
  }
}
