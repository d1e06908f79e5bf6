import type { ReactNode } from 'react';
import type { CommandName } from '../../electron/protocol/commands.ts';
import { keysOf, labelOf } from '../core/index.ts';
import { DELETE_KEYS, Dialog, Keys, showDialog } from '../core/ui/index.ts';
import { messages as editor } from '../editor/messages.ts';
import { messages } from './messages.ts';

type Shortcut = [label: string, ...keys: string[]];

function commands(...names: CommandName[]): Shortcut[] {
  return names.map((name) => [labelOf(name), keysOf(name) ?? '']);
}

function ShortcutsDialog(): ReactNode {
  const { groups, shortcuts } = messages;
  const sections: Record<string, Shortcut[]> = {
    [groups.machine]: commands(
      'run',
      'restart',
      'pause',
      'stop',
      'reset',
      'check',
      'enlargeMemory',
    ),
    [groups.debug]: commands(
      'toggleDebugger',
      'continue',
      'toggleBreakpoint',
      'editBreakpoint',
      'stepOver',
      'stepInto',
      'stepOut',
      'byInstruction',
    ),
    [groups.past]: [
      ...commands('stepBack', 'stepBackInto', 'stepBackOut', 'continueBackwards', 'goToPresent'),
      [shortcuts.slide, '←', '→'],
      [shortcuts.event, '[', ']'],
    ],
    [groups.goTo]: commands(
      'focusFiles',
      'focusEditor',
      'focusConsole',
      'focusMemory',
      'focusProblems',
      'focusFindings',
      'focusChecks',
      'focusDebug',
      'focusTimeline',
      'focusProcessor',
      'focusHandout',
      'focusChanges',
    ),
    [groups.files]: [
      ...commands('commandPalette', 'quickOpen', 'goToSymbol', 'searchFiles', 'openFolder'),
      [shortcuts.rename, 'F2'],
      [shortcuts.delete, DELETE_KEYS],
    ],
    [groups.editor]: [
      ...commands('save', 'closeTab', 'nextTab', 'previousTab'),
      [shortcuts.find, 'CmdOrCtrl+F'],
      [shortcuts.goToLine, 'Ctrl+G'],
      [shortcuts.nextProblem, 'F8'],
      [shortcuts.definition, 'F12'],
      [shortcuts.references, 'Shift+F12'],
      [editor.commands.quickFix, 'CmdOrCtrl+.'],
      [editor.commands.rename, 'F2'],
      [editor.commands.format, 'Shift+Alt+F'],
    ],
    [groups.console]: [
      [shortcuts.processList, 'Ctrl+P'],
      [shortcuts.endOfInput, 'Ctrl+D'],
      [shortcuts.eraseLine, 'Ctrl+U'],
      [shortcuts.copyPaste, 'CmdOrCtrl+C', 'CmdOrCtrl+V'],
      [shortcuts.leave, 'Shift+Tab'],
    ],
    [groups.map]: [
      [shortcuts.move, '←', '↑', '↓', '→'],
      [shortcuts.jump, '[', ']'],
      [shortcuts.zoom, '+', '-', '0'],
      [shortcuts.closeUp, 'Enter'],
      [shortcuts.clear, 'Esc'],
    ],
  };
  return (
    <Dialog title={messages.shortcutsTitle} shape="full">
      <div className="shortcuts">
        {Object.entries(sections).map(([title, entries]) => (
          <section key={title}>
            <h3>{title}</h3>
            <dl>
              {entries.map(([label, ...keys]) => (
                <div key={label}>
                  <dt>{label}</dt>
                  <dd>
                    {keys.map((each) => (
                      <Keys key={each} keys={each} />
                    ))}
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}

export function showShortcuts(): Promise<null> {
  return showDialog(() => <ShortcutsDialog />);
}
