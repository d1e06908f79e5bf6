import { codeFontSize, token, useTheme } from '../core/index.ts';
import { messages } from './messages.ts';
import { monaco } from './monaco.ts';

const TOKEN_COLOURS = {
  '': 'text',
  identifier: 'text',
  delimiter: 'text-soft',
  comment: 'code-comment',
  keyword: 'code-keyword',
  'keyword.directive': 'code-directive',
  string: 'code-string',
  number: 'code-number',
  'number.hex': 'code-number',
  type: 'code-number',
  variable: 'code-name',
};

const EDITOR_COLOURS = {
  focusBorder: 'accent',
  'editor.background': 'surface',
  'editor.foreground': 'text',
  'editor.lineHighlightBackground': 'hover',
  'editor.selectionBackground': 'selection',
  'editorBracketHighlight.foreground1': 'text-soft',
  'editorBracketHighlight.foreground2': 'text-soft',
  'editorBracketHighlight.foreground3': 'text-soft',
  'editorCursor.foreground': 'mark',
  'editorError.foreground': 'error',
  'editorWarning.foreground': 'warning',
  'editorIndentGuide.background1': 'line',
  'editorIndentGuide.activeBackground1': 'line-strong',
  'editorLineNumber.foreground': 'text-faint',
  'editorLineNumber.activeForeground': 'text',
  'changeBar.added': 'success',
  'changeBar.changed': 'accent',
  'changeBar.removed': 'error',
  'editorWidget.background': 'raised',
  'editorWidget.border': 'line-strong',
  'editorLightBulb.foreground': 'warning',
  'editorSuggestWidget.selectedBackground': 'selected',
  'editorSuggestWidget.selectedForeground': 'text',
  'editorSuggestWidget.selectedIconForeground': 'text',
  'editorSuggestWidget.focusHighlightForeground': 'accent',
  'editorSuggestWidget.highlightForeground': 'accent',
  'input.background': 'surface',
  'list.hoverBackground': 'selected',
  'menu.background': 'raised',
  'menu.border': 'line-strong',
  'menu.foreground': 'text',
  'menu.separatorBackground': 'line',
};

/** Background tints: a token and its opacity in hex, light enough that comments stay legible. */
const TINTS = {
  'diffEditor.insertedLineBackground': ['success', '1a'],
  'diffEditor.insertedTextBackground': ['success', '24'],
  'diffEditor.removedLineBackground': ['error', '1a'],
  'diffEditor.removedTextBackground': ['error', '24'],
} as const;

/** Makes Monaco's theme from the current design tokens. */
export function applyEditorTheme(): void {
  const { theme } = useTheme.getState();
  monaco.editor.defineTheme(`lab-${theme}`, {
    base: theme === 'dark' ? 'vs-dark' : 'vs',
    inherit: true,
    rules: Object.entries(TOKEN_COLOURS).map(([kind, name]) => ({
      token: kind,
      foreground: token(name),
    })),
    colors: Object.fromEntries([
      ...Object.entries(EDITOR_COLOURS).map(([part, name]) => [part, token(name)]),
      ...Object.entries(TINTS).map(([part, [name, opacity]]) => [part, token(name) + opacity]),
    ]),
  });
  monaco.editor.setTheme(`lab-${theme}`);
}

export function codeSize(): monaco.editor.IEditorOptions {
  const fontSize = codeFontSize();
  return { fontSize, lineHeight: Math.round(fontSize * 1.5), letterSpacing: -0.2 };
}

/** Outside C, suggestions are only words seen nearby, so there Enter must stay a new line. */
export function suggestionOptions(
  language: string,
): monaco.editor.IEditorOptions & monaco.editor.IGlobalEditorOptions {
  return language === 'c'
    ? { acceptSuggestionOnEnter: 'smart', wordBasedSuggestions: 'off' }
    : { acceptSuggestionOnEnter: 'off', wordBasedSuggestions: 'currentDocument' };
}

export function editorOptions(): monaco.editor.IEditorOptions {
  return {
    automaticLayout: true,
    fontFamily: token('font-code'),
    ...codeSize(),
    lineNumbersMinChars: 4,
    lineDecorationsWidth: 9,
    // A click on a line number sets a breakpoint.
    selectOnLineNumbers: false,
    readOnlyMessage: { value: messages.asBuiltHint },
    folding: false,
    minimap: { enabled: false },
    overviewRulerBorder: false,
    padding: { top: 6, bottom: 6 },
    scrollBeyondLastLine: false,
    scrollbar: { verticalScrollbarSize: 10, horizontalScrollbarSize: 10, useShadows: false },
    fixedOverflowWidgets: true,
    // With the browser's EditContext, copy and paste are lost once a dialog has held the selection.
    editContext: false,
    // Persian letters and the zero-width non-joiner are ordinary text here.
    unicodeHighlight: {
      ambiguousCharacters: false,
      invisibleCharacters: false,
      nonBasicASCII: false,
    },
  };
}
