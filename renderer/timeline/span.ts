/** The part of a run that the timeline shows, in instructions. */
export interface Span {
  from: number;
  to: number;
}

const SHORTEST = 200;

/** Null, for the whole run, once it would hold all of it. */
export function fitSpan(from: number, length: number, present: number): Span | null {
  if (length >= present) return null;
  const start = Math.round(Math.max(0, Math.min(from, present - length)));
  return { from: start, to: start + Math.round(length) };
}

/** The instruction `anchor` stays at the same position on the screen. */
export function zoomSpan(span: Span, factor: number, anchor: number, present: number): Span | null {
  const before = Math.max(1, span.to - span.from);
  const length = Math.max(SHORTEST, before / factor);
  return fitSpan(anchor - ((anchor - span.from) / before) * length, length, present);
}

/** From 0 at the span's start to 1 at its end. */
export function fractionOf({ from, to }: Span, at: number): number {
  return (at - from) / Math.max(1, to - from);
}

export function instructionAt({ from, to }: Span, fraction: number): number {
  return Math.round(from + Math.max(0, Math.min(1, fraction)) * (to - from));
}

/** Round instruction counts inside a span: at most `most`, and 1, 2 or 5 times a power of ten apart. */
export function axisTicks({ from, to }: Span, most: number): number[] {
  const least = Math.max(1, (to - from + 1) / most);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, at) => (first + at) * step);
}
