/** Turns a place in the editor into a question for the host. */
import type { FileQuery, SymbolQuery } from '../../electron/protocol/symbols.ts';
import type { monaco } from '../editor/monaco.ts';
import type { OpenFile } from '../editor/open-file.ts';
import { openFiles, unsavedTabs } from '../editor/store.ts';

export function fileOf(model: monaco.editor.ITextModel): OpenFile | undefined {
  return openFiles().find((file) => file.model === model);
}

export function fileQuery({ path, model }: OpenFile): FileQuery {
  const others = unsavedTabs().filter((tab) => tab.path !== path);
  const unsaved = others.map((tab) => ({ path: tab.path, text: tab.file.model.getValue() }));
  return { path, text: model.getValue(), unsaved };
}

export function symbolQuery(file: OpenFile, { lineNumber, column }: monaco.IPosition): SymbolQuery {
  return { ...fileQuery(file), line: lineNumber, column };
}

/** For what the user did not ask for by name: with no workspace, or a huge file, there is no answer. */
export async function quietly<Answer>(
  model: monaco.editor.ITextModel,
  position: monaco.IPosition,
  ask: (query: SymbolQuery) => Promise<Answer>,
): Promise<Answer | null> {
  const file = fileOf(model);
  return file ? ask(symbolQuery(file, position)).catch(() => null) : null;
}
