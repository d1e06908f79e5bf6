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
import {
  focusPanel,
  Latest,
  onEvent,
  request,
  showErrors,
  showPanel,
  throttle,
} from '../core/index.ts';
import { showToast } from '../core/ui/index.ts';

interface ChecksState extends CheckList {
  /** The latest result of each check, which after a run of one check may be from an earlier run. */
  results: Record<CheckId, CheckResult>;
  report: CheckReport | null;
  running: boolean;
  /** Null while the tree is being built. */
  progress: CheckProgress | null;
  /** The checks whose results are for other sources than the tree has now. */
  outdated: CheckId[];
  /** The check that the user selected. */
  selected: CheckId | null;
}

const NO_CHECKS: ChecksState = {
  groups: [],
  checks: [],
  withheld: undefined,
  results: {},
  report: null,
  running: false,
  progress: null,
  outdated: [],
  selected: null,
};

export const useChecks = create<ChecksState>(() => NO_CHECKS);

const runs = new Latest();
/** The host reads the whole tree to tell which results are outdated. */
const OUTDATED_MS = 500;

function byId(results: CheckResult[]): ChecksState['results'] {
  return Object.fromEntries(results.map((result) => [result.id, result]));
}

/** The host keeps the results, so they are the same after a reload or a cancelled run. */
async function fetchChecks(isLatest: () => boolean, afterRun = false): Promise<void> {
  const { results, ...state } = await request('checks.results', { afterRun });
  if (!isLatest()) return;
  const { last, ...list } = await request('checks.list', {}).catch((error: unknown) => {
    if (isLatest()) useChecks.setState({ running: false });
    throw error;
  });
  if (!isLatest()) return;
  useChecks.setState({ ...list, ...state, report: last, results: byId(results), progress: null });
  // The run began before this page was loaded, or is still ending.
  if (state.running) showErrors(fetchChecks(isLatest, true));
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
    if (isLatest() && report) endBuild(report.build, []);
  } finally {
    if (isLatest()) await fetchChecks(isLatest);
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
    await fetchChecks(runs.watch());
  } catch (error) {
    // A tree with a broken course file must still open, so that it can be fixed.
    if (isLatest()) showToast({ tone: 'error', message: messageOf(error) });
  }
}

const refreshOutdated = throttle(async () => {
  if (Object.keys(useChecks.getState().results).length === 0) return;

  const isLatest = runs.watch();
  const { outdated } = await request('checks.results', { afterRun: true });
  if (isLatest()) useChecks.setState({ outdated });
}, OUTDATED_MS);

export function startChecks(): void {
  onEvent('checks.progress', (progress) => useChecks.setState({ progress }));
  onEvent('checks.result', (result) =>
    useChecks.setState(({ results, outdated }) => ({
      results: { ...results, [result.id]: result },
      outdated: outdated.filter((id) => id !== result.id),
    })),
  );
  onEvent('files.changed', refreshOutdated);
}
