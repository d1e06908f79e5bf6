/** The grades for programs. Checks have the shape that `check --json` gives them. */
import type { GradeRow } from '../../../protocol/grading.ts';
import { VERSION } from '../../platform/version.ts';
import type { Result } from '../results.ts';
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
  const checks = (result?.checks ?? []).map((check) => {
    const { id, status, reason, group, points, earned, advice, findings } = check;
    const [file, line, seed] = [check.file, check.line, check.seed].map(
      (each) => each ?? undefined,
    );
    return { id, status, reason, file, line, seed, group, points, earned, advice, findings };
  });
  const changes = (result?.diffs ?? []).map(({ path, kind, added, removed }) => ({
    path,
    kind,
    added,
    removed,
  }));
  const entry = { name, students, status, score, maxScore, duplicate, notes };
  return JSON.stringify({ ...entry, checks, changes, page, reports });
}

/** Each submission stands on a line of its own. */
export function jsonOf(book: Gradebook, entries: string[]): string {
  const { language, folder, base, skipped } = book;
  const points = Object.fromEntries(book.checks.map(({ id, points }) => [id, points]));
  const head = { version: FORMAT_VERSION, lab: VERSION, language, folder, base, points, skipped };
  const opening = JSON.stringify(head, null, 2).slice(0, -'\n}'.length);
  return `${opening},\n  "submissions": [\n    ${entries.join(',\n    ')}\n  ]\n}\n`;
}
