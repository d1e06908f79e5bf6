import { BrowserWindow, Menu, type MenuItemConstructorOptions } from 'electron';
import { COMMANDS, type CommandName, NOT_IN_EXAM } from '../protocol/commands.ts';
import { messages } from './messages.ts';

type Entry = CommandName | MenuItemConstructorOptions;

const SEPARATOR: Entry = { type: 'separator' };

function role(name: keyof typeof messages.roles): MenuItemConstructorOptions {
  return { role: name, label: messages.roles[name] };
}

/**
 * Monaco keeps a history and a selection of its own, which these roles do not reach, so the item
 * presses its key. A text field on macOS has these keys only through the roles.
 */
function editKey(name: 'undo' | 'redo' | 'selectAll', keyCode: string): MenuItemConstructorOptions {
  if (process.platform === 'darwin') return role(name);
  return {
    label: messages.roles[name],
    accelerator: `Ctrl+${keyCode}`,
    registerAccelerator: false,
    click() {
      const page = BrowserWindow.getAllWindows().at(0)?.webContents;
      for (const type of ['keyDown', 'keyUp'] as const)
        page?.sendInputEvent({ type, keyCode, modifiers: ['control'] });
    },
  };
}

/**
 * macOS ignores `registerAccelerator`: a key that the page leaves alone always goes on to the menu.
 * Option with a letter or a digit may be typing, such as `#`, so the menu is not told of those.
 */
function acceleratorFor(keys: string | undefined): string | undefined {
  const mayType = process.platform === 'darwin' && /^(Shift\+)?Alt\+(Shift\+)?.$/.test(keys ?? '');
  return mayType ? undefined : keys;
}

export function installMenu(onCommand: (command: CommandName) => void, inExam: boolean): void {
  const isOffered = (entry: Entry): boolean =>
    !(inExam && NOT_IN_EXAM.some((name) => name === entry));
  function item(entry: Entry): MenuItemConstructorOptions {
    if (typeof entry !== 'string') return entry;
    const command: { label: string; keys?: string } = COMMANDS[entry];
    return {
      label: messages.command(entry),
      accelerator: acceleratorFor(command.keys),
      // The page acts on the keys, since it knows when they belong to the guest.
      registerAccelerator: false,
      click: () => onCommand(entry),
    };
  }
  function menu(label: string, ...groups: Entry[][]): MenuItemConstructorOptions {
    return {
      label,
      submenu: groups
        .map((group) => group.filter(isOffered))
        .filter((group) => group.length > 0)
        .flatMap((group) => [SEPARATOR, ...group])
        .slice(1)
        .map(item),
    };
  }

  const isMac = process.platform === 'darwin';
  const { menus } = messages;
  const template = [
    ...(isMac
      ? [
          menu(
            'xv6 Lab',
            [role('about')],
            [role('hide'), role('hideOthers'), role('unhide')],
            [role('quit')],
          ),
        ]
      : []),
    menu(
      menus.file,
      ['newWorkspace', 'openFolder', 'openZip', 'followCourse'],
      ['newFile', 'save'],
      ['choosePhase', 'handIn', 'grade'],
      ['openRecording', 'saveRecording', 'exportTrace'],
      ['closeTab', 'closeWorkspace', ...(isMac ? [] : [role('quit')])],
    ),
    menu(
      menus.edit,
      [editKey('undo', 'Z'), editKey('redo', 'Y')],
      [role('cut'), role('copy'), role('paste'), editKey('selectAll', 'A')],
    ),
    menu(
      menus.view,
      ['commandPalette', 'quickOpen', 'goToSymbol', 'goToTreeSymbol', 'searchFiles'],
      ['focusFiles', 'focusEditor', 'focusConsole', 'focusMemory', 'focusProblems'],
      ['focusFindings', 'focusChecks', 'focusDebug', 'focusTimeline', 'focusProcessor'],
      ['focusHandout', 'focusChanges'],
      ['toggleLanguage', 'toggleTheme', role('zoomIn'), role('zoomOut'), role('resetZoom')],
      // F11 steps into a call.
      [{ ...role('togglefullscreen'), accelerator: isMac ? 'Ctrl+Cmd+F' : 'Alt+Enter' }],
    ),
    menu(menus.machine, ['run', 'restart', 'stop', 'pause', 'reset'], ['check']),
    menu(
      menus.debug,
      ['toggleDebugger', 'toggleBreakpoint', 'editBreakpoint'],
      ['stepOver', 'stepInto', 'stepOut', 'byInstruction'],
      ['stepBack', 'stepBackInto', 'stepBackOut', 'continueBackwards', 'goToPresent'],
    ),
    ...(isMac
      ? [{ ...menu(menus.window, [role('minimize'), role('zoom')]), role: 'window' } as const]
      : []),
    { ...menu(menus.help, ['shortcuts', 'doctor']), role: 'help' } as const,
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
