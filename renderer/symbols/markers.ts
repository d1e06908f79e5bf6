import type { Problem } from '../../electron/protocol/symbols.ts';
import { monaco } from '../editor/monaco.ts';
import { listProblems, useProblems } from '../editor/problems.ts';
import { useEditor } from '../editor/store.ts';

const SEVERITIES = {
  error: monaco.MarkerSeverity.Error,
  warning: monaco.MarkerSeverity.Warning,
  note: monaco.MarkerSeverity.Info,
};

/** A compiler names one column: underline the word there, or else the whole line. */
export function markerFor(
  model: monaco.editor.ITextModel,
  { line, column, severity, message, explanation }: Problem,
): monaco.editor.IMarkerData {
  const at = model.validatePosition({ lineNumber: line ?? 1, column: column ?? 1 });
  const found = column ? model.getWordAtPosition(at) : null;
  const word = found && found.endColumn > at.column ? found : null;
  const lineEnd = model.getLineMaxColumn(at.lineNumber);
  const start = column ? at.column : model.getLineFirstNonWhitespaceColumn(at.lineNumber);
  return {
    severity: SEVERITIES[severity],
    message: explanation ? `${explanation}\n${message}` : message,
    startLineNumber: at.lineNumber,
    endLineNumber: at.lineNumber,
    startColumn: word?.startColumn ?? Math.max(1, Math.min(start, lineEnd - 1)),
    endColumn: word?.endColumn ?? lineEnd,
  };
}

/** Marks a file only when its problems are new: in between, Monaco moves the marks with the text. */
export function startMarkers(): void {
  const marked = new WeakMap<object, Problem[]>();
  const update = (): void => {
    const all = listProblems(useProblems.getState());
    for (const { file, path } of useEditor.getState().tabs) {
      const own = all.filter((each) => each.file === path && each.line !== null);
      const before = marked.get(file) ?? [];
      if (
        file.asBuilt ||
        (own.length === before.length && own.every((each) => before.includes(each)))
      )
        continue;
      marked.set(file, own);
      monaco.editor.setModelMarkers(
        file.model,
        'lab',
        own.map((each) => markerFor(file.model, each)),
      );
    }
  };
  useProblems.subscribe(update);
  useEditor.subscribe(update);
}
