/** The editor's own commands, as the command palette lists them. The editor handles their keys. */
import type { Localized } from '../../electron/protocol/language.ts';
import { IS_MAC } from '../core/ui/index.ts';
import { editorExtensions } from './extensions.ts';
import { english } from './messages.en.ts';
import { persian } from './messages.fa.ts';
import type { monaco } from './monaco.ts';

const COMMANDS: Record<keyof typeof english.commands, [action: string, keys?: string]> = {
  quickFix: ['editor.action.quickFix', 'CmdOrCtrl+.'],
  suggest: ['editor.action.triggerSuggest', 'Ctrl+Space'],
  parameters: ['editor.action.triggerParameterHints', 'CmdOrCtrl+Shift+Space'],
  hover: ['editor.action.showHover'],
  rename: ['editor.action.rename', 'F2'],
  format: ['editor.action.formatDocument', 'Shift+Alt+F'],
  formatSelection: ['editor.action.formatSelection'],
  definition: ['navigation-0', 'F12'],
  references: ['navigation-1', 'Shift+F12'],
  back: ['navigation-2', IS_MAC ? 'Ctrl+-' : 'Alt+←'],
  nextProblem: ['editor.action.marker.next', 'F8'],
  goToLine: ['editor.action.gotoLine', 'Ctrl+G'],
  find: ['actions.find', 'CmdOrCtrl+F'],
  replace: ['editor.action.startFindReplaceAction', IS_MAC ? 'CmdOrCtrl+Alt+F' : 'Ctrl+H'],
  comment: ['editor.action.commentLine', 'CmdOrCtrl+/'],
  moveUp: ['editor.action.moveLinesUpAction', 'Alt+↑'],
  moveDown: ['editor.action.moveLinesDownAction', 'Alt+↓'],
  deleteLine: ['editor.action.deleteLines', 'CmdOrCtrl+Shift+K'],
};

let mounted: monaco.editor.IStandaloneCodeEditor | undefined;

editorExtensions.add((editor) => {
  mounted = editor;
  return () => (mounted = undefined);
});

/** Those that the file being shown supports. */
export function editorCommands(): { labels: Localized; keys?: string; run: () => unknown }[] {
  const editor = mounted;
  if (!editor?.getModel()) return [];
  return (Object.keys(COMMANDS) as (keyof typeof COMMANDS)[]).flatMap((name) => {
    const [id, keys] = COMMANDS[name];
    const run = (): void => {
      editor.focus();
      editor.trigger('palette', id, undefined);
    };
    // Monaco does not list these with its actions, or supports them only while it has the focus.
    const isOffered =
      ['find', 'replace', 'suggest'].includes(name) || editor.getAction(id)?.isSupported();
    return isOffered
      ? { labels: { en: english.commands[name], fa: persian.commands[name] }, keys, run }
      : [];
  });
}
