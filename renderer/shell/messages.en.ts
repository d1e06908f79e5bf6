import { COMMANDS, type CommandName } from '../../electron/protocol/commands.ts';
import type { Settings } from '../../electron/protocol/settings.ts';

export const english = {
  product: 'xv6 Lab',
  windowTitle: (workspace: string) => `${workspace} – xv6 Lab`,
  command: (name: CommandName): string => COMMANDS[name].label,
  menu: 'Menu',
  goToFile: 'Go to file',
  theme: 'Theme',
  themes: { system: 'Follow the System', light: 'Light', dark: 'Dark' } satisfies Record<
    Settings['theme'],
    string
  >,
  docks: {
    side: 'Workspace',
    bottom: 'Output',
    memory: 'Memory',
    inspector: 'Memory details',
  },
  resize: (part: string) => `Resize: ${part}`,

  connecting: 'Connecting to the lab…',
  refused: { title: 'The lab could not be opened', action: 'Try again' },
  closed: {
    title: 'The lab has stopped',
    message:
      'This window lost its connection. If you start the lab again, open the new address that it prints.',
    action: 'Try to reconnect',
  },
  superseded: {
    title: 'The lab is open in another window',
    message: 'It serves one window at a time. Your files and the machine carry on there.',
    action: 'Use it here instead',
  },
  unsavedText: (path: string) => `Your latest changes to ${path} are not saved.`,
  copyText: 'Copy the text',
  copied: 'Copied',
  panelFailed: 'This panel could not be shown',
  showAgain: 'Try again',

  shortcutsTitle: 'Keyboard shortcuts',
  groups: {
    machine: 'Machine',
    debug: 'Debugger',
    past: 'Back in time',
    goTo: 'Move to',
    files: 'Files',
    editor: 'In the editor',
    console: 'In the console',
    map: 'In the memory map',
  },
  shortcuts: {
    rename: 'Rename, in the tree',
    delete: 'Delete, in the tree',
    find: 'Find',
    goToLine: 'Go to line',
    nextProblem: 'Next problem',
    definition: 'Go to definition',
    references: 'Find references',
    slide: 'Move, on the timeline',
    event: 'Previous, next event',
    processList: 'List processes',
    endOfInput: 'End of input',
    eraseLine: 'Erase the line',
    copyPaste: 'Copy, paste',
    leave: 'Leave the console',
    move: 'Move',
    jump: 'Jump to another colour',
    zoom: 'Zoom in, out, all',
    closeUp: 'Zoom to the frame',
    clear: 'Clear the selection',
  },
};
