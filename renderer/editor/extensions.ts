import { showErrors } from '../core/index.ts';
import { monaco } from './monaco.ts';

type Editor = monaco.editor.IStandaloneCodeEditor;

/** Each is called with the editor when it is created, and returns its clean-up function. */
export const editorExtensions = new Set<(editor: Editor) => () => void>();

/** Adds a group of items to the editor's context menu. Returns the function that removes them. */
export function addEditorActions(
  editor: Editor,
  group: string,
  actions: { label: string; key: number; run: () => Promise<void> }[],
): () => void {
  const added = actions.map(({ label, key, run }, order) =>
    editor.addAction({
      id: `${group}-${order}`,
      label,
      keybindings: [key],
      contextMenuGroupId: group,
      contextMenuOrder: order,
      run: () => showErrors(run()),
    }),
  );
  return () => added.forEach((action) => action.dispose());
}
