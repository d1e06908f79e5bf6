/** What every page of the report shares. A page has no script, and fetches nothing. */
import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import type { GradeRow } from '../../../protocol/grading.ts';
import { DIRECTIONS, type Language } from '../../../protocol/language.ts';
import { currentLanguage } from '../../platform/language.ts';
import { resourcePath } from '../../platform/locations.ts';
import { unlessMissing } from '../../platform/system-errors.ts';
import { messages as common } from '../messages.ts';
import { h, Html } from './html.ts';
import { messages } from './messages.ts';
import { STYLE } from './style.ts';

export interface Page {
  readonly title: string;
  readonly body: Html;
}

/** Persian pages embed the window's font. */
export async function styleFor(language: Language): Promise<string> {
  const folder = resourcePath('dist', 'window');
  const names = language === 'fa' ? await unlessMissing(readdir(folder)) : [];
  const name = names?.find((each) => /^vazirmatn-arabic.*\.woff2$/.test(each));
  if (name === undefined) return STYLE;
  const font = await readFile(path.join(folder, name), 'base64');
  const range = 'unicode-range:U+0600-06FF,U+200C-200F,U+FB50-FDFF,U+FE70-FEFC';
  return `@font-face{font-family:Lab;font-weight:100 900;${range};src:url(data:font/woff2;base64,${font})}${STYLE}`;
}

const POLICY_START = "default-src 'none'; style-src 'sha256-";

export function isOwnDocument(text: string): boolean {
  return text.includes(POLICY_START);
}

export function documentOf({ title, body }: Page, style: string): string {
  const language = currentLanguage();
  const hash = createHash('sha256').update(style).digest('base64');
  const policy = `${POLICY_START}${hash}'; font-src data:; base-uri 'none'; form-action 'none'`;
  return h`<!doctype html>
<html lang="${language}" dir="${DIRECTIONS[language]}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Html(policy)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Html(style)}</style>
</head>
<body><main>${body}</main></body>
</html>
`.markup;
}

export function number(value: number): string {
  return value.toLocaleString(currentLanguage(), { maximumFractionDigits: 2 });
}

export function scoreOf({ score, maxScore, status }: GradeRow): Html {
  if (score === null || maxScore === null)
    return h`<span class="tag ${status}">${common.statuses[status]}</span>`;
  return h`<span class="score">${common.scoreOf(score, maxScore)}</span>`;
}

export function card(title: string, isWanted: boolean, content: Html | Html[]): Html | false {
  return isWanted && h`<section class="card"><h2>${title}</h2>${content}</section>`;
}

/** How a check's result is shown. */
export function kindOf(
  check: GradeRow['checks'][number] & { isOverridden?: boolean },
): keyof typeof messages.verdicts {
  if (check.isOverridden) return 'overridden';
  if (check.inconclusive) return 'inconclusive';
  return check.status === 'pass' && check.earned < check.points ? 'unearned' : check.status;
}

export function listOf(notes: readonly string[]): Html {
  return h`<ul class="notes">${notes.map((note) => h`<li>${note}</li>`)}</ul>`;
}
