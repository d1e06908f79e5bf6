/** A page to send to one student. It has no file name, note or link, which could name someone else. */
import type { StudentRow } from '../../../protocol/grading.ts';
import type { Result } from '../results.ts';
import type { Gradebook } from './gradebook.ts';
import { h } from './html.ts';
import { marksTable, totalOf } from './marks-table.ts';
import { messages } from './messages.ts';
import { card, listOf, type Page } from './page.ts';
import { checkCards } from './submission-page.ts';

export function feedbackPage(row: StudentRow, result: Result | undefined, book: Gradebook): Page {
  const causes = result?.causes?.map(({ message }) => message) ?? [];
  const checks = (result?.checks ?? []).map((check) => ({
    ...check,
    earned: row.checks.find(({ id }) => id === check.id)?.earned ?? check.earned,
    isOverridden: row.marks.overrides?.[check.id] !== undefined && row.status !== 'review',
    // Their test program may print their partner's name.
    console: '',
  }));
  const body = h`<header><div><p class="brand">${messages.feedback} <bdi>${book.title}</bdi></p>
<h1><bdi>${row.name}</bdi> <bdi dir="ltr">${row.student}</bdi></h1></div>${totalOf(row)}</header>
${card(messages.causes, causes.length > 0, listOf(causes))}
${card(messages.marks, true, marksTable(row, book))}${checkCards(checks, book)}`;
  return { title: `${messages.feedback} ${row.student}`, body };
}
