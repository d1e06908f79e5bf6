import { create } from 'zustand';
import {
  TIME_PER_SECOND,
  type TimeScope,
  type TimeSpan,
} from '../../electron/protocol/processor.ts';
import type { DebugStatus } from '../../electron/protocol/debug-data.ts';
import { isPast, useDebug } from '../debug/store.ts';
import { onBootChange } from '../machine/store.ts';

type ProcessorView = 'chart' | 'times' | 'calls' | 'locks';

interface ProcessorState {
  view: ProcessorView;
  /** The part of the run that the chart and the table of times show. */
  scope: TimeScope;
  /** The spans that the chart was last given: the one that it shows, and all that there is. */
  drawn: { span: TimeSpan; whole: TimeSpan } | null;
  processFilter: string;
  callFilter: string;
}

/** In the guest's time, which counts in 100 ns. */
const SHORTEST_SPAN = 100;
/** A span may reach this far beyond the run, as a fraction of its own length. */
const OVERHANG = 0.05;

export const useProcessor = create<ProcessorState>(() => ({
  view: 'chart',
  scope: { command: null },
  drawn: null,
  processFilter: '',
  callFilter: '',
}));

export const isSpan = (scope: TimeScope): scope is TimeSpan =>
  typeof scope === 'object' && 'from' in scope;

export const timeOf = ({ seconds }: DebugStatus): number => Math.round(seconds * TIME_PER_SECOND);

export function shownSpan({ scope, drawn } = useProcessor.getState()): TimeSpan | undefined {
  return isSpan(scope) ? scope : drawn?.span;
}

function showSpan(from: number, length: number): void {
  const whole = useProcessor.getState().drawn?.whole ?? { from, to: from + length };
  const slack = length * OVERHANG;
  const start = Math.max(whole.from - slack, Math.min(from, whole.to + slack - length));
  const isAll = length > whole.to - whole.from + 2 * slack;
  useProcessor.setState({ scope: isAll ? 'whole' : { from: start, to: start + length } });
}

/** The time `anchor`, or else the middle, stays at the same position on the screen. */
export function zoom(factor: number, anchor?: number): void {
  const span = shownSpan();
  if (!span) return;
  const before = span.to - span.from;
  const length = Math.max(SHORTEST_SPAN, before / factor);
  const isShown = anchor !== undefined && anchor >= span.from && anchor <= span.to;
  const fixed = isShown ? anchor : span.from + before / 2;
  showSpan(fixed - ((fixed - span.from) / before) * length, length);
}

/** Moves later by a fraction of the span. */
export function pan(fraction: number): void {
  const span = shownSpan();
  if (span) showSpan(span.from + fraction * (span.to - span.from), span.to - span.from);
}

export function zoomTo({ from, to }: TimeSpan): void {
  const length = Math.max(SHORTEST_SPAN, (to - from) * (1 + OVERHANG));
  showSpan((from + to - length) / 2, length);
}

/** Pans, unless some of a span is already shown. */
export function reveal({ from, to }: TimeSpan): void {
  const span = shownSpan();
  if (!span || (to >= span.from && from <= span.to)) return;
  const length = span.to - span.from;
  showSpan((to < span.from ? to : from) - length / 2, length);
}

/** Keeps the debugger's position on the chart. */
function followDebugger(status: DebugStatus): void {
  const { scope, drawn } = useProcessor.getState();
  const time = timeOf(status);
  if (scope === 'whole') return;
  if (isSpan(scope)) {
    if (status.stop && status.stop.reason !== 'pause') reveal({ from: time, to: time });
  } else if (!isPast({ status })) {
    if (scope.command !== null) useProcessor.setState({ scope: { command: null } });
  } else if (!drawn || time < drawn.span.from || time > drawn.span.to) {
    useProcessor.setState({ scope: { command: time } });
  }
}

export function startProcessor(): void {
  onBootChange(() => useProcessor.setState({ scope: { command: null }, drawn: null }));
  useDebug.subscribe(({ status }, before) => {
    if (status && status !== before.status && status.moving !== 'searching') followDebugger(status);
  });
}
