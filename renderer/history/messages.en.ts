import { formatBytes, formatCount, plural } from '../core/ui/format.ts';

export const english = {
  title: 'Changes',
  show: 'Show',
  views: {
    commits: 'Commits',
    base: (count: number) => `Compared with the base (${formatCount(count)})`,
    kept: 'Backups',
  },
  kinds: { added: 'added', changed: 'changed', deleted: 'deleted' },
  tryAgain: 'Refresh',

  sinceBase: 'Changes against the base',
  sameAsBase: 'No file differs from the base.',
  changeBase: 'Change the base…',
  bases: {
    starter: 'The base is the lab’s starter kernel.',
    course: 'The base is the tree that your course gives out.',
    opened: 'The base is this tree as it was when the lab first opened it.',
    chosen: 'The base is a tree that you chose.',
    unrecorded: 'No base is recorded, so the lab’s starter kernel is used.',
  },

  nextCommit: 'Next commit',
  uncommitted: 'Uncommitted changes',
  clean: 'Everything is committed.',
  noRepository: 'No changes yet. Your first commit starts this tree’s history in git.',
  onlyLabFiles: 'Your code is committed. The lab’s own files in .xv6lab go with the next commit.',
  above: (folder: string) => `Commits go to the git repository in ${folder}`,
  include: (path: string) => `Include ${path}`,
  message: 'Commit message',
  messageHint: 'What does this step do?',
  name: 'Your name',
  email: 'Your e-mail',
  askedOnce: 'Asked only once, and saved in the repository.',
  committingAs: (name: string) => `Author: \u2068${name}\u2069`,
  changeAuthor: 'Change author',
  keepAuthor: 'Keep the same author',
  commit: 'Commit',
  commitSome: (count: number) => `Commit ${plural(count, 'file')}`,
  unsaved: (path: string) =>
    `${path} could not be saved. Fix the problem shown in its tab, then try again.`,

  history: 'History',
  detached:
    'HEAD is detached: new commits will be on no branch. "git switch -c NAME" gives them one.',
  older: 'Show older commits',
  noMessage: '(no message)',
  noFiles: 'This commit changes no source file.',

  files: 'Files',
  changeCount: (count: number) => plural(count, 'change'),
  previousChange: 'Previous change',
  nextChange: 'Next change',
  revertChange: 'Revert this change',
  openInEditor: 'Go to this line',
  sides: {
    base: ['Base', 'Now'],
    uncommitted: ['Last commit', 'Now'],
    commit: ['Before this commit', 'After it'],
    kept: ['Backup', 'Now'],
  },
  binary: (size: number) =>
    `This is a binary file of ${size < 1024 ? plural(size, 'byte') : formatBytes(size)}, so it has no lines to compare.`,
  huge: (size: number) => `At ${formatBytes(size)}, this file is too large to compare.`,
  sameText: 'The text is the same on both sides. Line endings, encoding or permissions may differ.',
  emptyFile: 'This file is empty.',

  restoreNamed: {
    base: (path: string) => `Restore ${path} to the base`,
    uncommitted: (path: string) => `Restore ${path} to the last commit`,
    commit: (path: string) => `Restore ${path} to this commit`,
    kept: (path: string) => `Restore ${path} from the backup`,
  },
  restoreThis: {
    base: 'Restore to the base',
    uncommitted: 'Restore to the last commit',
    commit: 'Restore to this commit',
    kept: 'Restore from the backup',
  },
  restoreAll: { commit: 'Restore all files to this commit…', kept: 'Restore all…' },
  restoreTitles: {
    base: 'Restore all files to the base?',
    commit: 'Restore all files to this commit?',
    kept: 'Restore these files from the backup?',
  },
  restoreQuestion: {
    message:
      'Nothing is lost. Every commit stays, and each file that this replaces or removes is first saved under "Backups".',
    action: 'Restore',
  },
  restoredFile: (path: string) => `Restored ${path}.`,
  restoredFiles: (count: number) => `Restored ${plural(count, 'file')}.`,
  alreadySame: 'Nothing differs from that version, so nothing was changed.',
  undo: 'Undo',
  backupsHint: 'Before a restore replaces or removes a file, the lab backs it up here.',
  backupAt: (time: string) => `Backup of ${time}`,
};
