/** Breakpoints in the editor. Clicking a line number toggles one, so no extra margin is needed. */
import { keysOf, labelOf, showErrors } from '../core/index.ts';
import { type MenuEntry, showMenuAt } from '../core/ui/index.ts';
import { addEditorActions } from '../editor/extensions.ts';
import { monaco } from '../editor/monaco.ts';
import { openFiles, useEditor } from '../editor/store.ts';
import { askForFilter } from './breakpoint-dialog.tsx';
import {
  addBreakpoint,
  breakpointAt,
  type LineBreakpoint,
  lineIn,
  removeBreakpoint,
  setBreakpointFilter,
  useBreakpoints,
} from './breakpoints.ts';
import { messages } from './messages.ts';

/** Without a line, these act on the cursor's. */
export async function toggleBreakpoint(clickedLine?: number): Promise<void> {
  const { active } = useEditor.getState();
  if (!active) return;
  const line = clickedLine ?? active.position.lineNumber;
  const existing = breakpointAt(active, line);
  if (existing) removeBreakpoint(existing);
  else addBreakpoint(active, line, { process: null });
}

export async function editBreakpoint(clickedLine?: number): Promise<void> {
  const { active } = useEditor.getState();
  if (!active) return;
  const line = clickedLine ?? active.position.lineNumber;
  const existing = breakpointAt(active, line);
  const answer = await askForFilter(existing ?? { file: active.path, line, process: null });
  if (answer && existing) setBreakpointFilter(existing, answer);
  else if (answer) addBreakpoint(active, line, answer);
}

function menuFor(line: number): MenuEntry[] {
  const { active } = useEditor.getState();
  const { toggle, edit } =
    active && breakpointAt(active, line) ? messages.menuWith : messages.menuWithout;
  return [
    {
      label: toggle,
      keys: keysOf('toggleBreakpoint'),
      run: () => showErrors(toggleBreakpoint(line)),
    },
    { label: edit, keys: keysOf('editBreakpoint'), run: () => showErrors(editBreakpoint(line)) },
  ];
}

/** Why a breakpoint will not stop on its own line, if it will not. */
export function warningOf(
  breakpoint: LineBreakpoint,
): { text: string; unverified: boolean } | null {
  const lines = useBreakpoints.getState().resolved.get(breakpoint);
  if (!lines) return null;
  const { builtLine, actualLine } = lines;
  if (builtLine === null) return { text: messages.notBuilt, unverified: true };
  if (actualLine === null) return { text: messages.noCode, unverified: true };
  if (actualLine === builtLine) return null;
  return { text: messages.stopsAt(breakpoint.line + actualLine - builtLine), unverified: false };
}

/** A breakpoint's filter and warning, as text. */
export function notesOn(breakpoint: LineBreakpoint): string {
  const { process, condition } = breakpoint;
  const notes = [
    condition && messages.onlyIf(condition),
    process === null ? undefined : messages.onlyIn(process),
    warningOf(breakpoint)?.text,
  ];
  return messages.notes(notes.filter((note) => note !== undefined));
}

function decorationOf(
  breakpoint: LineBreakpoint,
  line: number,
): monaco.editor.IModelDeltaDecoration {
  const warning = warningOf(breakpoint);
  const isLimited = breakpoint.process !== null || breakpoint.condition !== undefined;
  const notes = notesOn(breakpoint);
  const kinds = ['breakpoint', isLimited && 'limited', warning?.unverified && 'unverified'];
  const content = `  ${notes}`;
  const cursorStops = monaco.editor.InjectedTextCursorStops.None;
  return {
    range: new monaco.Range(line, Number.MAX_SAFE_INTEGER, line, Number.MAX_SAFE_INTEGER),
    options: {
      lineNumberClassName: kinds.filter(Boolean).join(' '),
      showIfCollapsed: true,
      after: notes ? { content, inlineClassName: 'breakpoint-note', cursorStops } : null,
    },
  };
}

export function attachGutter(editor: monaco.editor.IStandaloneCodeEditor): () => void {
  const decorations = editor.createDecorationsCollection();
  const draw = (): void => {
    const file = openFiles().find(({ model }) => model === editor.getModel());
    decorations.set(
      useBreakpoints.getState().list.flatMap((breakpoint) => {
        const line = file && lineIn(file, breakpoint);
        return line && line <= file.model.getLineCount() ? [decorationOf(breakpoint, line)] : [];
      }),
    );
  };
  editor.onDidChangeModel(draw);
  editor.onMouseDown(({ target, event }) => {
    if (target.type !== monaco.editor.MouseTargetType.GUTTER_LINE_NUMBERS) return;
    const line = target.position.lineNumber;
    if (event.leftButton)
      showErrors(event.shiftKey ? editBreakpoint(line) : toggleBreakpoint(line));
  });
  editor.onContextMenu(({ target: { type, position }, event }) => {
    const { GUTTER_LINE_NUMBERS, GUTTER_LINE_DECORATIONS } = monaco.editor.MouseTargetType;
    if (position && (type === GUTTER_LINE_NUMBERS || type === GUTTER_LINE_DECORATIONS))
      showMenuAt(event.browserEvent, menuFor(position.lineNumber));
  });
  const { KeyCode, KeyMod } = monaco;
  const removeActions = addEditorActions(editor, '2_debug', [
    { label: labelOf('toggleBreakpoint'), key: KeyCode.F9, run: toggleBreakpoint },
    { label: labelOf('editBreakpoint'), key: KeyMod.Shift | KeyCode.F9, run: editBreakpoint },
  ]);
  const unsubscribe = useBreakpoints.subscribe(draw);
  return () => {
    unsubscribe();
    removeActions();
  };
}
