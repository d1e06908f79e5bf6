import type { StudentRow } from '../../../protocol/grading.ts';
import { messages as marking } from '../marks/messages.ts';
import { HAND_PARTS } from '../marks/totals.ts';
import { messages as common } from '../messages.ts';
import type { Gradebook } from './gradebook.ts';
import { h, type Html } from './html.ts';
import { messages } from './messages.ts';
import { number } from './page.ts';

export function totalOf({ total, maxTotal, status }: StudentRow): Html {
  if (total === null)
    return h`<span class="tag ${status}">${common.studentStatuses[status]}</span>`;
  return h`<span class="score">${common.scoreOf(total, maxTotal)}</span>`;
}

/** How a student's mark is made up. It says nothing of anyone else. */
export function marksTable(row: StudentRow, { scale, checks }: Gradebook): Html {
  const { marks, score, maxScore, penalty } = row;
  const line = (label: string, value: string | Html, comment = ''): Html =>
    h`<tr><th scope="row">${label}</th><td class="figure">${value}</td><td class="comment"><bdi>${comment}</bdi></td></tr>`;
  const outOf = (value: number | null | undefined, max: number): string =>
    typeof value === 'number' ? common.scoreOf(value, max) : '–';
  const overrides = row.checks.flatMap(({ id, earned, points }) => {
    const override = marks.overrides?.[id];
    const title = checks.find((check) => check.id === id)?.title ?? id;
    return override ? line(messages.byHand(title), outOf(earned, points), override.comment) : [];
  });
  const parts = HAND_PARTS.filter((part) => scale.marks[part] > 0).map((part) =>
    line(marking.parts[part], outOf(marks[part], scale.marks[part])),
  );
  return h`<table class="sums">${line(messages.checks, outOf(score, maxScore ?? 0), marks.score?.comment)}${overrides}${parts}
${penalty > 0 && line(messages.columns.penalty, messages.percent(number(penalty)))}
${line(messages.columns.total, totalOf(row), marks.comment)}</table>`;
}
