import { LabError } from '../../electron/protocol/errors.ts';
import type { Comparison, RepositoryStatus, Version } from '../../electron/protocol/history.ts';
import { request, showErrors } from '../core/index.ts';
import { confirm, showToast } from '../core/ui/index.ts';
import { followDelete, saveAll } from '../editor/store.ts';
import { messages } from './messages.ts';
import { loadStatus, saveMessage, useHistory } from './store.ts';

/** The host sees only what is on disk. */
async function saveEditors(): Promise<void> {
  const [unsaved] = await saveAll();
  if (unsaved !== undefined) throw new LabError('conflict', messages.unsaved(unsaved));
}

export async function commit(): Promise<void> {
  await saveEditors();
  // Saving may have changed a file that was not listed yet.
  const { repository } = await request('history.status', {});
  const { message, excluded, author } = useHistory.getState();
  const paths = repository.uncommitted
    .map(({ path }) => path)
    .filter((path) => !excluded.has(path));
  try {
    await request('history.commit', { message, paths, ...(author && { author }) });
    if (useHistory.getState().message === message) useHistory.setState({ message: '' });
    saveMessage();
  } finally {
    await loadStatus();
  }
  useHistory.setState({ excluded: new Set(), author: null });
}

/** What a comparison's files are restored to. */
export function versionFor(comparison: Comparison, { head, holdsTree }: RepositoryStatus): Version {
  if (comparison.kind !== 'uncommitted') return comparison;
  return head !== null && holdsTree ? { kind: 'commit', id: head } : { kind: 'base' };
}

/** Before the first commit, uncommitted files are compared with the base. */
export function labelKindFor(comparison: Comparison, version: Version): Comparison['kind'] {
  return version.kind === 'base' ? 'base' : comparison.kind;
}

export async function restore(version: Version, path?: string): Promise<void> {
  await saveEditors();
  const backup = await request('history.restore', { version, ...(path && { path }) }).finally(
    loadStatus,
  );
  if (!backup) return void showToast({ tone: 'note', message: messages.alreadySame });
  const present = new Set((await request('files.list', {})).map((entry) => entry.path));
  for (const restored of backup.paths) if (!present.has(restored)) followDelete(restored);
  showToast({
    tone: 'note',
    message: path ? messages.restoredFile(path) : messages.restoredFiles(backup.paths.length),
    action: {
      label: messages.undo,
      run: () => showErrors(restore({ kind: 'kept', id: backup.id })),
    },
  });
}

export async function restoreAll(version: Version): Promise<void> {
  const question = { ...messages.restoreQuestion, title: messages.restoreTitles[version.kind] };
  if (await confirm(question)) await restore(version);
}
