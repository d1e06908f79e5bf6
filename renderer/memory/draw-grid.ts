/** Draws the frames and their rulers. The origin is the corner of the viewport's box. */
import { FRAME_BYTES } from '../../electron/protocol/memory.ts';
import { direction } from '../core/index.ts';
import { formatCount, formatHex, hexDigits } from '../core/ui/index.ts';
import type { FrameBitmap } from './frame-bitmap.ts';
import type { Fold } from './frame-order.ts';
import { addressOf } from './frame-table.ts';
import { messages } from './messages.ts';
import type { Viewport } from './viewport.ts';

export interface Painter {
  context: CanvasRenderingContext2D;
  view: Viewport;
  /** The design tokens that the canvas uses. */
  style: {
    text: string;
    faint: string;
    line: string;
    background: string;
    /** The pattern of folded free frames. */
    hatching: CanvasPattern | string;
    codeFont: string;
    font: string;
  };
}

/** The least distance between the labels of the rulers. */
const ROW_LABEL_PITCH = 26;
const COLUMN_LABEL_PITCH = 60;

/** Cell sizes from which the gaps between frames, and then their sharer counts, are drawn. */
export const GAPS_FROM = 5;
const COUNTS_FROM = 13;
const HATCH_PITCH = 7;
const FOLD_LABEL_HEIGHT = 13;

/** Draws text in the language's direction. Addresses always stay left to right. */
export function drawText(context: Painter['context'], text: string, x: number, y: number): void {
  context.direction = direction;
  context.fillText(text, x, y);
  context.direction = 'ltr';
}

/** Lines in the background colour, between every so many columns and rows. */
function drawGaps({ context, view, style }: Painter, columnStep: number, rowStep: number): void {
  const { cell, origin } = view;
  const { firstColumn, endColumn, firstRow, endRow } = view.visible();
  const [left, top] = [Math.max(0, origin.x), Math.max(0, origin.y)];
  context.fillStyle = style.background;
  for (let column = firstColumn; column <= endColumn; column++) {
    if (column % columnStep === 0)
      context.fillRect(Math.round(origin.x + column * cell), top, 1, view.height);
  }
  for (let row = firstRow; row <= endRow; row++) {
    if (row % rowStep === 0)
      context.fillRect(left, Math.round(origin.y + row * cell), view.width, 1);
  }
}

/** The number that a frame shows close up, if any. */
export type CountOf = (frame: number) => number | null;

function drawCounts(
  { context, view, style }: Painter,
  bitmap: FrameBitmap,
  countOf: CountOf,
): void {
  const { columns, order } = view;
  const { firstColumn, endColumn, firstRow, endRow } = view.visible();
  context.font = `500 ${Math.min(13, Math.round(view.cell * 0.6))}px ${style.codeFont}`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  for (let row = firstRow; row < endRow; row++) {
    const end = Math.min(order.length, row * columns + endColumn);
    for (let slot = row * columns + firstColumn; slot < end; slot++) {
      const frame = order.frameIn(slot);
      const count = frame === null ? null : countOf(frame);
      if (frame === null || count === null) continue;
      const [red, green, blue] = bitmap.colourIn(slot);
      const bright = red * 0.3 + green * 0.6 + blue * 0.1 > 110;
      const { x, y } = view.centreOf(frame);
      context.fillStyle = bright ? '#000000a0' : '#ffffffb0';
      context.fillText(formatCount(count), x + 0.5, y + 1.5);
    }
  }
}

/** Diagonal stripes in the colour of free frames. */
export function hatchingFor(context: Painter['context'], colour: string): CanvasPattern | string {
  const tile = new OffscreenCanvas(HATCH_PITCH, HATCH_PITCH);
  const pen = tile.getContext('2d');
  if (!pen) return colour;
  pen.fillStyle = colour;
  for (let x = 0; x < HATCH_PITCH; x++)
    for (let y = 0; y < HATCH_PITCH; y++) if ((x + y) % HATCH_PITCH > 1) pen.fillRect(x, y, 1, 1);
  return context.createPattern(tile, 'repeat') ?? colour;
}

/** A fold is the end of one row, whole rows, and the start of another. Its size is written on it. */
function drawFold({ context, view, style }: Painter, { slot, slots, frames }: Fold): void {
  const { cell, columns, origin } = view;
  const end = slot + slots;
  const firstWhole = Math.min(end, Math.ceil(slot / columns) * columns);
  const endWhole = Math.max(firstWhole, end - (end % columns));
  const boxOf = (from: number, to: number): DOMRect =>
    new DOMRect(
      Math.round(origin.x + (from % columns) * cell),
      Math.round(origin.y + Math.floor(from / columns) * cell),
      Math.min(columns, to - from) * cell,
      Math.ceil((to - from) / columns) * cell,
    );
  const boxes = [boxOf(slot, firstWhole), boxOf(firstWhole, endWhole), boxOf(endWhole, end)];
  context.fillStyle = style.hatching;
  for (const { x, y, width, height } of boxes) {
    context.clearRect(x + 1, y + 1, width, height);
    context.fillRect(x + 1, y + 1, width, height);
  }

  const box = boxes.reduce((a, b) => (b.width * b.height > a.width * a.height ? b : a));
  if (box.height < FOLD_LABEL_HEIGHT) return;
  const label = messages.folded(frames);
  context.font = `500 11.5px ${style.font}`;
  const width = context.measureText(label).width + 16;
  if (width > box.width) return;
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2 + 1];
  const height = Math.min(20, box.height - 2);
  context.fillStyle = style.background;
  context.beginPath();
  context.roundRect(x - width / 2, y - height / 2, width, height, height / 2);
  context.fill();
  context.fillStyle = style.faint;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  drawText(context, label, x, y + 0.5);
}

export function drawFrames(painter: Painter, bitmap: FrameBitmap, countOf: CountOf): void {
  const { context, view } = painter;
  const { cell, origin } = view;
  context.imageSmoothingEnabled = false;
  context.drawImage(bitmap.canvas, origin.x, origin.y, view.columns * cell, view.rows * cell);
  if (cell >= GAPS_FROM) drawGaps(painter, 1, 1);
  else if (view.order.folds.length === 0) {
    // Faint enough that the frames beneath keep their colour.
    context.globalAlpha = 0.14;
    drawGaps(painter, stepFor(COLUMN_LABEL_PITCH, cell), stepFor(ROW_LABEL_PITCH, cell));
    context.globalAlpha = 1;
  }
  for (const fold of view.order.folds) drawFold(painter, fold);
  if (cell >= COUNTS_FROM) drawCounts(painter, bitmap, countOf);
}

/** The least power of two of cells that spans `pixels`. */
function stepFor(pixels: number, cell: number): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2(pixels / cell)));
}

/** Each row's address down the side, and the offset within a row along the top. */
export function drawRulers({ context, view, style }: Painter): void {
  const { cell, origin, columns, order } = view;
  const { firstColumn, endColumn, firstRow, endRow } = view.visible();
  const left = Math.max(0, origin.x);
  const top = Math.max(0, origin.y);
  context.font = `9.5px ${style.codeFont}`;
  context.textBaseline = 'middle';

  context.textAlign = 'right';
  const rowStep = stepFor(ROW_LABEL_PITCH, cell);
  for (let row = Math.ceil(firstRow / rowStep) * rowStep; row < endRow; row += rowStep) {
    const y = Math.round(origin.y + row * cell);
    const middle = y + Math.max(4, cell / 2);
    const frame = order.frameIn(row * columns);
    if (middle < 0 || middle > view.height || frame === null) continue;
    context.fillStyle = style.line;
    if (y >= 0) context.fillRect(left - 3, y, 3, 1);
    context.fillStyle = style.faint;
    context.fillText(hexDigits(addressOf(frame)), left - 5, middle);
  }

  context.textAlign = 'left';
  if (order.folds.length > 0) {
    context.fillStyle = style.faint;
    context.font = `10.5px ${style.font}`;
    drawText(context, messages.foldedCaption, left, top - 7);
    return;
  }
  const step = stepFor(COLUMN_LABEL_PITCH, cell);
  for (let column = Math.ceil(firstColumn / step) * step; column < endColumn; column += step) {
    const x = Math.round(origin.x + column * cell);
    const label = `+${formatHex(column * FRAME_BYTES)}`;
    if (x < 0 || x + context.measureText(label).width > view.width) continue;
    context.fillStyle = style.line;
    context.fillRect(x, top - 9, 1, 8);
    context.fillStyle = style.faint;
    context.fillText(label, x + 3, top - 6);
  }
}
