import type { PhaseProgress } from '../../electron/protocol/course.ts';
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
import { storedBookmark } from '../handout/reader.tsx';
import { askForBase } from './base-dialog.tsx';
import { messages } from './messages.ts';
import { askForNewFolder } from './new-dialog.tsx';
import { announceNotes } from './notes.tsx';
import { askForPhase, askHowToGo } from './phase-dialog.tsx';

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

export async function startAssignment(assignment?: string): Promise<void> {
  if (!(await readyToLeave())) return;
  const before = useWorkspace.getState().workspace;
  await askForNewFolder(assignment, (params) => enter(() => request('workspace.create', params)));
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

function goToPhase(phase: PhaseProgress, phases: PhaseProgress[]): Promise<null> {
  return askHowToGo(phase, phases, async (start) => {
    if (phase.state === 'current' && !start) return;
    await enter(async () => {
      await request('course.switch', { id: phase.id, start });
      storedBookmark.save({ step: '', paragraph: 0 });
    });
    showPanel('handout');
  });
}

export async function choosePhase(): Promise<void> {
  if (!(await readyToLeave())) return;
  const root = useWorkspace.getState().workspace?.root;
  const { phases } = await request('course.progress', { root });
  const phase = await askForPhase(phases);
  if (phase) await goToPhase(phase, phases);
}

export async function openAtPhase(
  root: string,
  phase: PhaseProgress,
  phases: PhaseProgress[],
): Promise<void> {
  await openRecent(root);
  const isOpen = useWorkspace.getState().workspace?.root === root;
  if (isOpen && phase.state !== 'current') await goToPhase(phase, phases);
}

export async function forgetRecent(root: string): Promise<void> {
  await request('workspace.forget', { root });
  useWorkspace.setState(({ recent }) => ({ recent: recent.filter((each) => each.root !== root) }));
}

export async function closeWorkspace(): Promise<void> {
  if (await readyToLeave()) await enter(() => request('workspace.close', {}));
}
