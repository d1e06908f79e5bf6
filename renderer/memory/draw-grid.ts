/** Draws the frames and their rulers. The origin is the corner of the viewport's box. */
import { FRAME_BYTES } from '../../electron/protocol/memory.ts';
import { formatHex } from '../ui/format.ts';
import { addressOf, type FrameField } from './frame-field.ts';
import type { Viewport } from './viewport.ts';

export interface Pen {
  context: CanvasRenderingContext2D;
  view: Viewport;
  /** The design tokens that the canvas uses. */
  ink: { text: string; faint: string; line: string; paper: string; codeFont: string; font: string };
}

/** Cell sizes from which the gaps between frames, and then their sharer counts, are drawn. */
const GAPS_FROM = 6;
const COUNTS_FROM = 16;

export function drawFrames(pen: Pen, bitmap: HTMLCanvasElement, field: FrameField): void {
  const { context, view, ink } = pen;
  const { cell, origin, columns } = view;
  context.imageSmoothingEnabled = false;
  context.drawImage(bitmap, origin.x, origin.y, columns * cell, view.rows * cell);
  if (cell < GAPS_FROM) return;

  const { firstColumn, endColumn, firstRow, endRow } = view.visible();
  context.fillStyle = ink.paper;
  for (let column = firstColumn; column <= endColumn; column++) {
    context.fillRect(Math.round(origin.x + column * cell), 0, 1, view.height);
  }
  for (let row = firstRow; row <= endRow; row++) {
    context.fillRect(0, Math.round(origin.y + row * cell), view.width, 1);
  }
  if (cell < COUNTS_FROM) return;

  context.font = `600 ${Math.min(13, Math.round(cell * 0.55))}px ${ink.codeFont}`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  context.lineJoin = 'round';
  context.lineWidth = 2.5;
  context.strokeStyle = ink.paper;
  context.fillStyle = ink.text;
  for (let row = firstRow; row < endRow; row++) {
    for (let frame = row * columns + firstColumn; frame < row * columns + endColumn; frame++) {
      const sharers = field.map.sharers[frame] ?? 0;
      if (sharers < 2) continue;
      const { x, y } = view.centreOf(frame);
      context.strokeText(String(sharers), x + 0.5, y + 1);
      context.fillText(String(sharers), x + 0.5, y + 1);
    }
  }
}

/** The least power of two of cells that spans `pixels`. */
function stepFor(pixels: number, cell: number): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2(pixels / cell)));
}

/** Each row's address down the side, and the offset within a row along the top. */
export function drawRulers({ context, view, ink }: Pen): void {
  const { cell, origin, columns } = view;
  const { firstColumn, endColumn, firstRow, endRow } = view.visible();
  const left = Math.max(0, origin.x);
  const top = Math.max(0, origin.y);
  context.font = `9.5px ${ink.codeFont}`;
  context.textBaseline = 'middle';

  context.textAlign = 'right';
  const rowStep = stepFor(26, cell);
  for (let row = Math.ceil(firstRow / rowStep) * rowStep; row < endRow; row += rowStep) {
    const y = Math.round(origin.y + row * cell);
    const middle = y + Math.max(4, cell / 2);
    if (middle < 0 || middle > view.height) continue;
    context.fillStyle = ink.line;
    if (y >= 0) context.fillRect(left - 4, y, 3, 1);
    context.fillStyle = ink.faint;
    context.fillText(addressOf(row * columns).toString(16), left - 6, middle);
  }

  context.textAlign = 'left';
  const step = stepFor(60, cell);
  for (let column = Math.ceil(firstColumn / step) * step; column < endColumn; column += step) {
    const x = Math.round(origin.x + column * cell);
    const label = `+${formatHex(column * FRAME_BYTES)}`;
    if (x < 0 || x + context.measureText(label).width > view.width) continue;
    context.fillStyle = ink.line;
    context.fillRect(x, top - 9, 1, 8);
    context.fillStyle = ink.faint;
    context.fillText(label, x + 3, top - 6);
  }
}
