/** Sentences from the host, which are in the window's language unless a tool or an older run wrote them. */
import type { ComponentProps, ReactNode } from 'react';
import { ltr } from '../../../electron/protocol/language.ts';
import { isRightToLeft } from '../language.ts';

const PERSIAN_LETTER = /[\u0621-\u06d3]/;
const PERSIAN_PHRASE = /[\u0600-\u06ff](?:[\u0600-\u06ff \u200c]*[\u0600-\u06ff])?/g;
const FILE_EXTENSION = /\.[a-z\d]+$/i;
const ISOLATE = /[\u2066-\u2068][^\u2066-\u2069]*\u2069/g;

/** Unlike `dir="auto"`, this is not misled by a Persian sentence that opens with `fork`. */
export function directionOf(text: string): 'ltr' | 'rtl' | 'auto' {
  if (!isRightToLeft) return 'auto';
  return PERSIAN_LETTER.test(text.replace(ISOLATE, '')) ? 'rtl' : 'ltr';
}

/** Embeds a host sentence in a Persian message, with its own direction. */
export function quoted(text: string): string {
  return `${directionOf(text) === 'rtl' ? '\u2067' : '\u2068'}${text}\u2069`;
}

/**
 * For a path that is laid out left to right. Without a mark after each Persian phrase, the digits,
 * slashes and Persian phrases that follow would join it, and be shown before it.
 */
export function inPathOrder(path: string): string {
  return path.replace(PERSIAN_PHRASE, '$&\u200e');
}

/** The host isolates each path and file name in a Persian sentence. */
function withPathsInOrder(sentence: string): string {
  return sentence.replace(ISOLATE, (isolate) => {
    const inside = isolate.slice(1, -1);
    const isPath = isolate.startsWith('\u2066') || FILE_EXTENSION.test(inside);
    return isPath ? ltr(inPathOrder(inside)) : isolate;
  });
}

export function Prose({
  children,
  ...rest
}: ComponentProps<'bdi'> & { children: string }): ReactNode {
  return (
    <bdi dir={directionOf(children)} {...rest}>
      {withPathsInOrder(children)}
    </bdi>
  );
}

export function Paragraph({ label, children }: { label?: string; children: string }): ReactNode {
  return (
    <p>
      {label && <strong>{label}</strong>} <Prose>{children}</Prose>
    </p>
  );
}
