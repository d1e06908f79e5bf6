/** Whether the tree's code differs from what the machine was built from, and so its findings are old. */
import { create } from 'zustand';
import { z } from '../../electron/protocol/schema.ts';
import { keptOverReload, onEvent, showErrors } from '../core/index.ts';
import { builtText, treeText } from '../debug/source.ts';
import { useDebug } from '../debug/store.ts';
import { openFiles } from '../editor/store.ts';
import { latestBoot, onBootChange } from '../machine/store.ts';

const useEdited = create<{ paths: string[] }>(() => ({ paths: [] }));
let editedBeforeReload: () => string[] | undefined;

const plain = (text: string | null): string | undefined => text?.replaceAll('\r\n', '\n');

/** Contents are compared, so findings are current again once an edit is undone. */
async function compare(path: string): Promise<void> {
  const isSameBoot = latestBoot.watch();
  const built = await builtText(path);
  const differs = built !== null && plain(built) !== plain(await treeText(path));
  if (isSameBoot() && differs !== useEdited.getState().paths.includes(path))
    useEdited.setState(({ paths }) => ({
      paths: differs ? [...paths, path] : paths.filter((each) => each !== path),
    }));
}

/** A recording need not be of this tree at all. */
export function useOutdated(): boolean {
  const isRecording = useDebug(({ origin }) => origin?.kind === 'recording');
  return useEdited(({ paths }) => paths.length > 0) && !isRecording;
}

export async function loadOutdated(): Promise<void> {
  await Promise.all((editedBeforeReload() ?? []).map(compare));
}

export function startOutdated(): void {
  editedBeforeReload = keptOverReload(
    'edited',
    z.array(z.string()),
    () => useEdited.getState().paths,
  );
  onEvent('files.changed', ({ paths }) => paths.forEach((path) => showErrors(compare(path))));
  onBootChange(() => {
    useEdited.setState({ paths: [] });
    // A file may have been edited during the build, or since the check that is replayed.
    for (const { path } of openFiles()) showErrors(compare(path));
  });
}
