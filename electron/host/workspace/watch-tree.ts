import { watch } from 'chokidar';
import { messageOf } from '../../protocol/errors.ts';
import type { EventData } from '../../protocol/api.ts';
import { isSource, isSourceFolder, toTreePath } from './sources.ts';
import { messages } from './messages.ts';

/** Longer than the 50 ms within which chokidar drops a second change to the same file. */
const BATCH_MS = 80;

/** Reports changes to a tree's sources in batches. Resolves to the function that stops it. */
export async function watchTree(
  root: string,
  onChange: (change: EventData<'files.changed'>) => void,
): Promise<() => Promise<void>> {
  const paths = new Set<string>();
  let listChanged = false;
  let timer: NodeJS.Timeout | undefined;

  function report(): void {
    onChange({ paths: [...paths], listChanged });
    paths.clear();
    listChanged = false;
    timer = undefined;
  }

  const watcher = watch(root, {
    ignoreInitial: true,
    followSymlinks: false,
    ignored: (file, stats) =>
      !(stats?.isFile() ? isSource : isSourceFolder)(toTreePath(root, file)),
  });
  watcher.on('error', (error) => console.warn(messages.watchFailed(messageOf(error))));
  watcher.on('all', (event, file) => {
    const treePath = toTreePath(root, file);
    if (treePath !== '') paths.add(treePath);
    listChanged ||= event !== 'change';
    timer ??= setTimeout(report, BATCH_MS);
  });
  await new Promise<void>((resolve) => watcher.once('ready', resolve));

  return () => {
    clearTimeout(timer);
    return watcher.close();
  };
}
