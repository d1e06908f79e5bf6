/** When features start, and how they follow the workspace that the host has open. */
import { LabState } from '../../electron/protocol/api.ts';
import { request } from './connection.ts';
import { useExam, useWorkspace } from './lab-state.ts';
import { Latest } from './latest.ts';
import { restoreLayout } from './layout.ts';
import { useSettings } from './settings.ts';
import { clearToasts } from './ui/toasts.tsx';

/** Each hook runs for every feature, in the order of `main.tsx`. */
interface Lifecycle {
  /** Once, after connecting: subscribe to events and stores here. */
  start?(): void;
  /** Forgets the previous workspace. */
  reset?(): void;
  /** Runs as soon as the host's state arrives, before any event that follows it. */
  applyState?(state: LabState): void;
  /** Fetches the rest. `isLatest` turns false if another load starts meanwhile. */
  load?(state: LabState, isLatest: () => boolean): Promise<void>;
  /** Saves the user's work. Resolves to false if the user would rather stay. */
  beforeLeave?(): Promise<boolean>;
}

const features: Lifecycle[] = [];
const loads = new Latest();

export function registerLifecycle(hooks: Lifecycle): void {
  features.push(hooks);
}

export function startFeatures(): void {
  for (const feature of features) feature.start?.();
}

/** Makes every feature show what the host has open now. */
export async function loadLab(): Promise<void> {
  const isLatest = loads.begin();
  for (const feature of features) feature.reset?.();
  clearToasts();
  restoreLayout();
  const state = await request('lab.state', {});
  const { settings, exam, version, nativeDialogs, recent, suggestedFolder, workspace } = state;
  useSettings.setState(settings);
  useExam.setState({ exam });
  for (const feature of features) feature.applyState?.(state);
  // One feature's failure must not leave the others showing the previous workspace.
  const errors: unknown[] = [];
  for (const feature of features) {
    if (isLatest()) await feature.load?.(state, isLatest).catch((error) => errors.push(error));
  }
  // An exam's deadline can close the workspace while it is being loaded.
  if (!isLatest()) return;
  useWorkspace.setState({ version, nativeDialogs, recent, suggestedFolder, workspace });
  if (errors.length > 0) throw errors[0];
}

/** Call this before closing the workspace or reloading the page, and stop if it gives false. */
export async function readyToLeave(): Promise<boolean> {
  for (const feature of features) if ((await feature.beforeLeave?.()) === false) return false;
  return true;
}
