/** The open tabs. */
import { create } from 'zustand';
import { LabState } from '../../electron/protocol/api.ts';
import { count, z } from '../../electron/protocol/schema.ts';
import type { TextFile } from '../../electron/protocol/workspace.ts';
import {
  afterRename,
  isWithin,
  Latest,
  nameOf,
  onEvent,
  request,
  restoreLayout,
  showErrors,
  storedView,
} from '../core/index.ts';
import { confirm } from '../core/ui/index.ts';
import type { SyncStatus } from './file-sync.ts';
import { messages } from './messages.ts';
import { OpenFile } from './open-file.ts';

export interface Tab extends SyncStatus {
  file: OpenFile;
  path: string;
}

/** Lines and columns count from 1. */
export interface TextPosition {
  line: number;
  column?: number | null;
  length?: number;
}

/** What the editor is to do once it shows the active file. */
type Reveal = { at?: TextPosition; focus: boolean };

interface EditorState {
  tabs: Tab[];
  active: OpenFile | null;
  reveal: Reveal | null;
}

export const useEditor = create<EditorState>(() => ({ tabs: [], active: null, reveal: null }));

const FIRST_FILE = 'kernel/kalloc.c';

const storedTabs = storedView(
  { scope: 'workspace', key: 'tabs' },
  1,
  z.object({
    tabs: z.array(z.object({ path: z.string(), lineNumber: count, column: count })),
    active: z.string().nullable(),
  }),
);

/** Requests to show a file: a slow read must not override a later click. */
const openings = new Latest();
let loaded = false;

export function openFiles(): OpenFile[] {
  return useEditor.getState().tabs.map((tab) => tab.file);
}

function treeFiles(): OpenFile[] {
  return openFiles().filter((file) => !file.asBuilt);
}

function publish(files = openFiles(), rest: Partial<EditorState> = {}): void {
  const tabs = files.map((file) => ({ file, path: file.path, ...file.sync.status }));
  useEditor.setState({ tabs, ...rest });
}

function saveTabs(): void {
  if (!loaded) return;
  storedTabs.save({
    tabs: treeFiles().map(({ path, position }) => ({ path, ...position })),
    active: useEditor.getState().active?.path ?? null,
  });
}

export function activateTab(file: OpenFile, reveal: Reveal): void {
  openings.cancel();
  if (reveal.focus) restoreLayout();
  useEditor.setState({ active: file, reveal });
  saveTabs();
}

/** With `builtText`, shows that in a read-only tab. Null if a later request replaced this one. */
export async function showFile(
  path: string,
  reveal: Reveal,
  builtText?: string,
): Promise<OpenFile | null> {
  const isLatest = openings.begin();
  const asBuilt = builtText !== undefined;
  let file = openFiles().find((each) => each.path === path && each.asBuilt === asBuilt);
  if (!file) {
    const contents: TextFile = asBuilt
      ? { text: builtText, revision: '', encoding: 'UTF-8', lineEnds: 'LF' }
      : await request('files.read', { path });
    if (!isLatest()) return null;
    file = new OpenFile(path, contents, () => publish(), asBuilt);
    publish([...openFiles(), file]);
  }
  activateTab(file, reveal);
  return file;
}

/** Gives each file a tab, and leaves the active one as it is. */
export async function openInBackground(paths: string[]): Promise<OpenFile[]> {
  const find = (path: string): OpenFile | undefined =>
    treeFiles().find((file) => file.path === path);
  const files: OpenFile[] = [];
  for (const path of paths) {
    const contents = find(path) ? undefined : await request('files.read', { path });
    if (contents && !find(path))
      publish([...openFiles(), new OpenFile(path, contents, () => publish())]);
    files.push(find(path) as OpenFile);
  }
  saveTabs();
  return files;
}

export async function openFile(path: string, at?: TextPosition): Promise<void> {
  await showFile(path, { at, focus: true });
}

export function focusEditor(): void {
  restoreLayout();
  useEditor.setState({ reveal: { focus: true } });
}

export function cycleTabs(step: 1 | -1): void {
  const files = openFiles();
  const at = files.findIndex((file) => file === useEditor.getState().active);
  const next = files.at((at + step) % files.length);
  if (next) activateTab(next, { focus: true });
}

function removeTabs(closing: OpenFile[], focus: boolean): void {
  const { active } = useEditor.getState();
  const before = openFiles();
  const files = before.filter((file) => !closing.includes(file));
  const next =
    active && closing.includes(active) ? (files[before.indexOf(active)] ?? files.at(-1)) : active;
  publish(files, { active: next ?? null, reveal: { focus } });
  for (const file of closing) file.dispose();
  saveTabs();
}

/** For tabs that the user has not edited. */
export function closeUnedited(files: OpenFile[]): void {
  if (files.length > 0) removeTabs(files, false);
}

/** Saves first, and asks before dropping text that exists nowhere else. */
export async function closeTab(file: OpenFile): Promise<void> {
  await file.sync.save();
  const { dirty, problem } = file.sync.status;
  if (dirty || problem?.kind === 'deleted') {
    const name = nameOf(file.path);
    const question = { ...messages.closeUnsaved, title: messages.closeUnsaved.title(name) };
    if (!(await confirm(question))) return;
  }
  if (openFiles().includes(file)) removeTabs([file], true);
}

export async function closeActiveTab(): Promise<void> {
  const { active } = useEditor.getState();
  if (active) await closeTab(active);
}

/** Returns the paths of the files whose changes could not be saved. */
export async function saveAll(): Promise<string[]> {
  await Promise.all(openFiles().map((file) => file.sync.save()));
  return openFiles()
    .filter(({ sync }) => sync.status.dirty && sync.status.problem)
    .map((file) => file.path);
}

/** The tabs whose text is not on the disk. */
export function unsavedTabs(): Tab[] {
  return useEditor.getState().tabs.filter((tab) => tab.dirty || tab.problem?.kind === 'deleted');
}

/** Saves everything. False when something could not be saved and the user would rather stay. */
export async function saveOrConfirm(): Promise<boolean> {
  await saveAll();
  saveTabs();
  const paths = unsavedTabs().map((tab) => tab.path);
  if (paths.length === 0) return true;
  return confirm({ ...messages.leaveUnsaved, message: messages.leaveUnsaved.message(paths) });
}

/** Each is called after a file or folder is renamed in the lab. */
export const renameListeners = new Set<(from: string, to: string) => void>();

export function followRename(from: string, to: string): void {
  for (const file of treeFiles()) {
    if (!isWithin(file.path, from)) continue;
    file.moveTo(afterRename(file.path, from, to));
    showErrors(file.sync.diskChanged());
  }
  publish();
  saveTabs();
  for (const listener of renameListeners) listener(from, to);
}

/** Closes the tabs of a deleted file or folder, except those with unsaved text. */
export function followDelete(path: string): string[] {
  const closing = treeFiles().filter(
    (file) => isWithin(file.path, path) && !file.sync.status.dirty,
  );
  removeTabs(closing, false);
  return closing.map((file) => file.path);
}

export function clearEditor(): void {
  loaded = false;
  openings.cancel();
  removeTabs(openFiles(), false);
}

/** Reopens a workspace's tabs. Files that have gone or cannot be read are left out. */
export async function loadEditor({ workspace }: LabState): Promise<void> {
  if (!workspace) return;
  const stored = await storedTabs.load();
  const wanted = stored?.tabs ?? [{ path: FIRST_FILE, lineNumber: 1, column: 1 }];
  const results = await Promise.allSettled(
    wanted.map(async ({ path, ...position }) => {
      const file = new OpenFile(path, await request('files.read', { path }), () => publish());
      file.position = position;
      return file;
    }),
  );
  const files = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
  const active = files.find((file) => file.path === stored?.active) ?? files[0] ?? null;
  publish(files, { active, reveal: { focus: true } });
  loaded = true;
}

export function startEditor(): void {
  onEvent('files.changed', ({ paths, listChanged }) => {
    for (const file of openFiles()) {
      const touched = listChanged || paths.some((path) => isWithin(file.path, path));
      if (touched) showErrors(file.sync.diskChanged());
    }
  });
  window.addEventListener('blur', () => showErrors(saveAll()));
  window.addEventListener('pagehide', ({ persisted }) => {
    if (!persisted) for (const file of openFiles()) file.stash();
  });
  window.addEventListener('beforeunload', (event) => {
    // A write that can be sent now outlives the page. Any other needs the page to stay.
    if (unsavedTabs().some((tab) => tab.problem || tab.file.sync.busy)) event.preventDefault();
    showErrors(saveAll());
    saveTabs();
  });
}
