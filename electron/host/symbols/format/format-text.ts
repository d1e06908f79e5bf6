/** Formats C with clang-format, and keeps what a tree does by hand and clang-format cannot. */
import { format, format_line_range } from '@wasm-fmt/clang-format';
import { diffArrays } from 'diff';
import type { Style } from './style.ts';

export interface FormatJob {
  readonly text: string;
  readonly style: Style;
  /** With a style that the tree states itself, clang-format has the last word. */
  readonly isStated: boolean;
  readonly lines?: readonly [number, number];
}

/** How many lines up and down a column of aligned words is looked for. */
const NEIGHBOURS = 3;

const indentOf = (line: string): string => /^\s*/.exec(line)?.[0] ?? '';
const withoutSpaces = (line: string): string => line.replace(/\s+/g, '');

/** Whether a line has wide gaps, and each ends where a word of a line nearby starts too. */
function isAligned(lines: readonly string[], at: number): boolean {
  const near = [
    ...lines.slice(Math.max(0, at - NEIGHBOURS), at),
    ...lines.slice(at + 1, at + 1 + NEIGHBOURS),
  ];
  const code = lines[at].replace(/\s*\/[/*].*/, '');
  const ends = [...code.matchAll(/(?<=\S)(?: {2,}|\t+)(?=\S)/g)].map(
    (gap) => gap.index + gap[0].length,
  );
  return (
    ends.length > 0 && ends.every((end) => near.some((line) => /^\s\S/.test(line.slice(end - 1))))
  );
}

/** clang-format splits these: a row of a table or an enumeration, and an inline function on one line. */
const isCompact = (line: string): boolean =>
  /^([^;]*,([^;]*\}[^;]*;)?|static inline .*\})\s*(\/[/*].*)?$/.test(line);

export function formatText({ text, style, isStated, lines: range }: FormatJob): string {
  const formatted = range
    ? format_line_range(text, ...range, 'file.c', style.options)
    : format(text, 'file.c', style.options);
  if (isStated) return formatted;

  const tighten = (line: string): string =>
    style.tightBraces ? line.replace(/^(\s[^/]*\)) \{(?=$|\s+\/)/, '$1{') : line;
  /** Trees write `(char*)` beside `(char *)`, and `){` beside `) {`. */
  const essence = (line: string): string =>
    tighten(line)
      .trim()
      .replace(/ (?=\*+([),]|$))/g, '');
  const [before, after] = [text.split('\n'), formatted.split('\n')];
  const parts = diffArrays(before.map(withoutSpaces), after.map(withoutSpaces));
  const output: string[] = [];
  let [old, fresh] = [0, 0];
  for (let at = 0; at < parts.length; at++) {
    const { count, added, removed, value } = parts[at];
    const [mine, theirs] = [before.slice(old, old + count), after.slice(fresh, fresh + count)];
    const next = parts.at(at + 1);
    if (added) output.push(...theirs.map(tighten));
    else if (!removed) {
      for (const [index, line] of mine.entries()) {
        const wanted = theirs[index];
        const keeps = essence(line) === essence(wanted) || isAligned(before, old + index);
        output.push(
          line === wanted ? line : keeps ? indentOf(wanted) + line.trim() : tighten(wanted),
        );
      }
    } else if (next?.added && mine.every(isCompact) && value.join('') === next.value.join('')) {
      output.push(...mine.map((line) => indentOf(after[fresh]) + line.trim()));
      fresh += parts[++at].count;
    }
    if (!added) old += count;
    if (!removed) fresh += count;
  }
  return output.join('\n');
}
