import { afterEach, expect, test } from 'vitest';
import { setLanguage } from '../../../../electron/host/platform/language.ts';
import { parseStored } from '../../../../electron/host/platform/stored-json.ts';
import { z } from '../../../../electron/protocol/schema.ts';

const FORMAT = { version: 1, schema: z.object({ points: z.record(z.string(), z.number()) }) };
const parsing = (text: string) => () => parseStored(Buffer.from(text), 'course.json', FORMAT);

afterEach(() => setLanguage('en'));

test.each([
  ['a trailing comma', '{\r\n  "version": 1,\r\n}', "At line 3, column 1, '}' is not"],
  ['a missing comma', '{"version": 1\n "points": {}}', `At line 2, column 2, '"' is not`],
  ['a Persian digit', '\ufeff{\n"version": ۱}', "At line 2, column 12, '۱' is not"],
  ['a misspelt word', '{"a": tru }', "At line 1, column 7, 'tru' is not"],
  ['a Windows path', '{"a": "C:\\Users"}', "At line 1, column 10, '\\' is not"],
  ['a line break in a string', '{"a": "b\n"}', 'At line 1, column 9, U+000A is not'],
  ['a direction mark', '{\u200f"version": 1}', 'At line 1, column 2, U+200F is not'],
  ['a comment', '{"version": 1} // points', "At line 1, column 16, '/' is not"],
  ['a missing brace', '{"version": 1,\n"points": {}', 'It ends too soon, at line 2, column 13.'],
  ['an unclosed string', '{"vers', 'It ends too soon, at line 1, column 7.'],
])('%s is reported with its line and column', (_, text, where) => {
  expect(parsing(text)).toThrow(
    `course.json is damaged, or has a mistake: it is not JSON. ${where}`,
  );
});

test('very deep nesting is reported like any other syntax error', () => {
  expect(parsing('['.repeat(200_000))).toThrow(
    'course.json is damaged, or has a mistake: it is not JSON.',
  );
});

test('a value of the wrong kind is named by its field, in either language', () => {
  const parse = parsing('{"version": 1, "points": {"kref": "15"}}');
  expect(parse).toThrow(/expected number[^]*at points\.kref/);
  setLanguage('fa');
  expect(parse).toThrow(/points\.kref.*عدد/);
});
