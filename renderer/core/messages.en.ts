import { type CommandName, COMMANDS } from '../../electron/protocol/commands.ts';
import type { Settings } from '../../electron/protocol/settings.ts';

export const english = {
  product: 'xv6 Lab',
  windowTitle: (workspace: string) => `${workspace} – xv6 Lab`,
  command: (name: CommandName): string => COMMANDS[name].label,
  menu: 'Menu',
  theme: 'Theme',
  themes: { system: 'System', light: 'Light', dark: 'Dark' } satisfies Record<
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
  refused: { title: 'The lab could not be opened', action: 'Retry' },
  closed: {
    title: 'The lab has stopped',
    message:
      'This window lost its connection. If you start the lab again, open the new address that it prints.',
    action: 'Reconnect',
  },
  superseded: {
    title: 'The lab is open in another window',
    message: 'Only one window can use the lab at a time. Your files and the machine are there now.',
    action: 'Use this window',
  },
  panelFailed: 'This panel could not be shown',
  showAgain: 'Retry',

  noAnswer: 'The lab is not responding. Open the address that it printed.',

  picker: {
    location: 'Location',
    up: 'Up one folder',
    home: 'Home folder',
    entries: 'Contents of the folder',
    nothingHere: {
      folder: 'No folders here',
      zip: 'No zips or folders here',
      recording: 'No recordings or folders here',
      newRecording: 'No recordings or folders here',
      newTrace: 'No JSON files or folders here',
      course: 'No course files or folders here',
      report: 'No documents or folders here',
      roster: 'No CSV files or folders here',
    },
    choose: {
      folder: 'Choose this folder',
      zip: 'Choose this zip',
      recording: 'Open',
      newRecording: 'Save',
      newTrace: 'Save',
      course: 'Choose this course',
      report: 'Choose this report',
      roster: 'Choose this roster',
    },
    recordingName: (number: number) => `run-${number}`,
    replace: {
      title: (name: string) => `Replace ${name}?`,
      message: 'The file that is there now will be lost.',
      action: 'Replace',
    },
  },
};
