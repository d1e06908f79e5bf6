/** Marks the lines that differ from the last commit, or from the base until there is one. */
import { Latest, request, showErrors, throttle } from '../core/index.ts';
import { editorExtensions } from '../editor/extensions.ts';
import { messages as editorMessages } from '../editor/messages.ts';
import { monaco } from '../editor/monaco.ts';
import type { OpenFile } from '../editor/open-file.ts';
import { openFiles, saveAll } from '../editor/store.ts';
import { versionFor } from '../history/actions.ts';
import { showDiff } from '../history/diff-dialog.tsx';
import { useHistory } from '../history/store.ts';
import { changedLines, type LineChange, revertOf } from './changed-lines.ts';
import './change-bars.css';

const comparison = { kind: 'uncommitted' } as const;
const REDRAW_MS = 150;

/** Null if there is nothing to compare with: no workspace, or a file that is not text or not a source. */
async function committedText(path: string): Promise<string | null> {
  const { before } =
    (await request('history.compare', { comparison, path }).catch(() => null)) ?? {};
  return before?.kind === 'text' ? before.text : before?.kind === 'absent' ? '' : null;
}

function decorationOf({ kind, first, last }: LineChange): monaco.editor.IModelDeltaDecoration {
  const color = { id: `changeBar.${kind}` };
  return {
    range: new monaco.Range(Math.max(1, first), 1, Math.max(1, last), 1),
    options: {
      linesDecorationsClassName: `change-bar ${kind}${first === 0 ? ' above' : ''}`,
      overviewRuler: { color, position: monaco.editor.OverviewRulerLane.Left },
    },
  };
}

async function showChanges({ path, model }: OpenFile, line: number): Promise<void> {
  await saveAll();
  const { repository } = await request('history.status', {});
  const files = repository.uncommitted.filter((each) => each.path === path);
  const version = versionFor(comparison, repository);
  const revert = (change: monaco.editor.ILineChange, before: string, after: string): void => {
    const lines = after.split(/\r?\n/);
    if (model.isDisposed() || model.getLinesContent().join('\n') !== lines.join('\n'))
      throw new Error(editorMessages.staleEdit);
    model.pushStackElement();
    model.pushEditOperations(null, [revertOf(change, before.split(/\r?\n/), lines)], () => null);
    model.pushStackElement();
  };
  if (files.length > 0)
    await showDiff({ title: path, comparison, version, files, first: path, line, revert });
}

editorExtensions.add((editor) => {
  const bars = editor.createDecorationsCollection();
  const loads = new Latest();
  let texts = new WeakMap<OpenFile, { path: string; text: Promise<string | null> }>();
  const shown = (): OpenFile | undefined =>
    openFiles().find(({ model, asBuilt }) => model === editor.getModel() && !asBuilt);

  const draw = throttle(async () => {
    const [file, isLatest] = [shown(), loads.begin()];
    if (!file) return;
    const { path, model } = file;
    if (texts.get(file)?.path !== path) texts.set(file, { path, text: committedText(path) });
    const before = (await texts.get(file)?.text) ?? null;
    if (isLatest() && shown() === file)
      bars.set(before === null ? [] : changedLines(before, model.getValue()).map(decorationOf));
  }, REDRAW_MS);
  const reload = (): void => {
    texts = new WeakMap();
    draw();
  };

  editor.onDidChangeModel(draw);
  editor.onDidChangeModelContent(draw);
  editor.onMouseDown(({ target: { element, position }, event }) => {
    const file = shown();
    if (file && position && event.leftButton && element?.classList.contains('change-bar'))
      showErrors(showChanges(file, position.lineNumber));
  });
  // Git, run in a terminal, changes no source file when it commits.
  window.addEventListener('focus', reload);
  const unsubscribe = useHistory.subscribe(({ status }, before) => {
    const isSame =
      status?.repository.head === before.status?.repository.head &&
      status?.base === before.status?.base;
    if (status && !isSame) reload();
  });
  return () => {
    loads.cancel();
    window.removeEventListener('focus', reload);
    unsubscribe();
  };
});
