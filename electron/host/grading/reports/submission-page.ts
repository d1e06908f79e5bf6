import type { Diagnostic } from '../../../protocol/build.ts';
import type { CheckResult, Finding } from '../../../protocol/checks.ts';
import type { GradeRow } from '../../../protocol/grading.ts';
import { detailOf } from '../detail.ts';
import { type FileDiff, type Result, unscored } from '../results.ts';
import { messages as common } from '../messages.ts';
import { h, type Html, showBidiMarks } from './html.ts';
import { marksTable } from './marks-table.ts';
import { percentOf } from './similarity-page.ts';
import { card, kindOf, listOf, number, type Page, scoreOf } from './page.ts';
import { type Gradebook, hasMarks } from './gradebook.ts';
import { messages } from './messages.ts';

/** Addresses, relative to the page. */
interface Links {
  readonly overview: string;
  readonly previous: string | undefined;
  readonly next: string | undefined;
  readonly documents: readonly string[];
  /** In the order of the similar pairs. The last pairs may have none. */
  readonly pairPages: readonly string[];
}

type SourceLine = { file: string | null; line: number | null };

/** Shows source locations, links them to the diff if it has those lines, and highlights them there. */
class DiffLinks {
  private readonly blamed = new Set<string>();
  private readonly shown = new Set<string>();

  constructor(private readonly diffs: readonly FileDiff[]) {
    for (const [at, { hunks }] of diffs.entries()) {
      for (const { newStart, lines } of hunks) {
        const newLines = lines.filter((line) => line[0] !== '-');
        newLines.forEach((_, offset) => this.shown.add(`f${at}-${newStart + offset}`));
      }
    }
  }

  show({ file, line }: SourceLine, isCause = false): Html {
    if (file === null) return h``;
    const label = h`<code>${showBidiMarks(file)}${line !== null && `:${line}`}</code>`;
    const id = `f${this.diffs.findIndex(({ path }) => path === file)}-${line}`;
    if (!this.shown.has(id)) return label;
    if (isCause) this.blamed.add(id);
    return h`<a href="#${id}">${label}</a>`;
  }

  /** Call this after showing the checks, which decide what is highlighted. */
  diff({ path, kind, added, removed, omitted, hunks }: FileDiff, at: number): Html {
    const bodies = hunks.map(({ oldStart, newStart, lines }) => {
      let [before, after] = [oldStart, newStart];
      const rows = lines.map((line) => {
        const [sign, code] = [
          line[0],
          h`<td>${line[0]}</td><td>${showBidiMarks(line.slice(1))}</td>`,
        ];
        if (sign === '-') return h`<tr class="removed"><td>${before++}</td><td></td>${code}</tr>\n`;
        const id = `f${at}-${after}`;
        const kinds = [sign === '+' && 'added', this.blamed.has(id) && 'blamed'].filter(Boolean);
        return h`<tr id="${id}" class="${kinds.join(' ')}"><td>${sign !== '+' && before++}</td><td>${after++}</td>${code}</tr>\n`;
      });
      return h`<tbody>${rows}</tbody>`;
    });
    const counts = h`<bdi dir="ltr" class="figure"><span class="plus">+${added}</span> <span class="minus">−${removed}</span></bdi>`;
    return h`<details class="file"${hunks.length > 0 && h` open`}><summary><code>${showBidiMarks(path)}</code>
<span class="soft grow">${messages.kinds[kind]}</span>${added + removed > 0 && counts}</summary>
${hunks.length > 0 ? h`<table class="diff" dir="ltr">${bodies}</table>` : h`<p class="soft">${messages.omitted[omitted ?? 'empty']}</p>`}</details>`;
  }
}

function findingOf(finding: Finding, reason: string, diffLinks: DiffLinks): Html {
  const calls = finding.backtrace.map(
    (frame) => h`<li><code>${frame.function ?? frame.address}</code> ${diffLinks.show(frame)}</li>`,
  );
  return h`<div class="finding"><h4>${finding.title}</h4>
${!reason.includes(finding.summary) && h`<p>${finding.summary} ${finding.source && diffLinks.show(finding.source, true)}</p>`}
<p><b>${messages.why}</b> ${finding.why}</p>${calls.length > 0 && h`<ol class="calls" dir="ltr">${calls}</ol>`}</div>`;
}

/** A check that fails for the same reason as one above it starts closed. */
function checkOf(check: CheckResult, all: CheckResult[], diffLinks: DiffLinks): Html {
  const { id, status, title, earned, points, reason, advice, findings, seed } = check;
  const kind = kindOf(check);
  const isFirst = all.find((each) => each.status === 'fail' && each.reason === reason) === check;
  const isOpen = isFirst || check.inconclusive || (kind === 'pass' && advice.length > 0);
  return h`<details class="check" id="${id}"${isOpen && h` open`}><summary><span class="tag ${kind}">${messages.verdicts[kind]}</span>
<span>${title}</span><span class="grow"><code class="soft">${id}</code></span><span class="figure">${common.scoreOf(earned, points)}</span></summary>
<div class="body"><p>${reason}</p>
${check.file !== null && h`<p><b>${messages.where}</b> ${diffLinks.show(check, status === 'fail')}</p>`}
${advice.map((text) => h`<p><b>${messages.advice}</b> ${text}</p>`)}
${seed !== null && h`<p><b>${messages.seed}</b> <code>${seed}</code></p>`}
${findings.map((finding) => findingOf(finding, reason, diffLinks))}
${check.console.trim() !== '' && h`<details><summary class="soft">${messages.console}</summary><pre dir="ltr">${showBidiMarks(check.console)}</pre></details>`}</div></details>`;
}

function diagnosticOf(diagnostic: Diagnostic, diffLinks: DiffLinks): Html {
  const { severity, message } = diagnostic;
  return h`<li><span class="tag ${severity}">${messages.severities[severity]}</span> ${diffLinks.show(diagnostic, severity === 'error')} <bdi class="message">${message}</bdi></li>`;
}

export function checkCards(
  checks: CheckResult[],
  { groups }: Gradebook,
  diffLinks = new DiffLinks([]),
): Html {
  const cards = groups.map(({ id, title }) => {
    const own = checks
      .filter(({ group }) => group === id)
      .map((each) => checkOf(each, checks, diffLinks));
    return card(title, own.length > 0, own);
  });
  return h`${cards}`;
}

function similarCard(name: string, { pairPages }: Links, { similar }: Gradebook): Html | false {
  const items = similar.flatMap((pair, at) => {
    if (pair.a !== name && pair.b !== name) return [];
    const other = h`<bdi dir="ltr">${showBidiMarks(pair.a === name ? pair.b : pair.a)}</bdi>`;
    return h`<li>${percentOf(pair)} ${pairPages[at] ? h`<a href="${pairPages[at]}">${other}</a>` : other}</li>`;
  });
  return card(messages.similar, items.length > 0, h`<ul class="notes">${items}</ul>`);
}

function studentCards(name: string, book: Gradebook): Html {
  const own = book.students.filter(
    ({ student, submissions }) => student !== null && submissions.includes(name),
  );
  const cards = own
    .filter(({ notes }) => notes.length > 0 || hasMarks(book))
    .map(
      (row) => h`<section class="card"><h2><bdi>${row.name}</bdi> <code>${row.student}</code></h2>
${listOf(row.notes)}${row.submission === name && marksTable(row, book)}</section>`,
    );
  return cards.length > 0 ? h`<div class="pair">${cards}</div>` : h``;
}

export function submissionPage(
  row: GradeRow,
  result: Result | undefined,
  links: Links,
  book: Gradebook,
): Page {
  const { checks, diagnostics, diffs, documents, moreChanges } = result ?? unscored('failed', []);
  const diffLinks = new DiffLinks(diffs);
  const cards = checkCards(checks, book, diffLinks);
  const { causes = [], questions = [], history } = result ? detailOf(result) : {};
  const commits =
    history &&
    h`<p>${history.summary}</p>${history.subjects.length > 0 && h`<pre dir="ltr">${showBidiMarks(history.subjects.join('\n'))}</pre>`}`;
  const built = h`<ul class="messages">${diagnostics.map((each) => diagnosticOf(each, diffLinks))}</ul>`;
  const reports = documents.map(({ name, type, text }, at) => {
    const paragraphs = text?.split(/\n{2,}/).map((part) => h`<p dir="auto">${part}</p>`);
    return h`<p><a href="${links.documents[at]}"><bdi dir="ltr">${showBidiMarks(name)}</bdi></a>
${type === 'bin' && h`<span class="soft">${messages.unsafeType}</span>`}</p>${paragraphs && h`<div class="document">${paragraphs}</div>`}`;
  });
  const changes = h`${diffs.map((diff, at) => diffLinks.diff(diff, at))}${moreChanges > 0 && h`<p class="soft">${messages.moreChanges(number(moreChanges))}</p>`}`;
  const link = (address: string | undefined, label: string): Html | false =>
    address !== undefined && h`<a href="${address}">${label}</a>`;
  const title = row.students.join(' · ') || showBidiMarks(row.name);
  const body = h`<nav><span class="grow">${link(links.overview, messages.allSubmissions)}</span>${link(links.previous, messages.previous)}${link(links.next, messages.next)}</nav>
<header><div><h1><bdi dir="ltr">${title}</bdi></h1><p class="soft"><code>${showBidiMarks(row.name)}</code></p></div>${scoreOf(row)}</header>
${card(messages.causes, causes.length > 0, listOf(causes))}
${card(messages.columns.notes, row.notes.length > 0, listOf(row.notes))}${studentCards(row.name, book)}
${similarCard(row.name, links, book)}${cards}
${card(messages.questions, questions.length > 0, listOf(questions))}
${commits && card(messages.history, true, commits)}
${card(messages.buildMessages, diagnostics.length > 0, built)}
${card(messages.report, reports.length > 0, reports)}
${card(messages.changes, diffs.length > 0, changes)}`;
  return { title, body };
}
