import { create } from 'zustand';
import { LabState, type Params } from '../../electron/protocol/api.ts';
import type {
  CheckId,
  CheckList,
  CheckProgress,
  CheckReport,
  CheckResult,
} from '../../electron/protocol/checks.ts';
import { messageOf } from '../../electron/protocol/errors.ts';
import { adoptFindings } from '../audit/store.ts';
import { saveBeforeBuild } from '../build/run.ts';
import { beginBuild, endBuild } from '../build/store.ts';
import { focusPanel, Latest, onEvent, request, showPanel } from '../core/index.ts';
import { showToast } from '../core/ui/index.ts';

interface ChecksState extends CheckList {
  /** The latest result of each check, which after a run of one check may be from an earlier run. */
  results: Record<CheckId, CheckResult>;
  report: CheckReport | null;
  running: boolean;
  /** Null while the tree is being built. */
  progress: CheckProgress | null;
  /** The checks whose last run started before a file changed. */
  outdated: CheckId[];
  /** The check that the user selected. */
  selected: CheckId | null;
}

const NO_CHECKS: ChecksState = {
  groups: [],
  checks: [],
  results: {},
  report: null,
  running: false,
  progress: null,
  outdated: [],
  selected: null,
};

export const useChecks = create<ChecksState>(() => NO_CHECKS);

const runs = new Latest();

function byId(results: CheckResult[]): ChecksState['results'] {
  return Object.fromEntries(results.map((result) => [result.id, result]));
}

function record(fresh: CheckResult[]): void {
  useChecks.setState(({ results }) => ({ results: { ...results, ...byId(fresh) } }));
}

/** Without `reveal`, the panel that is in front stays there. */
export async function runChecks(
  options: Params<'checks.run'> = {},
  { reveal = true } = {},
): Promise<void> {
  if (!(await saveBeforeBuild())) return;
  const isLatest = runs.begin();
  const isLeftOut = (id: CheckId): boolean => options.only?.includes(id) === false;
  useChecks.setState(({ results, selected, outdated }) => ({
    results: byId(Object.values(results).filter(({ id }) => isLeftOut(id))),
    selected: options.only?.[0] ?? (options.only ? selected : null),
    report: null,
    running: true,
    progress: null,
    outdated: outdated.filter(isLeftOut),
  }));
  if (reveal) focusPanel('checks');
  beginBuild();
  try {
    const report = await request('checks.run', options);
    if (!isLatest() || !report) return;
    record(report.checks);
    useChecks.setState({ report });
    endBuild(report.build, []);
  } finally {
    if (isLatest()) useChecks.setState({ running: false, progress: null });
  }
}

export async function cancelChecks(): Promise<void> {
  await request('checks.cancel', {});
}

export async function debugCheck({ id, findings }: CheckResult): Promise<void> {
  await request('checks.debug', { id });
  focusPanel('debug');
  showPanel('memory');
  adoptFindings(findings);
}

export async function loadChecks({ workspace }: LabState, isLatest: () => boolean): Promise<void> {
  runs.cancel();
  useChecks.setState(NO_CHECKS);
  if (!workspace) return;
  try {
    const { last, ...list } = await request('checks.list', {});
    useChecks.setState({ ...list, report: last });
    record(last?.checks ?? []);
  } catch (error) {
    // A tree with a broken course file must still open, so that it can be fixed.
    if (isLatest()) showToast({ tone: 'error', message: messageOf(error) });
  }
}

export function startChecks(): void {
  onEvent('checks.progress', (progress) => useChecks.setState({ progress }));
  onEvent('checks.result', (result) => record([result]));
  onEvent('files.changed', () => {
    // The save that starts a run is announced a moment later, during its build.
    const { checks, results, running, progress } = useChecks.getState();
    const isBuilding = running && !progress?.done;
    const ids = checks.map(({ id }) => id);
    useChecks.setState({ outdated: ids.filter((id) => !isBuilding || results[id]) });
  });
}
