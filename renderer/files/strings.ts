import { translated } from '../lab/language.ts';
import { persian } from './strings.fa.ts';

export const english = {
  title: 'Files',
  tree: 'Files of the workspace',
  empty: 'This folder is empty',
  newFile: 'New file',
  newFolder: 'New folder',
  newFileItem: 'New File…',
  newFolderItem: 'New Folder…',
  renameItem: 'Rename or Move…',
  deleteItem: 'Delete',
  undoDeleteItem: 'Undo Delete',
  renameTitle: (name: string) => `Rename or move ${name}`,
  path: 'Path',
  pathHint: 'From the top of the tree, such as user/cowtest.c.',
  nameMissing: 'The path needs a name at its end.',
  create: 'Create',
  rename: 'Rename',
  deleted: (path: string) => `Deleted ${path}.`,
  undo: 'Undo',
  hasErrors: 'has errors',
  quickOpen: 'Go to file',
  quickOpenHint: 'Part of a file’s name; add :42 for a line',
  matchingFiles: 'Matching files',
  noMatch: 'No file has a name like that',
};

export const strings = translated(english, persian);
