/** The debugger's actions. The position that each one reaches arrives as a `debug.status` event. */
import type { Params } from '../../electron/protocol/api.ts';
import type { WriteTarget } from '../../electron/protocol/debug-data.ts';
import {
  focusPanel,
  labelOf,
  request,
  runCommand,
  setDebugging,
  showPanel,
  useLayout,
} from '../core/index.ts';
import { showToast } from '../core/ui/index.ts';
import { focusEditor, openFiles } from '../editor/store.ts';
import { useMachine } from '../machine/store.ts';
import { messages } from './messages.ts';
import { builtText } from './source.ts';
import { isPast, quietly, useDebug } from './store.ts';

export function hasHistory(): boolean {
  return useDebug.getState().status !== null && useMachine.getState().state !== 'building';
}

export function isPaused(): boolean {
  return useMachine.getState().state === 'paused';
}

/** F5 would otherwise have built the tree, so it says when there are edits that it has not built. */
export async function continueRun(): Promise<void> {
  await request('machine.resume', {});
  if (useDebug.getState().origin) return;
  for (const { path, model, asBuilt } of openFiles()) {
    const text = model.getValue();
    if (asBuilt || ((await builtText(path)) ?? text) === text) continue;
    const action = { label: labelOf('restart'), run: () => runCommand('restart') };
    return void showToast({ tone: 'note', message: messages.oldBuild, action });
  }
}

export function canStep(): boolean {
  return hasHistory() && Boolean(useDebug.getState().status?.stop);
}

export async function step(kind: Params<'debug.step'>['kind'], backwards: boolean): Promise<void> {
  const { scope, byInstruction } = useDebug.getState();
  const by = byInstruction ? 'instruction' : 'line';
  await request('debug.step', { hart: scope.hart, kind, by, backwards });
}

export function toggleByInstruction(): void {
  useDebug.setState(({ byInstruction, view }) => ({
    byInstruction: !byInstruction,
    view: !byInstruction ? 'code' : view === 'code' ? 'locals' : view,
  }));
}

export async function goTo(at: number, hart?: number | null): Promise<void> {
  await request('debug.goTo', { at: Math.max(0, Math.round(at)), hart: hart ?? undefined });
}

export async function goToPresent(): Promise<void> {
  const { status } = useDebug.getState();
  if (status) await goTo(status.present);
}

export async function goToLastWrite(target: WriteTarget): Promise<void> {
  await request('debug.lastWrite', { target });
}

export async function stopOnWrite(target: WriteTarget): Promise<void> {
  await request('debug.watch', { target });
  useDebug.setState({ view: 'breakpoints' });
  showPanel('debug');
}

/** Closing the debugger returns to the present, since its controls are the only way back. The editor stays. */
export async function toggleDebugger(): Promise<void> {
  if (!useLayout.getState().debugging) return focusPanel('debug');
  if (isPast(useDebug.getState())) await quietly(goToPresent);
  setDebugging(false);
  if (document.activeElement === document.body) focusEditor();
}
