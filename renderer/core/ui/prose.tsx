/** Sentences from the host, which are in the window's language unless a tool or an older run wrote them. */
import type { ComponentProps, ReactNode } from 'react';
import { isRightToLeft } from '../language.ts';

const PERSIAN_LETTER = /[\u0621-\u06d3]/;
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

export function Prose(props: ComponentProps<'bdi'> & { children: string }): ReactNode {
  return <bdi dir={directionOf(props.children)} {...props} />;
}

export function Paragraph({ label, children }: { label?: string; children: string }): ReactNode {
  return (
    <p>
      {label && <strong>{label}</strong>} <Prose>{children}</Prose>
    </p>
  );
}
