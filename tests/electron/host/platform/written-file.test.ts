import iconv from 'iconv-lite';
import { mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { readCourse } from '../../../../electron/host/course/course.ts';
import { readPolicy } from '../../../../electron/host/course/policy.ts';
import { setLanguage } from '../../../../electron/host/platform/language.ts';
import { examPolicy, writeFiles } from '../../../support/courses.ts';
import { scratchFolder } from '../../../support/scratch.ts';

afterEach(() => {
  setLanguage('en');
  vi.unstubAllEnvs();
});

const courseFile = (text: string | Buffer) =>
  path.join(writeFiles(scratchFolder(), { 'course.json': text }), 'course.json');

/** The lines of the message, without the file's path. */
async function mistakesIn(text: string | Buffer) {
  const file = courseFile(text);
  const error = await readCourse(file).then(
    () => new Error('accepted'),
    (error: Error) => error,
  );
  return error.message.replaceAll(`${file}, `, '');
}

test.each([
  ['comments', '// Autumn\n{ "version": 3, /* "x": 1 */ "points": { "kref": 2.5 } } // "end'],
  ['trailing commas', '{ "version": 3, "points": { "kref": 2.5, }, }'],
  ['CR line ends', '{\r// a comment\r"version": 3,\r"points": { "kref": 2.5 }\r}'],
  ['a Persian keyboard', '\u200f{ "version": ۳،\u00a0"points": { "kref": ۲٫۵\u200e } }'],
  ['numbers in quotes', '{ "version": "3", "points": { "kref": "۲.۵" } }'],
  ['a Markdown fence', '```json\n{ "version": 3, "points": { "kref": 2.5 } }\n```\n'],
  ['a value given twice', '{ "version": 3, "points": { "kref": 2.5, "kref": 2.50 } }'],
])('a course file with %s is read', async (_, text) => {
  expect((await readCourse(courseFile(text))).points).toMatchObject({ kref: 2.5, boot: 0 });
});

test('what is inside a text is left alone', async () => {
  const course = await readCourse(
    courseFile('{ "version": 3, "zipName": "{ids}،تمرین\u200c۳,}.zip" }'),
  );
  expect(course.zipName).toBe('{ids}،تمرین\u200c۳,}.zip');
});

test.each([
  [
    '"points": { "cow_flag": 5 }',
    'There is no check "cow_flag". Did you mean "cow-flag"? (in points)',
  ],
  ['"points": { "zzz": 5 }', 'There is no check "zzz". The checks are build, boot,'],
  ['"zipname": "{ids}.zip"', 'There is no field "zipname". Did you mean "zipName"?'],
  ['"marks": { "defense": 5 }', 'There is no field "defense". Did you mean "defence"? (in marks)'],
  ['"colour": 1', 'There is no field "colour". The fields here are points, base,'],
  ['"base": "C:\\Users\\staff"', 'Write / or \\\\ in place of each \\, as in "C:/Users"'],
  ['"base": "trees\\new"', 'Write / or \\\\ in place of each \\'],
  ['"base": "trees\\"', 'Write / or \\\\ in place of each \\'],
  ['"base": "%USERPROFILE%/xv6"', 'The lab does not fill in %USERPROFILE%.'],
  ['"base": "xv6', 'Close the text with " on the same line'],
  ['"base": xv6-riscv', 'Write "xv6-riscv" in place of xv6-riscv'],
  ['base: "xv6"', 'Write "base" in place of base'],
  ['“base”: “xv6”', 'Use the straight double quote " in place of “'],
  ["'base': 'xv6'", `Use the straight double quote " in place of '`],
  ['"base" = "xv6"', 'Write : in place of ='],
  ['"base" "xv6"', 'Add : after "base"'],
  ['"base":', 'Add a value after "base":'],
  ['"base": "xv6" // no comma\n"handout": "text"', 'Add a comma after "xv6"'],
  ['"base": False', 'Write false in place of False'],
  ['"base": null', 'Give a value, or remove this field (in base)'],
  ['# the base', 'Begin a comment with //'],
  ['"points": { "kref": 2,5 }', 'Write a number with a decimal point'],
  ['"points": { "kref": .5 }', 'Write 0.5 in place of .5'],
  ['"points": { "kref": 05 }', 'Write 5 in place of 05'],
  ['"points": { "kref": 10% }', 'Write 10 in place of 10%'],
  ['"points": { "kref": "1,5" }', 'Give a number (in points.kref)'],
  ['"points": { "kref": -1 }', 'Give a number that is 0 or more (in points.kref)'],
  ['"points": [15]', 'Give fields in { } (in points)'],
  ['"late": { "percentPerDay": 10 }', 'Add the field "deadline" (in late)'],
  ['"late": { "deadline": 2027-01-12T11:00Z }', 'Write "2027-01-12T11:00Z" in place of'],
  ['"version": 2', '"version" is also given on line 2. Keep only one'],
])('%s gets its line and a suggestion', async (line, advice) => {
  const message = await mistakesIn(`{\r\n  "version": 3,\r\n  ${line}\r\n}\r\n`);
  expect(message.split('\n')).toEqual([expect.stringContaining(`line 3: ${advice}`)]);
});

test.each([
  ['{\n"Version": 3\n}', 'line 2: There is no field "Version". Did you mean "version"?'],
  ['{\n"version": "new"\n}', 'line 2: Write "version": 3'],
  ['{\n"base": "xv6"\n}', 'line 1: Write "version": 3'],
  ['{\n"assignments": ["cow"]\n}', 'line 1: Write "version": 4'],
  [
    '{\n"version": 1, "points": {},\n"marks": {}\n}',
    'line 3: This field needs "version": 3 (in marks)',
  ],
  ['{\n"version": 3\n\n', 'line 2: Add } at the end of the file'],
  ['{\n"version": 3\n}\n}', 'line 4: } does not belong here'],
  ['"version": 3', 'line 1: The file must begin with { and end with }'],
  [' \n', 'line 1: The file is empty'],
])('the file %j gets a suggestion', async (text, message) => {
  expect(await mistakesIn(text)).toBe(message);
});

test.each([
  ['windows-1251', 'Задание'],
  ['windows-1252', 'Prüfung_März'],
])('text in %s is not taken for Persian', async (encoding, name) => {
  const bytes = iconv.encode(`{ "version": 3,\n"zipName": "${name}_{ids}.zip" }`, encoding);
  expect(await mistakesIn(bytes)).toMatch(/^line 2: .*Save the file as UTF-8$/);
});

test('very deep nesting is a mistake like any other', async () => {
  for (const depth of [2000, 200_000])
    expect(
      await mistakesIn(`{"version": 3, "a": ${'['.repeat(depth)}${']'.repeat(depth)}}`),
    ).toMatch(/^line 1: /);
});

test('several mistakes are listed by line, and a misspelt field is not also called missing', async () => {
  const text = '{ "version": 3,\n"late": { "deadLine": "",\n"percentPerDay": 200 },\n"base": 1 }';
  expect((await mistakesIn(text)).split('\n')).toEqual([
    'line 2: There is no field "deadLine". Did you mean "deadline"? (in late)',
    'line 3: Give a number that is 100 or less (in late.percentPerDay)',
    'line 4: Give a text in double quotes (in base)',
  ]);
});

test('a path that is nearly right gets the name of the one that exists', async () => {
  const file = courseFile('{ "version": 3, "handout": "handuot" }');
  mkdirSync(path.join(path.dirname(file), 'handout'));
  await expect(readCourse(file)).rejects.toThrow('Did you mean "handout"?');
});

test('the advice is in Persian too', async () => {
  setLanguage('fa');
  expect(await mistakesIn('{\n"Version": 3 }')).toMatch(
    /خط 2: فیلدی به نام .*"Version".*منظورتان .*"version"/,
  );
});

async function policyFor(folder: string) {
  const { file } = await examPolicy({ folder });
  vi.stubEnv('XV6LAB_POLICY', file);
  return path.dirname(file);
}

test('~ is the home folder, unless an exam has already been using a folder of that name', async () => {
  const beside = await policyFor('~/exam');
  expect((await readPolicy([]))?.exam?.folder).toBe(path.join(homedir(), 'exam'));
  mkdirSync(path.join(beside, '~', 'exam'), { recursive: true });
  expect((await readPolicy([]))?.exam?.folder).toBe(path.join(beside, '~', 'exam'));
});

test.skipIf(process.platform === 'win32')(
  'a Windows path is not taken for a relative one',
  async () => {
    await policyFor('D:\\exam');
    await expect(readPolicy([])).rejects.toThrow(/Windows path.*exam\.folder/);
  },
);
