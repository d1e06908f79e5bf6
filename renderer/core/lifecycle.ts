/** When features start, and how they follow the workspace that the host has open. */
import { LabState } from '../../electron/protocol/api.ts';
import type { z } from '../../electron/protocol/schema.ts';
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
let hasLoaded = false;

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
  hasLoaded = true;
  useWorkspace.setState({ version, nativeDialogs, recent, suggestedFolder, workspace });
  if (errors.length > 0) throw errors[0];
}

/**
 * Carries what `read` gives over a reload or a switch of language. The result gives it back until
 * the page has first loaded what the host has open, and undefined from then on.
 */
export function keptOverReload<Value>(
  key: string,
  schema: z.ZodType<Value>,
  read: () => Value | undefined,
): () => Value | undefined {
  const { data } = schema.safeParse(JSON.parse(sessionStorage.getItem(key) ?? 'null'));
  sessionStorage.removeItem(key);
  addEventListener('pagehide', () => sessionStorage.setItem(key, JSON.stringify(read() ?? null)));
  return () => (hasLoaded ? undefined : data);
}

/** Call this before closing the workspace or reloading the page, and stop if it gives false. */
export async function readyToLeave(): Promise<boolean> {
  for (const feature of features) if ((await feature.beforeLeave?.()) === false) return false;
  return true;
}
