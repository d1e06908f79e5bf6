/** Shows lines of the code that the machine was built from, which may differ from the tree by now. */
import { Latest, request, showErrors, useReplay } from '../core/index.ts';
import { mapLine } from '../editor/line-map.ts';
import { monaco } from '../editor/monaco.ts';
import type { OpenFile } from '../editor/open-file.ts';
import type { SourceLocation } from '../editor/source-location.tsx';
import { closeUnedited, openFiles, showFile } from '../editor/store.ts';
import { useMachine } from '../machine/store.ts';

type Mark = 'stop' | 'caller' | 'finding';

const builtTexts = new Map<string, Promise<string | null>>();
const marks = new Map<Mark, () => void>();
const showings = new Latest();
/** A tab opened only to show a stop. The next such tab replaces it, so that they do not pile up. */
let previewTab: OpenFile | null = null;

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

/**
 * The tree's file if it still has that line; otherwise a read-only tab with the file as built.
 * Without `reveal`, it only finds the line among the open tabs.
 */
export async function showSource(
  location: SourceLocation | null,
  focus: boolean,
  { reveal = true } = {},
): Promise<{ file: OpenFile; line: number } | null> {
  const isLatest = showings.begin();
  if (!location?.file) return null;
  const { file: path } = location;
  const [built, current] = await Promise.all([builtText(path), treeText(path)]);
  if (!isLatest() || (built === null && current === null)) return null;

  const builtLine = location.line || 1;
  const mapped = mapLine(built ?? current ?? '', current ?? '', builtLine);
  // A recording may come from another tree, so a matching line is not enough.
  const { replaying } = useReplay.getState();
  const inTree =
    built === null || (replaying ? built === current : current !== null && mapped.intact);
  const line = inTree ? mapped.line : builtLine;
  const before = openFiles();
  if (!reveal) {
    const file = before.find((each) => each.path === path && each.asBuilt !== inTree);
    return file ? { file, line } : null;
  }
  // Some instructions belong to a file but to none of its lines.
  const at = location.line ? { line } : undefined;
  const file = await showFile(path, { at, focus }, inTree ? undefined : built);
  if (file && !before.includes(file)) {
    const untouched =
      previewTab?.model.isDisposed() === false && previewTab.model.getVersionId() === 1;
    if (previewTab && untouched) closeUnedited([previewTab]);
    previewTab = focus ? null : file;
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
export async function markSource(
  mark: Mark,
  location: SourceLocation | null,
  { reveal = true } = {},
): Promise<void> {
  clearMark(mark);
  let undo: (() => void) | null = null;
  const remove = (): void => undo?.();
  marks.set(mark, remove);
  const shown = await showSource(location, false, { reveal });
  if (!shown || !location?.line || marks.get(mark) !== remove) return;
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
  closeUnedited(openFiles().filter((file) => file.asBuilt));
}

export function openSource(location: SourceLocation): void {
  showErrors(showSource(location, true));
}
