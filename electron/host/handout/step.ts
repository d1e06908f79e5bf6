/** Parses a step's file into its header, title, text and questions. */
import { LabError } from '../../protocol/errors.ts';
import type { HandoutBlock, HandoutStep } from '../../protocol/handout.ts';
import { unknownCheck } from '../course/unknown-check.ts';
import { messages } from './messages.ts';

type Header = Pick<HandoutStep, 'part' | 'checks'>;

/** Editors put invisible direction marks around the punctuation of a Persian line. */
const DIRECTION_MARKS = /[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/g;
const HEADING = /^ {0,3}(#{1,6})[ \t]+(.*)/;
const FENCE = /^\s*(`{3,}(?!.*`)|~{3,})/;

function cleanLine(line: string): string {
  return line.replace(DIRECTION_MARKS, '').trimEnd();
}

function splitHeader(file: string, lines: string[], known?: readonly string[]): [Header, string[]] {
  const header: Header = { part: '', checks: [] };
  const start = lines.findIndex((line) => cleanLine(line) !== '');
  if (cleanLine(lines[start] ?? '') !== '---') return [header, lines];
  const end = lines.findIndex((line, at) => at > start && cleanLine(line) === '---');
  if (end < 0) throw new LabError('invalid', messages.unclosedHeader(file));
  for (let at = start + 1; at < end; at++) {
    const line = cleanLine(lines[at]).trim();
    const [, written, value] = /^(part|checks)\s*:(.*)/i.exec(line) ?? [];
    const key = written?.toLowerCase();
    if (key === 'part') header.part = value.trim();
    else if (key === 'checks') header.checks = [...new Set(value.match(/[^\s,،[\]]+/g))];
    else if (line !== '') throw new LabError('invalid', messages.badHeaderLine(file, at + 1));
    const unknown = known && header.checks.find((id) => !known.includes(id));
    if (unknown)
      throw new LabError('invalid', `${file}:${at + 1}: ${unknownCheck(unknown, known)}`);
  }
  return [header, lines.slice(end + 1)];
}

/** A question's answer runs to the next question, or the next heading of its level or above. */
function blocksIn(lines: string[]): HandoutBlock[] {
  const sections: { question?: string; level: number; lines: string[] }[] = [];
  let section: (typeof sections)[number] = { level: 0, lines: [] };
  let fence: string | undefined;
  for (const line of lines) {
    const marker = FENCE.exec(line)?.[1];
    if (fence === undefined) fence = marker;
    else if (marker?.startsWith(fence) && marker === line.trim()) fence = undefined;

    const [, hashes, text] = (fence === undefined && HEADING.exec(cleanLine(line))) || [];
    const question = text && /^[?؟]\s*(.+)/.exec(text)?.[1];
    if (hashes && (question || hashes.length <= section.level)) {
      sections.push(section);
      section = question ? { question, level: hashes.length, lines: [] } : { level: 0, lines: [] };
    }
    if (!question) section.lines.push(hashes ? `${hashes} ${text}` : line);
  }
  return [...sections, section].flatMap(({ question, lines: own }): HandoutBlock[] => {
    const markdown = own.some((line) => line.trim()) ? own.join('\n') : null;
    if (question) return [{ kind: 'question', question, answer: markdown }];
    return markdown === null ? [] : [{ kind: 'text', markdown }];
  });
}

/** `file` is used only in error messages. With `checks`, the header may name only those. */
export function parseStep(
  file: string,
  text: string,
  checks?: readonly string[],
): Omit<HandoutStep, 'id'> {
  const [header, lines] = splitHeader(file, text.split(/\r*\n|\r/), checks);
  const first = lines.findIndex((line) => cleanLine(line) !== '');
  const [, hashes, title] = HEADING.exec(cleanLine(lines[first] ?? '')) ?? [];
  if (hashes !== '#') throw new LabError('invalid', messages.noTitle(file));
  return { ...header, title, blocks: blocksIn(lines.slice(first + 1)) };
}
