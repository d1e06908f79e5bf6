/** Writes all reports from the stored results, loading one at a time. */
import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../../protocol/errors.ts';
import type { GradeRow, ReportFiles } from '../../../protocol/grading.ts';
import { ensureFile, hashOf } from '../../platform/cache-files.ts';
import { inLanguage } from '../../platform/language.ts';
import { replaceFile } from '../../platform/replace-file.ts';
import { hasErrno, toLabError, withSubject } from '../../platform/system-errors.ts';
import { messages } from '../messages.ts';
import type { Result, ResultStore } from '../results.ts';
import { matchesOf } from '../similar-pairs.ts';
import { csvOf } from './csv.ts';
import { feedbackPage } from './feedback-page.ts';
import { canvasCsvOf, moodleCsvOf } from './gradebook-files.ts';
import type { Gradebook } from './gradebook.ts';
import { jsonEntryOf, jsonOf } from './json.ts';
import { overviewPage } from './overview-page.ts';
import { documentOf, isOwnDocument, type Page, styleFor } from './page.ts';
import { similarityPage } from './similarity-page.ts';
import { submissionPage } from './submission-page.ts';

const OVERVIEW = 'report.html';
const PAGES = 'report-pages';
const FEEDBACK = 'feedback';
/** Matches the files that are named by `stemOf`, and the pages of similar pairs. */
const OWN_NAME = /^([\d_]*|similar)-[\da-f]{8}(-report-\d+)?\.\w+(\.\w+)?$/;
/** How Windows refuses to replace a file that a program has open. */
const HELD_OPEN = ['EBUSY', 'EPERM', 'EACCES'];
/** Thirty copies of one solution are 435 pairs. */
const MAX_PAIR_PAGES = 200;

/** Made only of digits and a hash, so that no student chooses a file's name. */
function stemOf({ students, name }: GradeRow): string {
  const numbers = students.filter((id) => /^\d+$/.test(id)).slice(0, 3);
  return `${numbers.join('_').slice(0, 60) || '0'}-${hashOf(name).slice(0, 8)}`;
}

/** A roster's id may be an email address, or anything else. */
function feedbackName(student: string): string {
  if (/^\d{1,40}$/.test(student)) return `${student}.html`;
  return `${student.replace(/\W/g, '_').slice(0, 40)}-${hashOf(student).slice(0, 8)}.html`;
}

async function removeStale(
  folder: string,
  isStale: (name: string) => Promise<boolean> | boolean,
): Promise<void> {
  for (const name of await readdir(folder))
    if (await isStale(name))
      await rm(path.join(folder, name), { force: true }).catch(() => undefined);
}

/** Another program may have one open. The others are still written, and then that is an error. */
async function writeTables(tables: [file: string, text: string][]): Promise<void> {
  const errors: LabError[] = [];
  for (const [file, text] of tables) {
    await replaceFile(file, text).catch((error: unknown) => {
      if (!hasErrno(error, ...HELD_OPEN)) throw toLabError(error, file);
      errors.push(new LabError('unavailable', messages.csvHeldOpen(file), { cause: error }));
    });
  }
  if (errors.length > 0) throw errors[0];
}

/** `keys` maps the name of each row that has a result to its key in `store`. */
export async function writeReports(
  book: Gradebook,
  out: string,
  keys: ReadonlyMap<string, string>,
  store: ResultStore,
): Promise<ReportFiles> {
  const { rows, language } = book;
  const names = [
    'grades.csv',
    'grades.json',
    OVERVIEW,
    'moodle.csv',
    'canvas.csv',
    FEEDBACK,
    PAGES,
  ];
  const [csv, json, html, moodle, canvas, feedback, folder] = names.map((name) =>
    path.join(out, name),
  );
  const style = await styleFor(language);
  const written = new Set<string>();
  const write = async (file: string, bytes: Buffer): Promise<void> => {
    written.add(file);
    await withSubject(file, ensureFile(file, bytes));
  };
  const writePage = (file: string, page: () => Page): Promise<void> =>
    write(file, Buffer.from(inLanguage(language, () => documentOf(page(), style))));
  const resultOf = async (name: string | null): Promise<Result | undefined> => {
    const key = keys.get(name ?? '');
    return key === undefined ? undefined : store.read(key);
  };
  const fromTop = (name: string): string => `${PAGES}/${name}`;
  const pages = new Map(rows.map((row) => [row.name, `${stemOf(row)}.html`]));
  const address = (name: string): string => pages.get(name) ?? '';
  const overview = `../${OVERVIEW}`;
  for (const each of [folder, feedback]) await withSubject(each, mkdir(each, { recursive: true }));

  const pairPages: string[] = [];
  for (const pair of book.similar.slice(0, MAX_PAIR_PAGES)) {
    const name = `similar-${hashOf(`${pair.a}\0${pair.b}`).slice(0, 8)}.html`;
    const matches = await matchesOf(pair, resultOf);
    await writePage(path.join(folder, name), () =>
      similarityPage(pair, matches, { overview, address }, book),
    );
    pairPages.push(name);
  }

  const entries: string[] = [];
  for (const [at, row] of rows.entries()) {
    const result = await resultOf(row.name);
    const documents =
      result?.documents.map(({ type }, n) => `${stemOf(row)}-report-${n + 1}.${type}`) ?? [];
    for (const [index, name] of documents.entries())
      await write(
        path.join(folder, name),
        await readFile(store.attachment(keys.get(row.name) ?? '', index)),
      );
    const [previous, next] = [at - 1, at + 1].map((other) => pages.get(rows[other]?.name));
    const links = { overview, previous, next, documents, pairPages };
    await writePage(path.join(folder, address(row.name)), () =>
      submissionPage(row, result, links, book),
    );
    entries.push(
      jsonEntryOf(row, result, fromTop(address(row.name)), documents.map(fromTop), book),
    );
  }

  const feedbackOf = (student: string): string => `${FEEDBACK}/${feedbackName(student)}`;
  for (const row of book.students) {
    if (row.student === null) continue;
    const result = await resultOf(row.submission);
    await writePage(path.join(out, feedbackOf(row.student)), () => feedbackPage(row, result, book));
  }

  const links = {
    address: (name: string) => fromTop(address(name)),
    pairPages: pairPages.map(fromTop),
    feedbackOf,
  };
  await withSubject(
    html,
    replaceFile(
      html,
      inLanguage(language, () => documentOf(overviewPage(book, links), style)),
    ),
  );
  await withSubject(json, replaceFile(json, jsonOf(book, entries, feedbackOf)));
  await removeStale(folder, (name) => OWN_NAME.test(name) && !written.has(path.join(folder, name)));
  // The page of a student who was named by mistake would show them another's work.
  await removeStale(feedback, async (name) => {
    const file = path.join(feedback, name);
    return (
      name.endsWith('.html') &&
      !written.has(file) &&
      isOwnDocument(await readFile(file, 'utf8').catch(() => ''))
    );
  });
  if (book.isPartial) {
    // Those of an earlier run would no longer agree with the other reports.
    for (const file of [moodle, canvas]) await withSubject(file, rm(file, { force: true }));
    await writeTables([[csv, inLanguage(language, () => csvOf(book))]]);
    return { csv, json, html, feedback };
  }
  await writeTables(
    inLanguage(language, () => [
      [csv, csvOf(book)],
      [moodle, moodleCsvOf(book)],
      [canvas, canvasCsvOf(book)],
    ]),
  );
  return { csv, json, html, moodle, canvas, feedback };
}
