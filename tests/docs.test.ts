import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { buildGuestPrograms } from '../electron/host/checks/guest-programs.ts';
import { readAssignment } from '../electron/host/course/assignment.ts';
import { deadLinks, tokensOf } from './build/dead-links.ts';
import { assignmentOf } from './electron/host/checks/own-assignment.ts';
import { writeFiles } from './support/courses.ts';
import { CHECKOUT } from './support/scratch.ts';

const PAGES = [
  'README.md',
  'xv6/assignments/cow/report.md',
  ...readdirSync(path.join(CHECKOUT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
/** A name in capitals, such as `NAME`, is a placeholder, and the path is checked up to there. */
const REPOSITORY_PATH =
  /(?<=^|\s)(?:\.ci|\.github|build|docs|electron|emulator|renderer|tests|xv6)\/(?:(?![A-Z]{2})[\w.-]+\/?)*/g;

function read(file: string): Buffer | undefined {
  const location = path.join(CHECKOUT, file);
  return statSync(location, { throwIfNoEntry: false })?.isFile()
    ? readFileSync(location)
    : undefined;
}

function missingPaths(markdown: string): string[] {
  return tokensOf(markdown)
    .flatMap((token) => (token.type === 'codespan' || token.type === 'code' ? [token.text] : []))
    .flatMap((code: string) => code.match(REPOSITORY_PATH) ?? [])
    .filter((name) => !existsSync(path.join(CHECKOUT, name)));
}

test('every link leads to a file, and to its heading', () => {
  expect(deadLinks(PAGES, read)).toEqual([]);
});

test.each(PAGES)('every path of the repository that %s names exists', (page) => {
  expect(missingPaths(String(read(page)))).toEqual([]);
});

test('a missing file, heading, picture or path is noticed', () => {
  const files = new Map([
    ['docs/a.md', '# 1. Hand in\n[ok](#1-hand-in) [ok](../b.md#c) [no](b.md) ![no](c.png)'],
    ['b.md', '# C\n\n| Table |\n|---|\n| [no](docs/a.md#hand-in) |'],
  ]);
  const readOwn = (file: string) => (files.has(file) ? Buffer.from(files.get(file)!) : undefined);
  expect(deadLinks([...files.keys()], readOwn)).toEqual([
    'docs/a.md: b.md',
    'docs/a.md: c.png',
    'b.md: docs/a.md#hand-in',
  ]);
  expect(missingPaths('`tests/docs.test.ts`, `tests/NAME.ts`, `tsx tests/gone.ts 1`')).toEqual([
    'tests/gone.ts',
  ]);
});

test("the examples in the instructor's guide make an assignment whose programs build", async () => {
  const blocks = tokensOf(String(read('docs/assignments.md'))).filter(
    (token) => token.type === 'code',
  );
  const json = blocks.filter(({ lang }) => lang === 'json').map(({ text }) => JSON.parse(text));
  const checks = Object.fromEntries(json.filter(({ id }) => id).map((check) => [check.id, check]));
  const folder = assignmentOf(
    checks,
    { cheap: '' },
    json.find(({ calls }) => calls),
  );
  writeFiles(folder, { 'checks/age.c': blocks.find(({ lang }) => lang === 'c')?.text });
  const { files } = await buildGuestPrograms(await readAssignment(folder));
  expect(Object.keys(checks)).toEqual(['search', 'age', 'cheap']);
  expect(Object.keys(files)).toEqual(['lab.age', 'lab.cheap']);
});
