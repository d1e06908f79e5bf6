/** A template tag for HTML. It escapes every value that it did not make itself. */
import { hexDigits } from '../../../../emulator/hex.ts';

export class Html {
  constructor(readonly markup: string) {}
}

type Value = Html | string | number | false | null | undefined | readonly Value[];

function markupOf(value: Value): string {
  if (value instanceof Html) return value.markup;
  if (Array.isArray(value)) return value.map(markupOf).join('');
  if (value === false || value === null || value === undefined) return '';
  return String(value)
    .replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`)
    .replace(/[^\P{Cc}\t\n\r]/gu, '\ufffd');
}

/** Not named `html`, which Prettier would reformat, white space and all. */
export function h(parts: TemplateStringsArray, ...values: Value[]): Html {
  return new Html(parts.map((part, at) => part + markupOf(values[at])).join(''));
}

/** Makes bidirectional marks visible, since they can disguise code or a file's name. */
export function showBidiMarks(text: string): string {
  return text.replace(
    /[\u202a-\u202e\u2066-\u2069]/g,
    (mark) => `<U+${hexDigits(mark.charCodeAt(0)).toUpperCase()}>`,
  );
}
