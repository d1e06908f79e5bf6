import type { MachineStatus } from '../../electron/protocol/machine.ts';
import { beginBuild, endBuild } from '../build/store.ts';
import { sendForBuild } from '../debug/breakpoints.ts';
import { openFile, saveAll } from '../editor/store.ts';
import { request } from '../lab/connection.ts';
import { focusPanel, showPanel } from '../shell/layout-store.ts';
import { confirm } from '../ui/dialog.tsx';
import { useMachine } from './store.ts';
import { messages } from './messages.ts';

export const canPause = ({ state }: MachineStatus): boolean =>
  state === 'running' || state === 'paused';
export const canStop = (status: MachineStatus): boolean =>
  canPause(status) || status.state === 'building';
export const canReset = ({ state, boot }: MachineStatus): boolean =>
  boot !== null && state !== 'building';

/** False when something could not be saved, and the user would rather not build without it. */
export async function saveBeforeBuild(): Promise<boolean> {
  const unsaved = await saveAll();
  if (unsaved[0] === undefined) return true;
  const question = { ...messages.runUnsaved, message: messages.runUnsaved.message(unsaved) };
  if (await confirm(question)) return true;
  await openFile(unsaved[0]);
  return false;
}

export async function run(withoutPrograms?: string[]): Promise<void> {
  if (!(await saveBeforeBuild())) return;
  showPanel('memory');
  // The focus moves now, and not when the build ends, by which time the user may be typing.
  focusPanel('console');
  beginBuild();
  await sendForBuild();
  const report = await request('machine.run', { withoutPrograms });
  if (!report) return;
  endBuild(report, withoutPrograms ?? []);
  if (!report.ok) showPanel('problems');
}

export async function stop(): Promise<void> {
  await request('machine.stop', {});
}

export async function pauseOrResume(): Promise<void> {
  await request(useMachine.getState().state === 'paused' ? 'machine.resume' : 'machine.pause', {});
}

export async function reset(): Promise<void> {
  focusPanel('console');
  await request('machine.reset', {});
}
