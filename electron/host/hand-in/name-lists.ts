/** Lists file names in a message, shortened if there are many. */
import { persianNumber } from '../../protocol/digits.ts';
import { ltr } from '../../protocol/language.ts';

const MAX_LISTED = 8;

function shortList(names: string[], separator: string, more: (count: number) => string): string {
  const hidden = names.length - MAX_LISTED;
  return names.slice(0, MAX_LISTED).join(separator) + (hidden > 0 ? more(hidden) : '');
}

export const englishList = (names: string[]): string =>
  shortList(names, ', ', (count) => ` and ${count} more`);

export const persianList = (names: string[]): string =>
  shortList(names.map(ltr), '، ', (count) => ` و ${persianNumber(count)} مورد دیگر`);
