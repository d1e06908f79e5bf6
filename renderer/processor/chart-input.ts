/** What the keys and the wheel do on the chart. As in Perfetto, W and S zoom, and A and D pan. */
import type { KeyboardEvent } from 'react';
import type { Params } from '../../electron/protocol/api.ts';
import type { Chart, Slice } from '../../electron/protocol/processor.ts';
import { request, showErrors } from '../core/index.ts';
import { actionForKey, keyName } from '../core/ui/index.ts';
import { goTo } from '../debug/actions.ts';
import { pan, reveal, shownSpan, useProcessor, zoom, zoomTo } from './store.ts';

const KEY_ZOOM = 1.5;
const KEY_PAN = 0.15;
const WHEEL_PIXELS_TO_DOUBLE = 160;
const PIXELS_PER_LINE = 30;

/** The guest's time under a pointer. */
export function timeUnder({ clientX }: { clientX: number }, plot: Element): number {
  const { from = 0, to = 0 } = shownSpan() ?? {};
  const { left, width } = plot.getBoundingClientRect();
  return from + ((clientX - left) / width) * (to - from);
}

/** With Ctrl, or in a pinch, the wheel zooms. Sideways it pans, and otherwise it scrolls the lanes. */
export function attachWheel(plot: HTMLDivElement): () => void {
  const onWheel = (event: WheelEvent): void => {
    const unit = event.deltaMode ? PIXELS_PER_LINE : 1;
    const isSideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (event.ctrlKey || event.metaKey)
      zoom(2 ** ((-event.deltaY * unit) / WHEEL_PIXELS_TO_DOUBLE), timeUnder(event, plot));
    else if (isSideways) pan(((event.deltaX || event.deltaY) * unit) / plot.clientWidth);
    else return;
    event.preventDefault();
  };
  // React's wheel listeners are passive, so a pinch would zoom the whole page.
  plot.addEventListener('wheel', onWheel, { passive: false });
  return () => plot.removeEventListener('wheel', onWheel);
}

interface Cursor {
  readonly chart: Chart;
  readonly selected: Slice | null;
  /** The time under the pointer, if that is over the chart. */
  readonly pointer: number | undefined;
  select(slice: Slice): void;
}

/** Selects the first of these that there is. */
async function selectFirst(cursor: Cursor, candidates: Params<'debug.slice'>[]): Promise<void> {
  for (const candidate of candidates) {
    const slice = await request('debug.slice', candidate);
    if (!slice) continue;
    reveal(slice);
    return cursor.select(slice);
  }
}

function moveAcross(cursor: Cursor, step: number): Promise<void> {
  const { chart, selected } = cursor;
  const current = chart.lanes.findIndex(({ id }) => id === selected?.lane);
  const lanes =
    step > 0
      ? chart.lanes.slice(current + 1)
      : chart.lanes.slice(0, Math.max(0, current)).reverse();
  const time = Math.max(chart.span.from, selected?.from ?? 0);
  const candidates = lanes.flatMap(({ id: lane }) => [
    { lane, where: { time, slack: 0 } },
    { lane, where: { index: 0 } },
  ]);
  return selectFirst(cursor, candidates);
}

function moveAlong(cursor: Cursor, step: number): Promise<void> {
  const { selected } = cursor;
  if (!selected) return moveAcross(cursor, 1);
  return selectFirst(cursor, [{ lane: selected.lane, where: { index: selected.index + step } }]);
}

export function onChartKey(event: KeyboardEvent, cursor: Cursor): void {
  const { selected, pointer = selected?.from } = cursor;
  const zoomIn = (): void => zoom(KEY_ZOOM, pointer);
  const zoomOut = (): void => zoom(1 / KEY_ZOOM, pointer);
  const actions: Record<string, () => unknown> = {
    ...{ W: zoomIn, '+': zoomIn, '=': zoomIn, S: zoomOut, '-': zoomOut },
    A: () => pan(-KEY_PAN),
    D: () => pan(KEY_PAN),
    F: () => selected && zoomTo(selected),
    '0': () => useProcessor.setState({ scope: 'whole' }),
    ArrowLeft: () => moveAlong(cursor, -1),
    ArrowRight: () => moveAlong(cursor, 1),
    ArrowUp: () => moveAcross(cursor, -1),
    ArrowDown: () => moveAcross(cursor, 1),
    Enter: () => selected && goTo(selected.at, selected.hart),
  };
  const action = actionForKey(actions, event) ?? actions[keyName(event)];
  if (!action || event.metaKey || event.ctrlKey || event.altKey) return;
  event.preventDefault();
  showErrors(Promise.resolve(action()));
}
