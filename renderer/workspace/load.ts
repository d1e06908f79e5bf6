import { beginBuild, endBuild } from '../build/store.ts';
import { loadConsole } from '../console/terminal.ts';
import { clearEditor, loadEditor } from '../editor/store.ts';
import { clearFiles, loadFiles } from '../files/store.ts';
import { request } from '../lab/connection.ts';
import { useSettings } from '../lab/settings.ts';
import { useMachine } from '../machine/store.ts';
import { watchMemory } from '../memory/store.ts';
import { clearSearch } from '../search/store.ts';
import { restoreLayout } from '../shell/layout-store.ts';
import { clearToasts } from '../ui/toasts.tsx';
import { useWorkspace } from './store.ts';

/** Makes every panel show what the host has open now. */
export async function loadLab(): Promise<void> {
  clearEditor();
  clearFiles();
  clearSearch();
  clearToasts();
  restoreLayout();
  const { settings, machine, build, consoleBacklog, ...rest } = await request('lab.state', {});
  useSettings.setState(settings);
  useMachine.setState(machine);
  loadConsole(consoleBacklog);
  beginBuild();
  endBuild(build, []);
  watchMemory();
  try {
    if (rest.workspace) await loadFiles().then(loadEditor);
  } finally {
    useWorkspace.setState(rest);
  }
}
