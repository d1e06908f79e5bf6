import { translated } from '../lab/language.ts';
import type { LanguageId } from './languages/language.ts';
import { persian } from './strings.fa.ts';

export const english = {
  region: 'Editor',
  tabs: 'Open files',
  editorLabel: (path: string) => `Text of ${path}`,
  closeTab: (name: string) => `Close ${name}`,
  close: 'Close',
  asBuilt: 'as built',
  asBuiltHint: 'This is the file as it was when the machine was built. It cannot be edited.',
  closeOthers: 'Close Others',
  emptyTitle: 'No file is open',
  emptyHint: 'Copy-on-write touches kalloc.c, riscv.h, vm.c and trap.c, all in kernel.',
  goToFile: 'Go to file',
  saved: 'Saved',
  saving: 'Saving…',
  notSaved: (count: number) => (count === 1 ? '1 file not saved' : `${count} files not saved`),
  needsAttention: 'not saved',
  position: (line: number, column: number) => `Ln ${line}, Col ${column}`,
  encodingHint: 'The encoding of this file. Saving keeps it.',
  lineEndsHint: 'The line ends of this file. Saving keeps them.',
  languages: {
    c: 'C',
    riscv: 'RISC-V assembly',
    makefile: 'Makefile',
    linker: 'Linker script',
    perl: 'Perl',
    markdown: 'Markdown',
    plaintext: 'Plain text',
  } satisfies Record<LanguageId, string>,
  conflict: 'This file changed on disk while you edited it. Undo takes back either choice.',
  compare: 'Compare',
  keepMine: 'Keep mine',
  takeTheirs: 'Use the disk’s',
  compareTitle: (name: string) => `Two versions of ${name}`,
  onDisk: 'On disk',
  inEditor: 'Yours, in the editor',
  deleted: 'This file was deleted outside the lab. Its text is still here.',
  recreate: 'Save it again',
  unreadable: (reason: string) => `The file on disk can no longer be read. ${reason}`,
  overwrite: 'Write mine over it',
  failed: (reason: string) => `Not saved. ${reason} The lab keeps trying.`,
  retry: 'Try now',
  closeUnsaved: {
    title: (name: string) => `Close ${name} without saving?`,
    message: 'The text in this tab is not on the disk. Closing the tab discards it.',
    action: 'Discard and close',
  },
  leaveUnsaved: {
    title: 'Leave without saving?',
    message: (paths: string[]) => `The text of ${paths.join(', ')} is not on the disk.`,
    action: 'Discard and leave',
  },
};

export const strings = translated(english, persian);
