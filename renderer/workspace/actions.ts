import {
  baseName,
  hasCode,
  loadLab,
  pickPath,
  readyToLeave,
  request,
  showPanel,
  useWorkspace,
} from '../core/index.ts';
import { askForBase } from './base-dialog.tsx';
import { messages } from './messages.ts';
import { askForNewFolder } from './new-dialog.tsx';
import { announceNotes } from './notes.tsx';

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
    const question = { title: messages.baseTitle, hint: messages.baseHint(baseName(path)) };
    await askForBase(question, (base) => enter(() => request('workspace.open', { path, base })));
  }
}

export async function startAssignment(): Promise<void> {
  if (!(await readyToLeave())) return;
  const before = useWorkspace.getState().workspace;
  await askForNewFolder((path, course) =>
    enter(() => request('workspace.create', { path, course })),
  );
  if (useWorkspace.getState().workspace !== before) showPanel('handout');
}

export async function followCourse(): Promise<void> {
  if (!(await readyToLeave())) return;
  const course = await pickPath('course', messages.chooseCourse);
  if (!course) return;
  await enter(() => request('workspace.setCourse', { course }));
  showPanel('handout');
}

/** Asks which base the open tree's changes are compared with. */
export async function changeBase(): Promise<void> {
  if (!(await readyToLeave())) return;
  await askForBase(messages.changeBase, (base) =>
    enter(() => request('workspace.setBase', { base })),
  );
}

export async function chooseAndOpen(kind: 'folder' | 'zip'): Promise<void> {
  if (!(await readyToLeave())) return;
  const path = await pickPath(kind, kind === 'zip' ? messages.openZip : messages.openFolder);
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
