import { useLayout } from '../core/layout.ts';
import { token, useTheme } from '../core/theme.ts';
import { useMachine } from '../machine/store.ts';
import { HEAT_MS } from './colourings.ts';
import { drawFrames, drawRulers, GAPS_FROM, type Pen } from './draw-grid.ts';
import { type CopyMark, drawCopy, drawMagnified, drawSelection } from './draw-marks.ts';
import { FrameBitmap } from './frame-bitmap.ts';
import { everyFrame, framesInUse } from './frame-order.ts';
import { messages } from './messages.ts';
import { PALETTES } from './palette.ts';
import { field, useCounters, useMemory, useSelection } from './store.ts';
import { type Point, Viewport } from './viewport.ts';

/** Room around the grid, for the rulers and for marks on frames at its edge. */
const MARGIN = { left: 57, top: 15, right: 8, bottom: 9 };
const RIPPLE_MS = 900;
/** The newest copy stays marked; this many before it fade over `TRAIL_MS`. */
const TRAIL_COPIES = 4;
const TRAIL_MS = 4000;
/** The cell size that shows a frame among its neighbours, with their sharer counts. */
const CLOSE_UP_CELL = 18;

function readInk(): Pen['ink'] {
  return {
    text: token('text'),
    faint: token('text-faint'),
    line: token('line-strong'),
    paper: token('surface'),
    font: token('font-ui'),
    codeFont: token('font-code'),
  };
}

function sharersOf(frame: number): number | null {
  const sharers = field.map.sharers[frame] ?? 0;
  return sharers > 1 ? sharers : null;
}

function counterOf(frame: number): number | null {
  return field.counters?.verdicts[frame] ? (field.counters.counters[frame] ?? 0) : null;
}

/** Draws the stores on a canvas: at most once a display frame, and only while something changes. */
class Heatmap {
  readonly view = new Viewport();
  readonly bitmap = new FrameBitmap();
  private pen: Pen | null = null;
  private size = { width: 0, height: 0 };
  private laidOutFor = '';
  private bitmapStale = true;
  private pendingFrame = 0;
  private readonly reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');

  /** Returns the function that lets go of the canvas. */
  attach(canvas: HTMLCanvasElement): () => void {
    const context = canvas.getContext('2d');
    if (!context) throw new Error(messages.noCanvas);
    const pen = { context, view: this.view, ink: readInk() };
    this.pen = pen;
    this.laidOutFor = '';
    this.bitmapStale = true;
    const repaint = (): void => {
      this.bitmapStale = true;
      this.redraw();
    };
    const observer = new ResizeObserver(() => {
      this.size = { width: canvas.clientWidth, height: canvas.clientHeight };
      this.draw();
    });
    observer.observe(canvas);
    const subscriptions = [
      useMemory.subscribe(repaint),
      useSelection.subscribe(repaint),
      useMachine.subscribe(repaint),
      useCounters.subscribe(repaint),
      useTheme.subscribe(() => {
        pen.ink = readInk();
        repaint();
      }),
    ];
    return () => {
      observer.disconnect();
      for (const unsubscribe of subscriptions) unsubscribe();
      this.pen = null;
    };
  }

  /** From the canvas's corner to the viewport's. */
  pointAt(event: { offsetX: number; offsetY: number }): Point {
    return { x: event.offsetX - MARGIN.left, y: event.offsetY - MARGIN.top };
  }

  /** Without an anchor, zooms on the chosen frame if it is in sight, or else on the centre. */
  zoomBy(factor: number, anchor?: Point): void {
    const { view } = this;
    const { frame } = useSelection.getState();
    const chosen = frame === null ? null : view.centreOf(frame);
    const centre = { x: view.width / 2, y: view.height / 2 };
    view.zoomBy(factor, anchor ?? (chosen && view.contains(chosen) ? chosen : centre));
    this.redraw();
  }

  zoomTo(frame: number): void {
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
    this.view.reveal(frame);
    this.redraw();
  }

  private redraw(): void {
    this.pendingFrame ||= requestAnimationFrame(() => {
      this.pendingFrame = 0;
      this.draw();
    });
  }

  /** False when there is no room, or nothing to show. */
  private layOut(canvas: HTMLCanvasElement): boolean {
    const width = this.size.width - MARGIN.left - MARGIN.right;
    const height = this.size.height - MARGIN.top - MARGIN.bottom;
    if (width <= 0 || height <= 0 || field.frameCount === 0) return false;
    if (this.bitmapStale) {
      const { hideFree } = useSelection.getState();
      this.view.order = hideFree ? framesInUse(field.map.roles) : everyFrame(field.frameCount);
    }
    const wanted = [width, height, this.view.order.capacity, devicePixelRatio].join();
    if (wanted === this.laidOutFor) return true;
    this.laidOutFor = wanted;
    canvas.width = Math.round(this.size.width * devicePixelRatio);
    canvas.height = Math.round(this.size.height * devicePixelRatio);
    this.view.resize(width, height, devicePixelRatio);
    this.bitmapStale = true;
    return true;
  }

  private draw(): void {
    const { pen, view, bitmap } = this;
    if (!pen || !this.layOut(pen.context.canvas)) return;
    const { context } = pen;
    const { mode, spotlight, frame, processDetail } = useSelection.getState();
    if (this.bitmapStale) {
      const palette = PALETTES[useTheme.getState().theme];
      const processFrames = processDetail?.frames ?? null;
      bitmap.paint(field, view, { mode, palette, spotlight, processFrames });
    }

    context.reset();
    context.scale(devicePixelRatio, devicePixelRatio);
    // Whole device pixels, or the cells blur at fractional display scales.
    const snap = (length: number): number =>
      Math.round(length * devicePixelRatio) / devicePixelRatio;
    context.translate(snap(MARGIN.left), snap(MARGIN.top));
    drawRulers(pen);
    const clipTo = (bleed: number): void => {
      context.beginPath();
      context.rect(-bleed, -bleed, view.width + 2 * bleed, view.height + 2 * bleed);
      context.clip();
    };
    clipTo(MARGIN.right);
    context.save();
    clipTo(0);
    drawFrames(pen, bitmap, mode === 'counters' ? counterOf : sharersOf);
    context.restore();
    if (view.cell < GAPS_FROM) drawMagnified(pen, bitmap);
    const marks = this.copyMarks().filter(
      ({ copy }) => view.shows(copy.from) && view.shows(copy.to),
    );
    for (const mark of marks) drawCopy(pen, mark);
    if (frame !== null && view.shows(frame)) drawSelection(pen, frame);

    const fading = mode === 'writes' && field.now - field.lastWriteAt < HEAT_MS;
    const moving = marks.some((mark) => mark.ripple !== null || !mark.labelled);
    this.bitmapStale = fading;
    if (field.running && (fading || moving)) this.redraw();
  }

  /** Oldest first, so that the newest is drawn on top. */
  private copyMarks(): CopyMark[] {
    const { copy: chosen, processDetail } = useSelection.getState();
    if (chosen) return [{ copy: chosen, opacity: 1, ripple: null, labelled: true }];
    const animate = field.running && !this.reducedMotion.matches;
    // After a jump in time all copies are equally new, and their trails would never fade.
    const trail = useLayout.getState().debugging && !field.running ? 0 : TRAIL_COPIES;
    const latest = useMemory.getState().copies.slice(0, 1 + trail);
    const marks = latest.flatMap((copy, index): CopyMark[] => {
      if (processDetail && processDetail.process.pid !== copy.pid) return [];
      const age = field.now - copy.seenAt;
      const ripple = animate && index === 0 && age < RIPPLE_MS ? age / RIPPLE_MS : null;
      // Once its frame has gone to other uses, a mark would point at the wrong thing.
      const stands = field.roleOf(copy.to) === 'private' && field.roleOf(copy.from) !== 'free';
      if (index === 0 && stands) return [{ copy, opacity: 1, ripple, labelled: true }];
      if (age >= TRAIL_MS) return [];
      return [{ copy, opacity: 0.55 * (1 - age / TRAIL_MS), ripple, labelled: false }];
    });
    return marks.reverse();
  }
}

export const heatmap = new Heatmap();
