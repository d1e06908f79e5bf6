import type { Chart, ChartLane, Slice, TimeSpan } from '../../electron/protocol/processor.ts';
import { token } from '../core/index.ts';
import { nameOf } from './describe.ts';
import { messages } from './messages.ts';

/** In CSS pixels. */
export const LANE_HEIGHT = 22;
const BAR_HEIGHT = 18;
const INSET = (LANE_HEIGHT - BAR_HEIGHT) / 2;
const TEXT_PADDING = 4;
/** A state that has any share of a column gets at least this much of its height. */
const MIN_SHARE_HEIGHT = 4;

const STATES = ['running', 'ready', 'asleep'] as const;
const PROCESS_COLOURS = 6;

/** The token of a process's colour on the harts' lanes. The host sends one byte of the pid. */
export const colourOf = (pid: number): string => `process-${(pid & 0xff) % PROCESS_COLOURS}`;

interface Brush {
  readonly context: CanvasRenderingContext2D;
  readonly width: number;
  xOf(time: number): number;
  colour(name: string): string;
}

/** Draws the lanes over `span`, which during a zoom is not yet the one that they were made for. */
export function paintChart(
  canvas: HTMLCanvasElement,
  chart: Chart,
  span: TimeSpan,
  width: number,
): void {
  const height = chart.lanes.length * LANE_HEIGHT;
  const [across = 0, down = 0] = [width, height].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down)
    [canvas.width, canvas.height] = [across, down];
  const context = canvas.getContext('2d');
  if (!context) return;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, width, height);
  context.font = `11px ${token('font-ui')}`;
  context.textBaseline = 'middle';
  const colours = new Map<string, string>();
  const brush: Brush = {
    context,
    width,
    xOf: (time) => ((time - span.from) / (span.to - span.from)) * width,
    colour: (name) => colours.get(name) ?? colours.set(name, token(name)).get(name) ?? '',
  };
  chart.lanes.forEach((lane, index) => {
    const top = index * LANE_HEIGHT + INSET;
    context.fillStyle = brush.colour('sunken');
    if (!lane.process) context.fillRect(0, top, width, BAR_HEIGHT);
    paintCells(brush, lane, chart.span, top);
    for (const slice of lane.slices) paintLabel(brush, lane, slice, top);
  });
}

/** A column with many slices is a stack of their shares. Equal neighbours are drawn as one. */
function paintCells(
  brush: Brush,
  { cells, process }: ChartLane,
  span: TimeSpan,
  top: number,
): void {
  const { context, xOf, colour } = brush;
  const words = new DataView(cells.buffer, cells.byteOffset, cells.byteLength);
  const columns = cells.length / 4;
  const edge = (column: number): number =>
    Math.round(
      Math.max(
        0,
        Math.min(brush.width, xOf(span.from + (column / columns) * (span.to - span.from))),
      ),
    );
  for (let first = 0, end = 1; first < columns; first = end++) {
    while (end < columns && words.getUint32(4 * end) === words.getUint32(4 * first)) end++;
    const [left, right] = [edge(first), edge(end)];
    let filled = 0;
    for (const [index, state] of STATES.entries()) {
      const share = words.getUint8(4 * first + index);
      if (share === 0 || right === left) continue;
      const wanted = Math.max(MIN_SHARE_HEIGHT, Math.round((BAR_HEIGHT * share) / 255));
      const height = Math.min(wanted, BAR_HEIGHT - filled);
      filled += height;
      context.fillStyle = colour(process ? state : colourOf(words.getUint8(4 * first + 3)));
      context.fillRect(left, top + BAR_HEIGHT - filled, right - left, height);
    }
  }
}

/** The longest first. */
function labelsOf(lane: ChartLane, { state, process, hart, sleepsOn = '', call }: Slice): string[] {
  if (!lane.process) return process ? [nameOf(process), String(process.pid)] : [];
  if (state === 'running') return [messages.hart(hart)];
  if (state === 'ready') return [messages.states.ready];
  return call ? [`${call}: ${sleepsOn}`, sleepsOn] : [sleepsOn];
}

function paintLabel(
  { context, width, xOf, colour }: Brush,
  lane: ChartLane,
  slice: Slice,
  top: number,
): void {
  const [left, right] = [Math.max(0, xOf(slice.from)), Math.min(width, xOf(slice.to))];
  const room = right - left - 2 * TEXT_PADDING;
  const label = labelsOf(lane, slice).find((text) => context.measureText(text).width <= room);
  if (label === undefined) return;
  context.fillStyle = colour(lane.process ? `on-${slice.state}` : 'on-process');
  context.fillText(label, left + TEXT_PADDING, top + BAR_HEIGHT / 2 + 0.5);
}
