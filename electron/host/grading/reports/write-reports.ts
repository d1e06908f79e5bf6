/** Writes all reports from the stored results, loading one at a time. */
import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../../protocol/errors.ts';
import type { GradeRow, ReportFiles } from '../../../protocol/grading.ts';
import { inLanguage } from '../../platform/language.ts';
import { replaceFile } from '../../platform/replace-file.ts';
import { hasErrno, toLabError, withSubject } from '../../platform/system-errors.ts';
import { ensureFile, hashOf } from '../../platform/cache-files.ts';
import type { ResultStore } from '../results.ts';
import { messages } from '../messages.ts';
import { csvOf } from './csv.ts';
import type { Gradebook } from './gradebook.ts';
import { jsonEntryOf, jsonOf } from './json.ts';
import { overviewPage } from './overview-page.ts';
import { documentOf, styleFor } from './page.ts';
import { submissionPage } from './submission-page.ts';

const OVERVIEW = 'report.html';
const PAGES = 'report-pages';
/** Matches the files that are named by `stemOf`. */
const OWN_NAME = /^[\d_]*-[\da-f]{8}(-report-\d+)?\.\w+(\.\w+)?$/;
/** How Windows refuses to replace a file that a program has open. */
const HELD_OPEN = ['EBUSY', 'EPERM', 'EACCES'];

/** Made only of digits and a hash, so that no student chooses a file's name. */
function stemOf({ students, name }: GradeRow): string {
  return `${students.slice(0, 3).join('_').slice(0, 60) || '0'}-${hashOf(name).slice(0, 8)}`;
}

/** `keys` maps the name of each row that has a result to its key in `store`. */
export async function writeReports(
  book: Gradebook,
  out: string,
  keys: ReadonlyMap<string, string>,
  store: ResultStore,
): Promise<ReportFiles> {
  const { rows, language } = book;
  const [csv, json, html, folder] = ['grades.csv', 'grades.json', OVERVIEW, PAGES].map((name) =>
    path.join(out, name),
  );
  const style = await styleFor(language);
  const pages = rows.map((row) => `${stemOf(row)}.html`);
  const fromTop = (name: string): string => `${PAGES}/${name}`;
  const written = new Set(pages);
  const entries: string[] = [];
  await mkdir(folder, { recursive: true });
  for (const [at, row] of rows.entries()) {
    const key = keys.get(row.name) ?? '';
    const result = key ? await store.read(key) : undefined;
    const documents =
      result?.documents.map(({ type }, n) => `${stemOf(row)}-report-${n + 1}.${type}`) ?? [];
    for (const [index, name] of documents.entries()) {
      await ensureFile(path.join(folder, name), await readFile(store.attachment(key, index)));
      written.add(name);
    }
    const links = {
      overview: `../${OVERVIEW}`,
      previous: pages[at - 1],
      next: pages[at + 1],
      documents,
    };
    const page = inLanguage(language, () =>
      documentOf(submissionPage(row, result, links, book), style),
    );
    await ensureFile(path.join(folder, pages[at]), Buffer.from(page));
    entries.push(jsonEntryOf(row, result, fromTop(pages[at]), documents.map(fromTop)));
  }

  const overview = inLanguage(language, () =>
    documentOf(overviewPage(book, pages.map(fromTop)), style),
  );
  await withSubject(html, replaceFile(html, overview));
  await withSubject(json, replaceFile(json, jsonOf(book, entries)));
  for (const name of await readdir(folder)) {
    if (OWN_NAME.test(name) && !written.has(name))
      await rm(path.join(folder, name), { force: true }).catch(() => undefined);
  }
  // The CSV is written last, since another program may have it open.
  const table = inLanguage(language, () => csvOf(book));
  await replaceFile(csv, table).catch((error: unknown) => {
    if (!hasErrno(error, ...HELD_OPEN)) throw toLabError(error, csv);
    throw new LabError('unavailable', messages.csvHeldOpen(csv), { cause: error });
  });
  return { csv, json, html };
}
