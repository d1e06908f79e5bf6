import { Menu, type MenuItemConstructorOptions } from 'electron';
import { COMMANDS, type CommandName } from '../protocol/commands.ts';

type Entry = CommandName | MenuItemConstructorOptions;

const SEPARATOR: Entry = { type: 'separator' };

export function installMenu(onCommand: (command: CommandName) => void): void {
  function item(entry: Entry): MenuItemConstructorOptions {
    if (typeof entry !== 'string') return entry;
    const command: { label: string; keys?: string } = COMMANDS[entry];
    return {
      label: command.label,
      accelerator: command.keys,
      // The page acts on the keys, since it knows when they belong to the guest.
      registerAccelerator: false,
      click: () => onCommand(entry),
    };
  }
  function menu(label: string, ...groups: Entry[][]): MenuItemConstructorOptions {
    return {
      label,
      submenu: groups
        .flatMap((group) => [SEPARATOR, ...group])
        .slice(1)
        .map(item),
    };
  }

  const isMac = process.platform === 'darwin';
  const template = [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    menu(
      '&File',
      ['newWorkspace', 'openFolder', 'openZip'],
      ['newFile', 'save'],
      ['handIn', 'grade'],
      ['openRecording', 'saveRecording'],
      ['closeTab', 'closeWorkspace', ...(isMac ? [] : [{ role: 'quit' } as const])],
    ),
    { role: 'editMenu' } as const,
    menu(
      '&View',
      ['quickOpen', 'searchFiles'],
      ['focusFiles', 'focusEditor', 'focusConsole', 'focusMemory', 'focusProblems'],
      ['focusFindings', 'focusChecks', 'focusDebug', 'focusTimeline'],
      ['focusHandout', 'focusChanges'],
      [
        'toggleLanguage',
        'toggleTheme',
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
      ],
      // F11 steps into a call.
      [{ role: 'togglefullscreen', accelerator: isMac ? 'Ctrl+Cmd+F' : 'Alt+Enter' }],
    ),
    menu('&Machine', ['run', 'stop', 'pause', 'reset'], ['check']),
    menu(
      '&Debug',
      ['toggleDebugger', 'toggleBreakpoint', 'editBreakpoint'],
      ['stepOver', 'stepInto', 'stepOut', 'byInstruction'],
      ['stepBack', 'stepBackInto', 'stepBackOut', 'continueBackwards', 'goToPresent'],
    ),
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    { ...menu('&Help', ['shortcuts', 'doctor']), role: 'help' } as const,
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
