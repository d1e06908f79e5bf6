/** Carries out a quick fix or a rename. Each file gets a tab, and one step in its undo history. */
import type { TextEdit } from '../../electron/protocol/symbols.ts';
import { showToast } from '../core/ui/index.ts';
import { messages } from './messages.ts';
import { monaco } from './monaco.ts';
import { openInBackground, saveAll, useEditor } from './store.ts';

export async function applyEdits(edits: readonly TextEdit[]): Promise<void> {
  const paths = [...new Set(edits.map(({ path }) => path))];
  const files = await openInBackground(paths);
  const changes = files.map((file) => ({
    file,
    own: edits.filter(({ path }) => path === file.path),
  }));
  const isStale = changes.some(({ file: { model }, own }) =>
    own.some(
      ({ line, lineText }) =>
        line > model.getLineCount() || model.getLineContent(line) !== lineText,
    ),
  );
  if (isStale) throw new Error(messages.staleEdit);

  const versions = changes.map(({ file: { model }, own }) => {
    const operations = own.map(({ line, column, length, text }) => ({
      range: new monaco.Range(line, column, line, column + length),
      text,
    }));
    model.pushStackElement();
    model.pushEditOperations(null, operations, () => null);
    model.pushStackElement();
    return model.getAlternativeVersionId();
  });
  const undo = (): void => {
    const isUntouched = files.every(
      ({ model }, at) => !model.isDisposed() && model.getAlternativeVersionId() === versions[at],
    );
    if (!isUntouched) showToast({ tone: 'note', message: messages.cannotUndoAll });
    else for (const { model } of files) void model.undo();
  };
  if (files.some((file) => file !== useEditor.getState().active))
    showToast({
      tone: 'note',
      message: messages.editedFiles(paths),
      action: { label: messages.undoAll, run: undo },
    });
  await saveAll();
}
