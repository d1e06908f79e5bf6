import { everyFrame, type FrameOrder } from './frame-order.ts';

export interface Point {
  x: number;
  y: number;
}

/** Powers of two, so that a row starts at a round address. Earlier ones win a tie. */
const COLUMN_CHOICES = [256, 128, 512, 64, 32, 16];
const MAX_CELL = 40;
/** Cells of whole device pixels are crisp, which is worth leaving this much of the room unused. */
const SNAP_LOSS = 0.1;

function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(max, value));
}

/** Where frames are on the screen: a grid in reading order, zoomed and panned inside a box. */
export class Viewport {
  width = 0;
  height = 0;
  columns = 256;
  /** The side of a cell, and the grid's corner, in CSS pixels. */
  cell = 1;
  origin: Point = { x: 0, y: 0 };
  order: FrameOrder = everyFrame(0);
  private fittedCell = 1;

  get rows(): number {
    return Math.ceil(this.order.length / this.columns);
  }

  get zoomed(): boolean {
    return this.cell > this.fittedCell;
  }

  /** A zoomed view keeps its cell size and the frame at its centre. */
  resize(width: number, height: number, pixelRatio: number, order = this.order): void {
    const centre = { x: this.width / 2, y: this.height / 2 };
    const wasZoomed = this.zoomed;
    const anchor = this.frameAt(centre);
    this.width = width;
    this.height = height;
    this.order = order;

    const cellWith = (columns: number): number =>
      Math.min(width / columns, height / Math.ceil(order.length / columns), MAX_CELL);
    this.columns =
      order.columns ?? COLUMN_CHOICES.reduce((a, b) => (cellWith(b) > cellWith(a) ? b : a));
    const exact = cellWith(this.columns);
    const snapped = Math.floor(exact * pixelRatio) / pixelRatio;
    this.fittedCell = snapped >= exact * (1 - SNAP_LOSS) ? snapped : exact;
    if (!wasZoomed) return this.fit();
    this.cell = Math.max(this.cell, this.fittedCell);
    if (anchor === null) this.panBy(0, 0);
    else this.centreOn(anchor);
  }

  fit(): void {
    this.cell = this.fittedCell;
    this.panBy(0, 0);
  }

  /** The grid never leaves the box, and is centred along a side that it does not fill. */
  panBy(dx: number, dy: number): void {
    const position = (wanted: number, spare: number): number =>
      spare >= 0 ? Math.floor(spare / 2) : clamp(wanted, spare, 0);
    this.origin = {
      x: position(this.origin.x + dx, this.width - this.columns * this.cell),
      y: position(this.origin.y + dy, this.height - this.rows * this.cell),
    };
  }

  /** What is under `anchor` stays there. */
  zoomBy(factor: number, anchor: Point): void {
    const cell = clamp(this.cell * factor, this.fittedCell, MAX_CELL);
    const growth = cell / this.cell - 1;
    this.cell = cell;
    this.panBy((this.origin.x - anchor.x) * growth, (this.origin.y - anchor.y) * growth);
  }

  shows(frame: number): boolean {
    return this.order.frameIn(this.order.slotOf(frame)) === frame;
  }

  centreOf(frame: number): Point {
    const slot = this.order.slotOf(frame);
    return {
      x: this.origin.x + ((slot % this.columns) + 0.5) * this.cell,
      y: this.origin.y + (Math.floor(slot / this.columns) + 0.5) * this.cell,
    };
  }

  contains({ x, y }: Point): boolean {
    return x >= 0 && x < this.width && y >= 0 && y < this.height;
  }

  frameAt(point: Point): number | null {
    const column = Math.floor((point.x - this.origin.x) / this.cell);
    const slot = Math.floor((point.y - this.origin.y) / this.cell) * this.columns + column;
    const onGrid = column >= 0 && column < this.columns && slot >= 0 && slot < this.order.length;
    return onGrid && this.contains(point) ? this.order.frameIn(slot) : null;
  }

  centreOn(frame: number): void {
    const { x, y } = this.centreOf(frame);
    this.panBy(this.width / 2 - x, this.height / 2 - y);
  }

  /** Pans no further than it takes to show the frame and its neighbours. */
  reveal(frame: number): void {
    const { x, y } = this.centreOf(frame);
    const margin = this.cell * 1.5;
    this.panBy(
      clamp(x, margin, this.width - margin) - x,
      clamp(y, margin, this.height - margin) - y,
    );
  }

  /** The visible columns and rows: from the first, up to but not including the end. */
  visible(): { firstColumn: number; endColumn: number; firstRow: number; endRow: number } {
    const { cell, origin } = this;
    return {
      firstColumn: Math.max(0, Math.floor(-origin.x / cell)),
      endColumn: Math.min(this.columns, Math.ceil((this.width - origin.x) / cell)),
      firstRow: Math.max(0, Math.floor(-origin.y / cell)),
      endRow: Math.min(this.rows, Math.ceil((this.height - origin.y) / cell)),
    };
  }
}
