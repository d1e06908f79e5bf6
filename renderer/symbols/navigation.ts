/** Go to definition and find references, across the tree. */
import type { SymbolQuery } from '../../electron/protocol/symbols.ts';
import { focusPanel, request, showErrors } from '../core/index.ts';
import { IS_MAC, showToast } from '../core/ui/index.ts';
import { addEditorActions } from '../editor/extensions.ts';
import { messages as editorMessages } from '../editor/messages.ts';
import { monaco } from '../editor/monaco.ts';
import { openFile, type TextPosition, useEditor } from '../editor/store.ts';
import { showMatches } from '../search/store.ts';
import { messages } from './messages.ts';
import { symbolQuery } from './queries.ts';

const MAX_BACK_STACK = 50;

type Location = TextPosition & { path: string };

/** Where each jump began, most recent last. */
let backStack: Location[] = [];

function symbolAt(position: monaco.IPosition | null): { query: SymbolQuery; name: string } | null {
  const { active } = useEditor.getState();
  const name = position && active?.model.getWordAtPosition(position)?.word;
  if (!active || !position || !name) return null;
  return { name, query: symbolQuery(active, position) };
}

export async function jumpTo(target: Location): Promise<void> {
  const { active } = useEditor.getState();
  if (active) {
    const { lineNumber: line, column } = active.position;
    backStack = [...backStack, { path: active.path, line, column }].slice(-MAX_BACK_STACK);
  }
  await openFile(target.path, target);
}

async function goToDefinition(position: monaco.IPosition | null): Promise<void> {
  const symbol = symbolAt(position);
  if (!symbol) return;
  const matches = await request('symbols.definition', symbol.query);
  const [first] = matches;
  if (!first) return void showToast({ tone: 'note', message: messages.noDefinition(symbol.name) });
  if (matches.length > 1) showMatches({ kind: 'definitions', name: symbol.name }, matches);
  await jumpTo(first);
}

async function findReferences(position: monaco.IPosition | null): Promise<void> {
  const symbol = symbolAt(position);
  if (!symbol) return;
  const matches = await request('symbols.references', symbol.query);
  showMatches({ kind: 'references', name: symbol.name }, matches);
  focusPanel('search');
}

async function goBack(): Promise<void> {
  const origin = backStack.pop();
  if (origin) await openFile(origin.path, origin);
}

export function clearBackStack(): void {
  backStack = [];
}

/** With Ctrl or Cmd held, the word under the pointer is a link to its definition. */
function attachLinks(editor: monaco.editor.ICodeEditor): void {
  const underline = editor.createDecorationsCollection();
  const linkUnder = ({ target, event }: monaco.editor.IEditorMouseEvent): monaco.Range | null => {
    const held = IS_MAC ? event.metaKey : event.ctrlKey;
    if (!held || target.type !== monaco.editor.MouseTargetType.CONTENT_TEXT) return null;
    const { lineNumber } = target.position;
    const word = editor.getModel()?.getWordAtPosition(target.position);
    return word ? new monaco.Range(lineNumber, word.startColumn, lineNumber, word.endColumn) : null;
  };
  editor.onMouseMove((event) => {
    const range = linkUnder(event);
    if (range) underline.set([{ range, options: { inlineClassName: 'symbol-link' } }]);
    else underline.clear();
  });
  editor.onKeyUp(() => underline.clear());
  let pressed: monaco.Range | null = null;
  editor.onMouseDown((event) => (pressed = event.event.leftButton ? linkUnder(event) : null));
  editor.onMouseUp((event) => {
    if (pressed?.equalsRange(linkUnder(event)))
      showErrors(goToDefinition(pressed.getStartPosition()));
  });
}

export function attachNavigation(editor: monaco.editor.IStandaloneCodeEditor): () => void {
  const { KeyCode, KeyMod } = monaco;
  // Option and an arrow move by words on macOS.
  const backKey = IS_MAC ? KeyMod.WinCtrl | KeyCode.Minus : KeyMod.Alt | KeyCode.LeftArrow;
  attachLinks(editor);
  return addEditorActions(editor, 'navigation', [
    {
      label: editorMessages.commands.definition,
      key: KeyCode.F12,
      run: () => goToDefinition(editor.getPosition()),
    },
    {
      label: editorMessages.commands.references,
      key: KeyMod.Shift | KeyCode.F12,
      run: () => findReferences(editor.getPosition()),
    },
    { label: editorMessages.commands.back, key: backKey, run: goBack },
  ]);
}
