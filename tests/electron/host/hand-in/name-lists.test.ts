import { expect, test } from 'vitest';
import { englishList, persianList } from '../../../../electron/host/hand-in/name-lists.ts';

test('a list shows eight names, and counts the rest', () => {
  expect(englishList([...'abcdefgh'])).toBe('a, b, c, d, e, f, g, h');
  expect(englishList([...'abcdefghij'])).toBe('a, b, c, d, e, f, g, h and 2 more');
  expect(persianList([...'abcdefghij'])).toMatch(/، \u2066h\u2069 و ۲ مورد دیگر$/);
});
