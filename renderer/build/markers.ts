import type { Diagnostic } from '../../electron/protocol/build.ts';
import { monaco } from '../editor/monaco.ts';
import { useEditor } from '../editor/store.ts';
import { useBuild } from './store.ts';

const SEVERITIES = {
  error: monaco.MarkerSeverity.Error,
  warning: monaco.MarkerSeverity.Warning,
  note: monaco.MarkerSeverity.Info,
};

/** A compiler names one column: underline the word there, or else the whole line. */
function markerFor(
  model: monaco.editor.ITextModel,
  { line, column, severity, message }: Diagnostic,
): monaco.editor.IMarkerData {
  const at = model.validatePosition({ lineNumber: line ?? 1, column: column ?? 1 });
  const word = column ? model.getWordAtPosition(at) : null;
  const lineEnd = model.getLineMaxColumn(at.lineNumber);
  const start = column ? at.column : model.getLineFirstNonWhitespaceColumn(at.lineNumber);
  return {
    severity: SEVERITIES[severity],
    message,
    startLineNumber: at.lineNumber,
    endLineNumber: at.lineNumber,
    startColumn: word?.startColumn ?? Math.max(1, Math.min(start, lineEnd - 1)),
    endColumn: word?.endColumn ?? lineEnd,
  };
}

/** Marks each open file once for each build: from then on Monaco moves the marks with the text. */
export function startMarkers(): void {
  const markedWith = new WeakMap<object, unknown>();
  const update = (): void => {
    const { report } = useBuild.getState();
    for (const { file, path } of useEditor.getState().tabs) {
      if (file.asBuilt || markedWith.get(file) === report) continue;
      markedWith.set(file, report);
      const markers = (report?.diagnostics ?? [])
        .filter((diagnostic) => diagnostic.file === path && diagnostic.line !== null)
        .map((diagnostic) => markerFor(file.model, diagnostic));
      monaco.editor.setModelMarkers(file.model, 'build', markers);
    }
  };
  useBuild.subscribe(update);
  useEditor.subscribe(update);
}
