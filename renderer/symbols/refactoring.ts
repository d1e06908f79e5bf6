/** Rename and format. Monaco has nowhere to show their errors, so the window does. */
import { request, showErrors } from '../core/index.ts';
import { applyEdits } from '../editor/apply-edits.ts';
import { monaco } from '../editor/monaco.ts';
import { fileOf, fileQuery, symbolQuery } from './queries.ts';

const rename: monaco.languages.RenameProvider = {
  provideRenameEdits(model, position, name) {
    const file = fileOf(model);
    if (file)
      showErrors(
        request('symbols.rename', { ...symbolQuery(file, position), name: name.trim() }).then(
          applyEdits,
        ),
      );
    // Monaco can edit only the files that it has open.
    return { edits: [] };
  },
};

const format: monaco.languages.DocumentRangeFormattingEditProvider = {
  provideDocumentRangeFormattingEdits(model, { startLineNumber, endLineNumber }) {
    const file = fileOf(model);
    if (!file) return [];
    const range = model.getFullModelRange();
    const formatted = request('symbols.format', {
      ...fileQuery(file),
      lines: [startLineNumber, endLineNumber],
    });
    showErrors(formatted);
    // Monaco reduces this to the smallest edits, and drops it if the text has changed meanwhile.
    return formatted.then(
      (text) => [{ range, text }],
      () => [],
    );
  },
};

export function startRefactoring(): void {
  const { KeyCode, KeyMod } = monaco;
  monaco.languages.registerRenameProvider('c', rename);
  monaco.languages.registerDocumentRangeFormattingEditProvider('c', format);
  // Monaco's key on Linux opens the browser's tools.
  monaco.editor.addKeybindingRule({
    keybinding: KeyMod.Shift | KeyMod.Alt | KeyCode.KeyF,
    command: 'editor.action.formatDocument',
    when: 'editorTextFocus && !editorReadonly',
  });
}
