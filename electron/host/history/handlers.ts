import type { HISTORY_REQUESTS } from '../../protocol/history.ts';
import type { Handlers } from '../platform/connection.ts';
import { withSubject } from '../platform/system-errors.ts';
import type { TreeFiles } from '../workspace/tree-files.ts';
import { commitTree } from './commit.ts';
import { compareFile } from './compare.ts';
import { readLog, filesBeforeAndAfter } from './log.ts';
import { entryChanges } from './objects.ts';
import { requireRepository } from './find-repository.ts';
import { restoreFiles } from './restore.ts';
import { readStatus } from './status.ts';
import { messages } from './messages.ts';

export function historyHandlers(
  files: () => TreeFiles,
): Pick<Handlers, keyof typeof HISTORY_REQUESTS> {
  /** No save can fall between what `change` reads and what it writes. */
  function inTurn<T>(failure: string, change: (root: string) => Promise<T>): Promise<T> {
    const tree = files();
    const changed = tree.inTurn(() => change(tree.root));
    return withSubject(failure, changed);
  }

  return {
    'history.status': async () => readStatus(await files().settledRoot()),
    'history.log': async ({ from, skip }) =>
      readLog(await requireRepository(files().root), from, skip),
    'history.files': async ({ commit }) =>
      entryChanges(...(await filesBeforeAndAfter(await requireRepository(files().root), commit))),
    'history.compare': async ({ comparison, path }) =>
      compareFile(await files().settledRoot(), comparison, path),
    'history.commit': async (asked) => ({
      id: await inTurn(messages.commitFailed, (root) => commitTree(root, asked)),
    }),
    'history.restore': ({ version, path }) =>
      inTurn(messages.restoreFailed, (root) => restoreFiles(root, version, path)),
  };
}
