import { bodyIndent } from './languages/c-indent.ts';
import { monaco } from './monaco.ts';

/** Monaco has this event but does not declare it. Its declared ones come too late for fast typing. */
type Editor = monaco.editor.IStandaloneCodeEditor & {
  onDidType?(listener: (text: string) => void): monaco.IDisposable;
};

const MAX_LINES_ABOVE = 100;

export function attachAutoIndent(editor: Editor): () => void {
  const listener = editor.onDidType?.((typed) => {
    const [model, position] = [editor.getModel(), editor.getPosition()];
    if (!model || !position || !/^[\n{]$/.test(typed) || editor.getSelections()?.length !== 1)
      return;
    const { lineNumber, column } = position;
    const line = model.getLineContent(lineNumber);
    const startsLine = line.slice(0, column - 1).trim() === typed.trim();
    if (!startsLine || !['c', 'cpp'].includes(model.getLanguageId())) return;

    const { insertSpaces, indentSize } = model.getOptions();
    const above = model
      .getLinesContent()
      .slice(0, lineNumber - 1)
      .slice(-MAX_LINES_ABOVE);
    const text = bodyIndent(above, line, insertSpaces ? ' '.repeat(indentSize) : '\t');
    if (text === undefined) return;
    const range = new monaco.Range(lineNumber, 1, lineNumber, line.search(/\S|$/) + 1);
    const cursor = text.length + typed.trim().length + 1;
    // Monaco removes such white space again if the line is left empty.
    const edit = { range, text, isAutoWhitespaceEdit: true };
    editor.executeEdits(
      'indent',
      [edit],
      [new monaco.Selection(lineNumber, cursor, lineNumber, cursor)],
    );
  });
  return () => listener?.dispose();
}
