import { plural } from '../core/ui/format.ts';

export const english = {
  title: 'Search',
  field: 'Search in files',
  matchCase: 'Match case',
  wholeWord: 'Whole word',
  results: 'Search results',
  emptyTitle: 'Search every file',
  emptyHint: 'Try PTE_W, kfree or uvmcopy.',
  definitions: (count: number, files: number) =>
    `${plural(count, 'definition')} in ${plural(files, 'file')}`,
  references: (count: number, files: number) =>
    `${plural(count, 'reference')} in ${plural(files, 'file')}`,
  nothing: 'No matches',
  summary: (matches: number, files: number, truncated: boolean) =>
    `${truncated ? 'First ' : ''}${plural(matches, 'match', 'matches')} in ${plural(files, 'file')}`,
};
