import type { GradeRow } from '../../../protocol/grading.ts';
import { VERSION } from '../../platform/version.ts';
import { STARTER } from '../../workspace/open-tree.ts';
import { totalOf } from './marks-table.ts';
import { type Addresses, percentOf, submissionLink } from './similarity-page.ts';
import {
  countedRows,
  type Gradebook,
  hasMarks,
  type ScoredRow,
  statisticsOf,
} from './gradebook.ts';
import { h, type Html, showBidiMarks } from './html.ts';
import { card, kindOf, listOf, number, type Page, scoreOf } from './page.ts';
import { messages } from './messages.ts';

/** Addresses, relative to the page. */
interface Links {
  readonly address: Addresses;
  /** In the order of the similar pairs. The last pairs may have none. */
  readonly pairPages: readonly string[];
  readonly feedbackOf: (student: string) => string;
}

const BANDS = 10;

/** Drawn as SVG, whose sizes are attributes: the content policy allows no inline style. */
function histogram(graded: ScoredRow[]): Html {
  const counts = Array.from({ length: BANDS }, () => 0);
  for (const { score, maxScore } of graded)
    counts[Math.min(BANDS - 1, Math.floor((score * BANDS) / (maxScore || 1)))]++;
  const tallest = Math.max(1, ...counts);
  const bars = counts.map((count, band) => {
    const [x, height] = [20 + band * 44, Math.max(1, Math.round((count / tallest) * 150))];
    return h`<rect class="${count > 0 ? 'bar' : 'none'}" x="${x + 3}" y="${175 - height}" width="38" height="${height}" rx="2"/>
${count > 0 && h`<text class="count" x="${x + 22}" y="${168 - height}">${number(count)}</text>`}`;
  });
  const ticks = [...counts, 0].map(
    (_, band) => h`<text x="${20 + band * 44}" y="194">${number(band * BANDS)}</text>`,
  );
  return h`<section class="card"><h2>${messages.histogram}</h2>
<svg viewBox="0 0 480 200" role="img" aria-label="${messages.histogram}">${bars}${ticks}</svg>
<p class="soft axis">${messages.histogramAxis}</p></section>`;
}

function failures({ checks }: Gradebook, graded: ScoredRow[]): Html {
  const counted = checks
    .map((check) => {
      const fails = (row: GradeRow): boolean =>
        row.checks.some(({ id, status }) => id === check.id && status === 'fail');
      return { ...check, count: graded.filter(fails).length };
    })
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count);
  const lines = counted.map(
    ({ id, title, count }) => h`<tr><th scope="row">${title} <code class="soft">${id}</code></th>
<td><progress max="${graded.length}" value="${count}"></progress></td><td class="figure">${number(count)}</td></tr>`,
  );
  return h`<section class="card"><h2>${messages.failures}</h2>
${lines.length > 0 ? h`<table class="failures">${lines}</table>` : h`<p class="soft">${messages.noFailures}</p>`}</section>`;
}

function tableRow(row: GradeRow, page: string, book: Gradebook): Html {
  const marks = row.checks.map((check) => {
    const { id, status } = check;
    const title = book.checks.find((each) => each.id === id)?.title ?? id;
    const kind = kindOf(check);
    return h`<a class="mark ${kind}" href="${page}#${id}" title="${title}: ${messages.verdicts[kind]}">${status === 'fail' && '×'}</a>`;
  });
  return h`<tr><td>${row.students.map((student) => h`<code class="student">${student}</code>`)}
${row.duplicate && h`<span class="tag ambiguous">${messages.duplicate}</span>`}</td>
<td class="name"><a href="${page}"><bdi dir="ltr">${showBidiMarks(row.name)}</bdi></a></td>
<td>${scoreOf(row)}</td><td class="marks">${marks}</td><td>${listOf(row.notes)}</td></tr>`;
}

function tableOf(headings: string[], rows: Html[]): Html {
  return h`<div class="scroll"><table class="grades"><thead><tr>${headings.map((text) => h`<th scope="col">${text}</th>`)}</tr></thead>
<tbody>${rows}</tbody></table></div>`;
}

function studentsCard(book: Gradebook, { address, feedbackOf }: Links): Html | false {
  const { student, name, total, submission, notes } = messages.columns;
  const rows = book.students.map((row) => {
    const names = row.submission === null ? row.submissions : [row.submission];
    const links = names.map(
      (each) =>
        h`<p><a href="${address(each)}"><bdi dir="ltr">${showBidiMarks(each)}</bdi></a></p>`,
    );
    const id =
      row.student === null
        ? '?'
        : h`<a href="${feedbackOf(row.student)}" title="${messages.feedback}"><code class="student">${row.student}</code></a>`;
    return h`<tr><td>${id}</td><td class="person"><bdi>${showBidiMarks(row.name)}</bdi></td><td>${totalOf(row)}</td><td class="name">${links}</td><td>${listOf(row.notes)}</td></tr>`;
  });
  const isWanted = hasMarks(book) || book.students.some((row) => row.notes.length > 0);
  return card(
    messages.students,
    isWanted,
    tableOf([student, name, total, submission, notes], rows),
  );
}

function similarCard(book: Gradebook, { address, pairPages }: Links): Html | false {
  const { submission, similarity } = messages.columns;
  const rows = book.similar.map((pair, at) => {
    const names = [pair.a, pair.b].map(
      (name) => h`<td>${submissionLink(name, address, book)}</td>`,
    );
    return h`<tr><td class="score">${percentOf(pair)}</td>${names}<td>${pairPages[at] && h`<a href="${pairPages[at]}">${messages.compare}</a>`}</td></tr>`;
  });
  const table = tableOf([similarity, submission, submission, ''], rows);
  return card(
    messages.similar,
    rows.length > 0,
    h`<p class="soft">${messages.similarNote}</p>${table}`,
  );
}

export function overviewPage(book: Gradebook, links: Links): Page {
  const { rows, skipped, language } = book;
  const { graded, mean, median } = statisticsOf(countedRows(book));
  const scored = rows.filter(({ status }) => status === 'graded').length;
  const figures = [
    [messages.submissions, rows.length],
    [messages.graded, scored],
    [messages.unscored, rows.length - scored],
    [messages.mean, mean],
    [messages.median, median],
  ] as const;
  const date = book.date.toLocaleString(language, { dateStyle: 'long', timeStyle: 'short' });
  const base = book.base === STARTER ? messages.starter : h`<code>${book.base}</code>`;
  const { student, submission, score, notes } = messages.columns;
  const legend = (['pass', 'unearned', 'fail', 'skip', 'inconclusive'] as const).map(
    (kind) =>
      h`<span><span class="mark ${kind}">${kind === 'fail' && '×'}</span> ${messages.verdicts[kind]}</span>`,
  );
  const lines = rows.map((row) => tableRow(row, links.address(row.name), book));
  const table = tableOf([student, submission, score, messages.checks, notes], lines);
  const body = h`<header><div><p class="brand"><bdi>xv6 Lab ${VERSION}</bdi></p><h1>${messages.title}${book.assignment !== undefined && h`: <bdi>${book.assignment.title}</bdi>`}</h1>
<p class="soft facts"><code>${book.folder}</code><span>${messages.base}: ${base}</span>${(book.make ?? []).map((variable) => h`<code>${variable}</code>`)}<span>${date}</span></p></div></header>
<dl class="figures">${figures.map(([label, value]) => h`<div class="card"><dt>${label}</dt><dd>${value === undefined ? '–' : number(value)}</dd></div>`)}</dl>
${graded.length > 0 && h`<div class="pair">${histogram(graded)}${failures(book, graded)}</div>`}
${studentsCard(book, links)}${similarCard(book, links)}
<section class="card"><div class="heading"><h2>${messages.submissions}</h2><p class="legend soft">${legend}</p></div>
${table}</section>
${skipped.length > 0 && h`<section class="card"><h2>${messages.skipped}</h2><ul class="notes">${skipped.map(({ name, reason }) => h`<li><code>${showBidiMarks(name)}</code>: ${reason}</li>`)}</ul></section>`}`;
  return { title: messages.title, body };
}
