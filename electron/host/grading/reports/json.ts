/** The grades as JSON, for scripts. */
import type { GradeRow } from '../../../protocol/grading.ts';
import { checkJsonOf } from '../../checks/result-json.ts';
import { VERSION } from '../../platform/version.ts';
import { changesOf, type Result } from '../results.ts';
import type { Gradebook } from './gradebook.ts';

const FORMAT_VERSION = 1;

/** `page` and `reports` are relative to the folder of reports. */
export function jsonEntryOf(
  row: GradeRow,
  result: Result | undefined,
  page: string,
  reports: string[],
): string {
  const { name, students, status, score, maxScore, duplicate, notes } = row;
  const checks = result?.checks.map(checkJsonOf) ?? [];
  const changes = result ? changesOf(result) : [];
  const entry = { name, students, status, score, maxScore, duplicate, notes };
  return JSON.stringify({ ...entry, checks, changes, page, reports });
}

/** Each submission is on its own line. */
export function jsonOf(book: Gradebook, entries: string[]): string {
  const { language, folder, base, skipped } = book;
  const points = Object.fromEntries(book.checks.map(({ id, points }) => [id, points]));
  const head = { version: FORMAT_VERSION, lab: VERSION, language, folder, base, points, skipped };
  const opening = JSON.stringify(head, null, 2).slice(0, -'\n}'.length);
  return `${opening},\n  "submissions": [\n    ${entries.join(',\n    ')}\n  ]\n}\n`;
}
