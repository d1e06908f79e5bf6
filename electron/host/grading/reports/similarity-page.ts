import type { Match, Similar } from '../../../protocol/grading.ts';
import type { Gradebook } from './gradebook.ts';
import { h, type Html, showBidiMarks } from './html.ts';
import { messages } from './messages.ts';
import { number, type Page } from './page.ts';

/** The address of each submission's page, by its name. */
export type Addresses = (name: string) => string;

export const percentOf = ({ score }: Similar): string =>
  messages.percent(number(Math.round(score * 100)));

export function submissionLink(name: string, address: Addresses, { rows }: Gradebook): Html {
  const students = rows.find((row) => row.name === name)?.students ?? [];
  return h`<a href="${address(name)}"><bdi dir="ltr">${showBidiMarks(name)}</bdi></a>
${students.filter((id) => !name.includes(id)).map((id) => h`<code class="soft">${id}</code> `)}`;
}

function excerptOf({ path, firstLine, lines }: Match['a']): Html {
  const rows = lines.map(
    (line, at) => h`<tr><td>${firstLine + at}</td><td>${showBidiMarks(line)}</td></tr>\n`,
  );
  return h`<div class="file"><p class="path"><code>${showBidiMarks(path)}</code></p><table class="excerpt" dir="ltr">${rows}</table></div>`;
}

export function similarityPage(
  pair: Similar,
  matches: readonly Match[],
  links: { overview: string; address: Addresses },
  book: Gradebook,
): Page {
  const names = [pair.a, pair.b].map(
    (name) => h`<h2>${submissionLink(name, links.address, book)}</h2>`,
  );
  const body = h`<nav><a href="${links.overview}">${messages.allSubmissions}</a></nav>
<header><div><h1>${messages.similar}</h1><p class="soft">${messages.similarNote}</p></div><span class="score">${percentOf(pair)}</span></header>
<section class="card sides">${names}${matches.map(({ a, b }) => [excerptOf(a), excerptOf(b)])}</section>`;
  return { title: messages.similar, body };
}
