import type { ReactNode } from 'react';
import { create } from 'zustand';
import { toAsciiDigits } from '../../electron/protocol/digits.ts';
import { showErrors, useTheme } from '../core/index.ts';
import { applyEditorTheme, codeSize, editorOptions, suggestionOptions } from './appearance.ts';
import { editorExtensions } from './extensions.ts';
import { messages } from './messages.ts';
import { mirrorMenuIn } from './mirror-menu.ts';
import { monaco } from './monaco.ts';
import type { OpenFile } from './open-file.ts';
import { saveAll, type TextPosition, useEditor } from './store.ts';

export const useCursor = create<monaco.IPosition>(() => ({ lineNumber: 1, column: 1 }));

function goTo(editor: monaco.editor.ICodeEditor, { line, column, length = 0 }: TextPosition): void {
  const start = column ?? 1;
  const range = new monaco.Range(line, start, line, start + length);
  editor.setSelection(range);
  editor.revealRangeInCenterIfOutsideViewport(range, monaco.editor.ScrollType.Immediate);
}

/** Monaco's Go to Line reads only ASCII digits. This sees its field before Monaco does. */
function normaliseLineNumber({ target }: Event): void {
  if (!(target instanceof HTMLInputElement && target.closest('.quick-input-widget'))) return;
  const { value, selectionStart, selectionEnd } = target;
  if (toAsciiDigits(value) === value) return;
  target.value = toAsciiDigits(value);
  target.setSelectionRange(selectionStart, selectionEnd);
}

/** A dialog that closes gives back the focus but not the caret, without which keys type nothing. */
function restoreCaret(): void {
  const field = document.activeElement;
  if (field instanceof HTMLTextAreaElement)
    field.setSelectionRange(field.selectionStart, field.selectionEnd);
}

/** Makes one Monaco editor follow the store. Returns its clean-up function. */
function mountEditor(element: HTMLDivElement): () => void {
  const editor = monaco.editor.create(element, { ...editorOptions(), model: null });
  applyEditorTheme();
  let shown: OpenFile | null = null;

  const trackCursor = (): void => {
    const { lineNumber, column } = editor.getPosition() ?? { lineNumber: 1, column: 1 };
    if (shown) shown.position = { lineNumber, column };
    useCursor.setState({ lineNumber, column });
  };

  const follow = (): void => {
    const { active, reveal } = useEditor.getState();
    if (active !== shown) {
      if (shown) shown.viewState = editor.saveViewState();
      shown = null;
      editor.setModel(active?.model ?? null);
      if (active)
        editor.updateOptions({
          ariaLabel: messages.editorLabel(active.path),
          readOnly: active.asBuilt,
          ...suggestionOptions(active.model.getLanguageId()),
        });
      if (active?.viewState) editor.restoreViewState(active.viewState);
      else if (active) goTo(editor, { ...active.position, line: active.position.lineNumber });
      shown = active;
      trackCursor();
    }
    if (!reveal) return;
    useEditor.setState({ reveal: null });
    if (reveal.at) goTo(editor, reveal.at);
    if (reveal.focus && active) editor.focus();
    else if (reveal.focus) element.parentElement?.querySelector('button')?.focus();
  };

  element.addEventListener('input', normaliseLineNumber, { capture: true });
  editor.onDidLayoutChange(() => editor.updateOptions(codeSize()));
  editor.onDidChangeCursorPosition(trackCursor);
  editor.onDidFocusEditorText(restoreCaret);
  editor.onDidBlurEditorText(() => queueMicrotask(() => showErrors(saveAll())));
  const subscriptions = [
    useEditor.subscribe(follow),
    useTheme.subscribe(applyEditorTheme),
    ...[...editorExtensions].map((attach) => attach(editor)),
    mirrorMenuIn(element),
  ];
  // The panels get their sizes just after mounting, and a line cannot be centred before that.
  const firstFrame = requestAnimationFrame(() => {
    editor.layout();
    follow();
  });
  return () => {
    cancelAnimationFrame(firstFrame);
    for (const unsubscribe of subscriptions) unsubscribe();
    editor.dispose();
  };
}

export function CodeView(): ReactNode {
  // Monaco puts its menu beside the editor, where only this class brings the theme's colours.
  return <div ref={mountEditor} className="code-view monaco-component" dir="ltr" />;
}
