import { watch as watchEachEntry } from 'chokidar';
import { watch } from 'node:fs';
import { stat } from 'node:fs/promises';
import pLimit from 'p-limit';
import { messageOf } from '../../protocol/errors.ts';
import type { EventData } from '../../protocol/api.ts';
import { stampOf } from '../platform/file-stamp.ts';
import { isSource, isSourceFolder, toTreePath, walkSources } from './sources.ts';
import { messages } from './messages.ts';

/** Longer than the 50 ms within which chokidar drops a second change to the same file. */
const BATCH_MS = 80;
const STATS_AT_ONCE = 16;

/** `isListed` is true when the entry has come or gone. */
type OnEntry = (treePath: string, isListed: boolean) => void;
type Stop = () => Promise<void>;

function warn(error: unknown): void {
  console.warn(messages.watchFailed(messageOf(error)));
}

/** Linux can watch only one folder at a time. */
async function watchFolders(root: string, onEntry: OnEntry): Promise<Stop> {
  const watcher = watchEachEntry(root, {
    ignoreInitial: true,
    followSymlinks: false,
    ignored: (file, stats) =>
      !(stats?.isFile() ? isSource : isSourceFolder)(toTreePath(root, file)),
  });
  watcher.on('error', warn);
  watcher.on('all', (event, file) => onEntry(toTreePath(root, file), event !== 'change'));
  await new Promise<void>((resolve) => watcher.once('ready', resolve));
  return () => watcher.close();
}

async function stampsIn(root: string): Promise<Map<string, string>> {
  const stamps = await pLimit(STATS_AT_ONCE).map(
    await walkSources(root),
    async ({ path, kind, location }) =>
      [
        path,
        kind === 'file' ? stampOf(await stat(location).catch(() => undefined)) : kind,
      ] as const,
  );
  return new Map(stamps);
}

/**
 * Windows and macOS watch a whole tree through its root. A handle on each folder, as chokidar
 * holds, would keep Windows from renaming the folders above it. An event may name only a renamed
 * folder, or nothing at all, so it is taken as a reason to compare the tree with what it was.
 */
async function watchFromRoot(root: string, onEntry: OnEntry): Promise<Stop> {
  let stamps = new Map<string, string>();
  let comparing = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;
  const compare = async (): Promise<void> => {
    timer = undefined;
    const [before, now] = [stamps, await stampsIn(root)];
    stamps = now;
    for (const path of new Set([...before.keys(), ...now.keys()]))
      if (before.get(path) !== now.get(path)) onEntry(path, before.has(path) !== now.has(path));
  };
  const watcher = watch(root, { recursive: true }, (_, name) => {
    if (name && !isSourceFolder(name.replaceAll('\\', '/'))) return;
    timer ??= setTimeout(() => {
      comparing = comparing.then(compare).catch(warn);
    }, BATCH_MS);
  }).on('error', warn);
  comparing = stampsIn(root).then((first) => void (stamps = first), warn);
  await comparing;
  return async () => {
    watcher.close();
    clearTimeout(timer);
    await comparing;
  };
}

/** Reports changes to a tree's sources in batches. Resolves to the function that stops it. */
export async function watchTree(
  root: string,
  onChange: (change: EventData<'files.changed'>) => void,
): Promise<Stop> {
  const paths = new Set<string>();
  let listChanged = false;
  let timer: NodeJS.Timeout | undefined;

  function report(): void {
    onChange({ paths: [...paths], listChanged });
    paths.clear();
    listChanged = false;
    timer = undefined;
  }

  const onEntry: OnEntry = (treePath, isListed) => {
    if (treePath !== '') paths.add(treePath);
    listChanged ||= isListed;
    timer ??= setTimeout(report, BATCH_MS);
  };
  const start = ['win32', 'darwin'].includes(process.platform) ? watchFromRoot : watchFolders;
  // Some network disks cannot be watched, and a tree on one must still open.
  const stop = await start(root, onEntry).catch(warn);
  return async () => {
    await stop?.();
    clearTimeout(timer);
  };
}
