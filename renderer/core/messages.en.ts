import { type CommandName, COMMANDS } from '../../electron/protocol/commands.ts';
import type { Settings } from '../../electron/protocol/settings.ts';

export const english = {
  product: 'xv6 Lab',
  windowTitle: (workspace: string) => `${workspace} – xv6 Lab`,
  command: (name: CommandName): string => COMMANDS[name].label,
  menu: 'Menu',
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
  panelFailed: 'This panel could not be shown',
  showAgain: 'Try again',

  noAnswer: 'The lab is not answering. Open the address it printed.',
};
