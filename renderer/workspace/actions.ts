import { readyToLeave } from '../editor/store.ts';
import { hasCode, request } from '../lab/connection.ts';
import { askForBase } from './base-dialog.tsx';
import { loadLab } from './load.ts';
import { askForNewFolder } from './new-dialog.tsx';
import { announceNotes } from './notes.tsx';
import { pickPath } from './path-picker.tsx';
import { useWorkspace } from './store.ts';
import { strings } from './strings.ts';

async function enter(change: () => Promise<unknown>): Promise<void> {
  useWorkspace.setState({ opening: true });
  try {
    await change();
    await loadLab();
    announceNotes();
  } finally {
    useWorkspace.setState({ opening: false });
  }
}

async function open(path: string): Promise<void> {
  try {
    await enter(() => request('workspace.open', { path }));
  } catch (error) {
    if (!hasCode(error, 'needs-base')) throw error;
    await askForBase(path, (base) => enter(() => request('workspace.open', { path, base })));
  }
}

export async function startAssignment(): Promise<void> {
  if (!(await readyToLeave())) return;
  await askForNewFolder((path) => enter(() => request('workspace.create', { path })));
}

export async function chooseAndOpen(kind: 'folder' | 'zip'): Promise<void> {
  if (!(await readyToLeave())) return;
  const path = await pickPath(kind, kind === 'zip' ? strings.openZip : strings.openFolder);
  if (path) await open(path);
}

export async function openRecent(root: string): Promise<void> {
  if (await readyToLeave()) await open(root);
}

export async function forgetRecent(root: string): Promise<void> {
  await request('workspace.forget', { root });
  useWorkspace.setState(({ recent }) => ({ recent: recent.filter((each) => each.root !== root) }));
}

export async function closeWorkspace(): Promise<void> {
  if (await readyToLeave()) await enter(() => request('workspace.close', {}));
}
