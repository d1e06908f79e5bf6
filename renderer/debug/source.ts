/** Shows lines of the code that the machine was built from, which the tree may have outgrown. */
import { attempt } from '../core/attempt.ts';
import { request } from '../core/connection.ts';
import { useReplay } from '../core/lab-state.ts';
import { Latest } from '../core/latest.ts';
import { mapLine } from '../editor/line-map.ts';
import { monaco } from '../editor/monaco.ts';
import type { OpenFile } from '../editor/open-file.ts';
import type { SourcePlace } from '../editor/source-location.tsx';
import { closeQuietly, openFiles, showFile } from '../editor/store.ts';
import { useMachine } from '../machine/store.ts';

type Mark = 'stop' | 'caller' | 'finding';

const builtTexts = new Map<string, Promise<string | null>>();
const marks = new Map<Mark, () => void>();
const showings = new Latest();
/** A tab that only a stop has opened. The next such tab takes its place, or they would pile up. */
let passingTab: OpenFile | null = null;

/** Null with no machine, or if its build had no such file. */
export function builtText(path: string): Promise<string | null> {
  if (!useMachine.getState().boot) return Promise.resolve(null);
  const text = builtTexts.get(path) ?? request('debug.source', { path }).catch(() => null);
  builtTexts.set(path, text);
  return text;
}

/** What the editor has, or else the disk. Null if the tree has no such file. */
export async function treeText(path: string): Promise<string | null> {
  const open = openFiles().find((file) => file.path === path && !file.asBuilt);
  if (open) return open.model.getValue();
  return (await request('files.read', { path }).catch(() => null))?.text ?? null;
}

/** The tree's file if it still has that line; otherwise a read-only tab with the file as built. */
export async function showSource(
  place: SourcePlace | null,
  focus: boolean,
): Promise<{ file: OpenFile; line: number } | null> {
  const isLatest = showings.begin();
  if (!place?.file) return null;
  const { file: path } = place;
  const [built, current] = await Promise.all([builtText(path), treeText(path)]);
  if (!isLatest() || (built === null && current === null)) return null;

  const builtLine = place.line || 1;
  const mapped = mapLine(built ?? current ?? '', current ?? '', builtLine);
  // A recording may be of quite another tree, where a line that looks the same is not.
  const { replaying } = useReplay.getState();
  const inTree =
    built === null || (replaying ? built === current : current !== null && mapped.intact);
  const line = inTree ? mapped.line : builtLine;
  const before = openFiles();
  // Some instructions belong to a file but to none of its lines.
  const arrival = { place: place.line ? { line } : undefined, focus };
  const file = await showFile(path, arrival, inTree ? undefined : built);
  if (file && !before.includes(file)) {
    const untouched =
      passingTab?.model.isDisposed() === false && passingTab.model.getVersionId() === 1;
    if (passingTab && untouched) closeQuietly([passingTab]);
    passingTab = focus ? null : file;
  }
  return file && { file, line };
}

/** Clearing the stop clears its caller too. */
export function clearMark(mark: Mark): void {
  if (mark === 'stop') clearMark('caller');
  marks.get(mark)?.();
  marks.delete(mark);
}

/** Shows a line and colours it, leaving the keyboard where it is. */
export async function markSource(mark: Mark, place: SourcePlace | null): Promise<void> {
  clearMark(mark);
  let undo: (() => void) | null = null;
  const remove = (): void => undo?.();
  marks.set(mark, remove);
  const shown = await showSource(place, false);
  if (!shown || !place?.line || marks.get(mark) !== remove) return;
  const { model } = shown.file;
  const range = new monaco.Range(shown.line, 1, shown.line, 1);
  const options = {
    isWholeLine: true,
    className: `${mark}-line`,
    linesDecorationsClassName: `${mark}-arrow`,
  };
  const ids = model.deltaDecorations([], [{ range, options }]);
  undo = () => model.isDisposed() || model.deltaDecorations(ids, []);
}

export function forgetBuild(): void {
  showings.cancel();
  builtTexts.clear();
  clearMark('stop');
  closeQuietly(openFiles().filter((file) => file.asBuilt));
}

export function openSource(place: SourcePlace): void {
  attempt(showSource(place, true));
}
