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
import { clearToasts } from '../ui/toasts.tsx';
import { useWorkspace } from './store.ts';

/** Makes every panel show what the host has open now. */
export async function loadLab(): Promise<void> {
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
    await Promise.all([loadChecks(hasTree), loadAudit(), loadBreakpoints(hasTree), loadDebug()]);
  } finally {
    useWorkspace.setState(rest);
  }
}
