import { token, useLayout, useTheme } from '../core/index.ts';
import { useMachine } from '../machine/store.ts';
import { HEAT_MS, shadesOf } from './colour-modes.ts';
import { drawFrames, drawRulers, GAPS_FROM, hatchingFor, type Painter } from './draw-grid.ts';
import { type CopyMark, drawCopy, drawMagnified, drawSelection } from './draw-marks.ts';
import { FrameBitmap } from './frame-bitmap.ts';
import {
  everyFrame,
  folded,
  type FrameOrder,
  gridFor,
  runsOf,
  slotsNeeded,
} from './frame-order.ts';
import { messages } from './messages.ts';
import { PALETTES } from './palette.ts';
import { frameTable, useCounters, useMemory, useSelection } from './store.ts';
import { type Point, Viewport } from './viewport.ts';

/** Room around the grid, for the rulers and for marks on frames at its edge. */
const MARGIN = { left: 57, top: 15, right: 8, bottom: 9 };
const RIPPLE_MS = 900;
/** The newest copy stays marked; this many before it fade over `TRAIL_MS`. */
const TRAIL_COPIES = 4;
const TRAIL_MS = 4000;
/** The cell size that shows a frame among its neighbours, with their sharer counts. */
const CLOSE_UP_CELL = 18;
/** The cells stay small this long after memory is freed, so a busy program does not make them jump. */
const SETTLE_MS = 1500;

function readTheme(context: Painter['context']): Painter['style'] {
  return {
    hatching: hatchingFor(context, PALETTES[useTheme.getState().theme].roles.free),
    text: token('text'),
    faint: token('text-faint'),
    line: token('line-strong'),
    background: token('surface'),
    font: token('font-ui'),
    codeFont: token('font-code'),
  };
}

function sharersOf(frame: number): number | null {
  const sharers = frameTable.map.sharers[frame] ?? 0;
  return sharers > 1 ? sharers : null;
}

function counterOf(frame: number): number | null {
  return frameTable.counters?.verdicts[frame] ? (frameTable.counters.counters[frame] ?? 0) : null;
}

/** Draws the stores on a canvas: at most once a display frame, and only while something changes. */
class Heatmap {
  readonly view = new Viewport();
  readonly bitmap = new FrameBitmap();
  private painter: Painter | null = null;
  private size = { width: 0, height: 0 };
  private laidOutFor = '';
  private bitmapStale = true;
  private pendingFrame = 0;
  /** The most slots that the frames have needed lately. */
  private peak = { slots: 0, at: -Infinity };
  private settling: ReturnType<typeof setTimeout> | undefined;
  private readonly reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');

  /** Returns the function that detaches the canvas. */
  attach(canvas: HTMLCanvasElement): () => void {
    const context = canvas.getContext('2d');
    if (!context) throw new Error(messages.noCanvas);
    const painter = { context, view: this.view, style: readTheme(context) };
    this.painter = painter;
    this.laidOutFor = '';
    this.bitmapStale = true;
    const { repaint } = this;
    const observer = new ResizeObserver(() => {
      this.size = { width: canvas.clientWidth, height: canvas.clientHeight };
      this.bitmapStale = true;
      this.draw();
    });
    observer.observe(canvas);
    const subscriptions = [
      useMemory.subscribe(repaint),
      useSelection.subscribe(repaint),
      useMachine.subscribe(repaint),
      useCounters.subscribe(repaint),
      useTheme.subscribe(() => {
        painter.style = readTheme(context);
        repaint();
      }),
    ];
    return () => {
      observer.disconnect();
      for (const unsubscribe of subscriptions) unsubscribe();
      this.painter = null;
    };
  }

  /** From the canvas's corner to the viewport's. */
  pointAt(event: { offsetX: number; offsetY: number }): Point {
    return { x: event.offsetX - MARGIN.left, y: event.offsetY - MARGIN.top };
  }

  /** Without an anchor, zooms on the selected frame if it is visible, or else on the centre. */
  zoomBy(factor: number, anchor?: Point): void {
    const { view } = this;
    const { frame } = useSelection.getState();
    const selected = frame === null ? null : view.centreOf(frame);
    const centre = { x: view.width / 2, y: view.height / 2 };
    view.zoomBy(factor, anchor ?? (selected && view.contains(selected) ? selected : centre));
    this.redraw();
  }

  zoomTo(frame: number): void {
    this.update();
    this.zoomBy(Math.max(1, CLOSE_UP_CELL / this.view.cell));
    this.view.centreOn(frame);
  }

  panBy(dx: number, dy: number): void {
    this.view.panBy(dx, dy);
    this.redraw();
  }

  fit(): void {
    this.view.fit();
    this.redraw();
  }

  reveal(frame: number): void {
    this.update();
    this.view.reveal(frame);
    this.redraw();
  }

  private readonly repaint = (): void => {
    this.bitmapStale = true;
    this.redraw();
  };

  private redraw(): void {
    this.pendingFrame ||= requestAnimationFrame(() => {
      this.pendingFrame = 0;
      this.draw();
    });
  }

  private orderFor(shades: Uint8Array, box: { width: number; height: number }): FrameOrder {
    const { hideFree, frame, copy } = useSelection.getState();
    if (!hideFree) return everyFrame(shades.length);
    const runs = runsOf(shades, [frame ?? [], copy?.from ?? []].flat());
    const [slots, { now, running }] = [slotsNeeded(runs), frameTable];
    clearTimeout(this.settling);
    if (slots >= this.peak.slots || !running || now - this.peak.at >= SETTLE_MS)
      this.peak = { slots, at: now };
    else this.settling = setTimeout(this.repaint, SETTLE_MS);
    const grid = gridFor(this.peak.slots, shades.length, box);
    return grid ? folded(runs, grid) : everyFrame(shades.length);
  }

  /** Brings the grid and the bitmap up to date. False when there is no room, or nothing to show. */
  private update(): boolean {
    const { painter, view } = this;
    const width = this.size.width - MARGIN.left - MARGIN.right;
    const height = this.size.height - MARGIN.top - MARGIN.bottom;
    if (!painter || width <= 0 || height <= 0 || frameTable.frameCount === 0) return false;
    if (!this.bitmapStale) return true;
    this.bitmapStale = false;
    const { mode, highlight, processDetail } = useSelection.getState();
    const shades = shadesOf(frameTable, mode);
    const order = this.orderFor(shades, { width, height });
    const wanted = [width, height, order.length, order.columns, devicePixelRatio].join();
    if (wanted === this.laidOutFor) view.order = order;
    else {
      this.laidOutFor = wanted;
      painter.context.canvas.width = Math.round(this.size.width * devicePixelRatio);
      painter.context.canvas.height = Math.round(this.size.height * devicePixelRatio);
      view.resize(width, height, devicePixelRatio, order);
    }
    const palette = PALETTES[useTheme.getState().theme];
    const processFrames = processDetail?.frames ?? null;
    this.bitmap.paint(shades, view, { mode, palette, highlight, processFrames });
    return true;
  }

  private draw(): void {
    const { painter, view, bitmap } = this;
    if (!painter || !this.update()) return;
    const { context } = painter;
    const { mode, frame } = useSelection.getState();

    context.reset();
    context.scale(devicePixelRatio, devicePixelRatio);
    // Whole device pixels, or the cells blur at fractional display scales.
    const snap = (length: number): number =>
      Math.round(length * devicePixelRatio) / devicePixelRatio;
    context.translate(snap(MARGIN.left), snap(MARGIN.top));
    drawRulers(painter);
    const clipTo = (bleed: number): void => {
      context.beginPath();
      context.rect(-bleed, -bleed, view.width + 2 * bleed, view.height + 2 * bleed);
      context.clip();
    };
    clipTo(MARGIN.right);
    context.save();
    clipTo(0);
    drawFrames(painter, bitmap, mode === 'counters' ? counterOf : sharersOf);
    context.restore();
    if (view.cell < GAPS_FROM) drawMagnified(painter, bitmap);
    const marks = this.copyMarks().filter(
      ({ copy }) => view.shows(copy.from) && view.shows(copy.to),
    );
    for (const mark of marks) drawCopy(painter, mark);
    if (frame !== null && view.shows(frame)) drawSelection(painter, frame);

    const fading = mode === 'writes' && frameTable.now - frameTable.lastWriteAt < HEAT_MS;
    const moving = marks.some((mark) => mark.ripple !== null || !mark.labelled);
    this.bitmapStale = fading;
    if (frameTable.running && (fading || moving)) this.redraw();
  }

  /** Oldest first, so that the newest is drawn on top. */
  private copyMarks(): CopyMark[] {
    const { copy: selected, processDetail } = useSelection.getState();
    if (selected) return [{ copy: selected, opacity: 1, ripple: null, labelled: true }];
    const animate = frameTable.running && !this.reducedMotion.matches;
    // After a jump in time all copies are equally new, and their trails would never fade.
    const trail = useLayout.getState().debugging && !frameTable.running ? 0 : TRAIL_COPIES;
    const latest = useMemory.getState().copies.slice(0, 1 + trail);
    const marks = latest.flatMap((copy, index): CopyMark[] => {
      if (processDetail && processDetail.process.pid !== copy.pid) return [];
      const age = frameTable.now - copy.seenAt;
      const ripple = animate && index === 0 && age < RIPPLE_MS ? age / RIPPLE_MS : null;
      // Once its frame has been reused, a mark would point at the wrong thing.
      const stillValid =
        frameTable.roleOf(copy.to) === 'private' && frameTable.roleOf(copy.from) !== 'free';
      if (index === 0 && stillValid) return [{ copy, opacity: 1, ripple, labelled: true }];
      if (age >= TRAIL_MS) return [];
      return [{ copy, opacity: 0.55 * (1 - age / TRAIL_MS), ripple, labelled: false }];
    });
    return marks.reverse();
  }
}

export const heatmap = new Heatmap();
