import { messageOf } from '../../electron/protocol/errors.ts';
import { loadAudit } from '../audit/store.ts';
import { beginBuild, endBuild } from '../build/store.ts';
import { loadChecks } from '../checks/store.ts';
import { loadConsole } from '../console/terminal.ts';
import { loadBreakpoints } from '../debug/breakpoints.ts';
import { loadDebug } from '../debug/store.ts';
import { clearEditor, loadEditor } from '../editor/store.ts';
import { useExam } from '../exam/store.ts';
import { clearFiles, loadFiles } from '../files/store.ts';
import { request } from '../lab/connection.ts';
import { useSettings } from '../lab/settings.ts';
import { useMachine } from '../machine/store.ts';
import { watchMemory } from '../memory/store.ts';
import { clearSearch } from '../search/store.ts';
import { restoreLayout } from '../shell/layout-store.ts';
import { clearTrail } from '../symbols/navigation.ts';
import { clearToasts, showToast } from '../ui/toasts.tsx';
import { useWorkspace } from './store.ts';

/** The checks need the course. A tree whose course is broken must still open, to be mended. */
function tellFailure(error: unknown): void {
  showToast({ tone: 'error', message: messageOf(error) });
}

let latestLoad = 0;

/** Makes every panel show what the host has open now. A later call overtakes one under way. */
export async function loadLab(): Promise<void> {
  const load = ++latestLoad;
  clearEditor();
  clearFiles();
  clearSearch();
  clearTrail();
  clearToasts();
  restoreLayout();
  const { settings, machine, build, consoleBacklog, exam, ...rest } = await request(
    'lab.state',
    {},
  );
  useSettings.setState(settings);
  useExam.setState({ exam });
  useMachine.setState(machine);
  loadConsole(consoleBacklog);
  beginBuild();
  endBuild(build, []);
  watchMemory();
  try {
    if (rest.workspace) await loadFiles().then(loadEditor);
    const hasTree = rest.workspace !== null;
    await Promise.all([
      loadChecks(hasTree).catch((error: unknown) => load === latestLoad && tellFailure(error)),
      loadAudit(),
      loadBreakpoints(hasTree),
      loadDebug(),
    ]);
  } catch (error) {
    // An exam's deadline can close the workspace while it is being loaded.
    if (load === latestLoad) throw error;
  } finally {
    if (load === latestLoad) useWorkspace.setState(rest);
  }
}
