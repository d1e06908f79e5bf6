import { translated } from '../lab/language.ts';
import { persian } from './strings.fa.ts';

export const english = {
  title: 'Console',
  input: 'Console of the machine. Shift+Tab leaves it.',
  tooMuchOutput: 'Too much output to announce: move through the rows to read it',
  emptyTitle: 'xv6 is not running',
  emptyHint: 'Run builds your kernel and boots it here.',
  buildingTitle: 'Building your kernel…',
  run: 'Build and boot',
  copy: 'Copy',
  paste: 'Paste',
  selectAll: 'Select All',
  clear: 'Clear',
  clearConsole: 'Clear the console',
  clipboardRefused: (keys: string) => `The clipboard could not be read. Paste with ${keys}.`,
  paused: 'Paused',
  stopped: 'Stopped',
  crashed: 'Crashed',
};

export const strings = translated(english, persian);
