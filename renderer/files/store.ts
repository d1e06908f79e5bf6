import { create } from 'zustand';
import { LabState } from '../../electron/protocol/api.ts';
import { z } from '../../electron/protocol/schema.ts';
import type { EntryKind, TreeEntry } from '../../electron/protocol/workspace.ts';
import {
  afterRename,
  ancestorsOf,
  onEvent,
  request,
  showErrors,
  storedView,
} from '../core/index.ts';
import { showToast, toggled } from '../core/ui/index.ts';
import { followDelete, followRename, openFile, saveAll, useEditor } from '../editor/store.ts';
import { messages } from './messages.ts';

interface Deletion {
  path: string;
  ticket: string;
  /** The tabs that closed with it. */
  tabs: string[];
  dismissToast: () => void;
}

interface FilesState {
  entries: TreeEntry[];
  expanded: ReadonlySet<string>;
  cursor: string | null;
  /** What can be undone, latest last. */
  deletions: Deletion[];
}

const NO_FILES: FilesState = { entries: [], expanded: new Set(), cursor: null, deletions: [] };

export const useFiles = create<FilesState>(() => NO_FILES);

const storedFolders = storedView({ scope: 'workspace', key: 'folders' }, 1, z.array(z.string()));

/** Until the stored folders are loaded, saving would overwrite them. */
let loaded = false;

async function refresh(): Promise<void> {
  useFiles.setState({ entries: await request('files.list', {}) });
}

function setExpanded(expanded: ReadonlySet<string>): void {
  useFiles.setState({ expanded });
  storedFolders.save([...expanded]);
}

export function toggleFolder(path: string): void {
  setExpanded(toggled(useFiles.getState().expanded, path));
}

function reveal(path: string): void {
  setExpanded(new Set([...useFiles.getState().expanded, ...ancestorsOf(path)]));
  useFiles.setState({ cursor: path });
}

export async function createEntry(path: string, kind: EntryKind): Promise<void> {
  await request('files.create', { path, kind });
  await refresh();
  reveal(path);
}

export async function renameEntry(from: string, to: string): Promise<void> {
  if (from === to) return;
  await saveAll();
  await request('files.rename', { from, to });
  followRename(from, to);
  setExpanded(
    new Set([...useFiles.getState().expanded].map((path) => afterRename(path, from, to))),
  );
  await refresh();
  reveal(to);
}

export async function deleteEntry(path: string): Promise<void> {
  await saveAll();
  const { ticket } = await request('files.delete', { path });
  const deletion: Deletion = {
    path,
    ticket,
    tabs: followDelete(path),
    dismissToast: showToast({
      tone: 'note',
      message: messages.deleted(path),
      action: { label: messages.undo, run: () => showErrors(undoDelete(deletion)) },
    }),
  };
  useFiles.setState(({ deletions }) => ({ deletions: [...deletions, deletion] }));
  await refresh();
}

export async function undoDelete(deletion = useFiles.getState().deletions.at(-1)): Promise<void> {
  if (!deletion) return;
  await request('files.restore', { ticket: deletion.ticket });
  deletion.dismissToast();
  useFiles.setState(({ deletions }) => ({
    deletions: deletions.filter((each) => each !== deletion),
  }));
  await refresh();
  reveal(deletion.path);
  for (const path of deletion.tabs) await openFile(path);
}

export function clearFiles(): void {
  loaded = false;
  useFiles.setState(NO_FILES);
}

export async function loadFiles({ workspace }: LabState): Promise<void> {
  if (!workspace) return;
  const [expanded] = await Promise.all([storedFolders.load(), refresh()]);
  useFiles.setState({ expanded: new Set(expanded ?? []) });
  loaded = true;
  const { active } = useEditor.getState();
  if (active) reveal(active.path);
}

export function startFiles(): void {
  onEvent('files.changed', ({ listChanged }) => {
    if (listChanged) showErrors(refresh());
  });
  useEditor.subscribe(({ active }, before) => {
    if (loaded && active && active !== before.active) reveal(active.path);
  });
}
