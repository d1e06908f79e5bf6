/** Draws what points at single frames, large enough to be seen when a frame is two pixels. */
import type { FrameCopy } from '../../electron/protocol/memory.ts';
import { drawText, type Painter } from './draw-grid.ts';
import type { FrameBitmap } from './frame-bitmap.ts';
import { messages } from './messages.ts';
import type { Point } from './viewport.ts';

/** Strokes the path twice, so that it stands out on any colour. */
function strokeOutlined({ context, style }: Painter, width: number, dashes: number[] = []): void {
  context.lineJoin = 'round';
  context.strokeStyle = style.background;
  context.lineWidth = width + 2;
  context.stroke();
  context.setLineDash(dashes);
  context.strokeStyle = style.text;
  context.lineWidth = width;
  context.stroke();
  context.setLineDash([]);
}

export function drawSelection(painter: Painter, frame: number): void {
  const { x, y } = painter.view.centreOf(frame);
  const side = Math.max(9, painter.view.cell + 2);
  painter.context.beginPath();
  painter.context.rect(x - side / 2, y - side / 2, side, side);
  strokeOutlined(painter, 2);
}

/** Draws the few highlighted frames at a size that can be seen, each in its own colour. */
export function drawMagnified({ context, view, style }: Painter, bitmap: FrameBitmap): void {
  const square = (frame: number, side: number): void => {
    const { x, y } = view.centreOf(frame);
    context.fillRect(Math.round(x - side / 2), Math.round(y - side / 2), side, side);
  };
  context.fillStyle = style.text;
  for (const frame of bitmap.magnified) square(frame, 9);
  for (const frame of bitmap.magnified) {
    context.fillStyle = `rgb(${bitmap.colourIn(view.order.slotOf(frame)).join(' ')})`;
    square(frame, 7);
  }
}

function drawLabel({ context, view, style }: Painter, text: string, at: Point, dy: number): void {
  if (!view.contains(at)) return;
  context.font = `600 11px ${style.font}`;
  const width = context.measureText(text).width + 12;
  const x = Math.max(2, Math.min(view.width - width - 2, at.x - width / 2));
  const y = at.y + dy;
  context.beginPath();
  context.roundRect(x, y - 9, width, 18, 4);
  context.fillStyle = style.text;
  context.fill();
  context.fillStyle = style.background;
  context.textAlign = 'left';
  context.textBaseline = 'middle';
  drawText(context, text, x + 6, y + 0.5);
}

function towards(from: Point, to: Point, distance: number): Point {
  const fraction = distance / (Math.hypot(to.x - from.x, to.y - from.y) || 1);
  return { x: from.x + (to.x - from.x) * fraction, y: from.y + (to.y - from.y) * fraction };
}

function drawArrow(painter: Painter, from: Point, to: Point, clearance: number): void {
  const { context, view } = painter;
  // The arrow curves towards the middle of the box, where there is room.
  const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
  const across = { x: (from.y - to.y) / 5, y: (to.x - from.x) / 5 };
  const inwards = across.x * (view.width / 2 - middle.x) + across.y * (view.height / 2 - middle.y);
  const side = inwards < 0 ? -1 : 1;
  const bend = { x: middle.x + across.x * side, y: middle.y + across.y * side };
  const start = towards(from, bend, clearance);
  const tip = towards(to, bend, clearance);
  const heading = Math.atan2(to.y - bend.y, to.x - bend.x);

  context.beginPath();
  context.moveTo(start.x, start.y);
  context.quadraticCurveTo(bend.x, bend.y, tip.x, tip.y);
  for (const barb of [heading - 0.45, heading + 0.45]) {
    context.moveTo(tip.x - 8 * Math.cos(barb), tip.y - 8 * Math.sin(barb));
    context.lineTo(tip.x, tip.y);
  }
  strokeOutlined(painter, 1.5);
}

export interface CopyMark {
  copy: FrameCopy;
  opacity: number;
  /** From 0 to 1 while a ripple spreads from a new copy; otherwise null. */
  ripple: number | null;
  labelled: boolean;
}

/** A dashed ring on the original, a solid one on the copy, and an arrow between. */
export function drawCopy(painter: Painter, { copy, opacity, ripple, labelled }: CopyMark): void {
  const { context, view } = painter;
  const from = view.centreOf(copy.from);
  const to = view.centreOf(copy.to);
  if (!view.contains(from) && !view.contains(to)) return;
  const radius = Math.max(6, view.cell * 0.75);
  const ring = (centre: Point, size: number, width: number, dashes?: number[]): void => {
    context.beginPath();
    context.arc(centre.x, centre.y, size, 0, 2 * Math.PI);
    strokeOutlined(painter, width, dashes);
  };

  context.globalAlpha = opacity;
  if (Math.hypot(to.x - from.x, to.y - from.y) > radius * 2 + 12)
    drawArrow(painter, from, to, radius + 3);
  ring(from, radius, 1.5, [3, 2.5]);
  ring(to, radius, 2);
  if (labelled) {
    // Labels point away from each other and stay in the box; on the same side, they stack.
    const reach = radius + 14;
    const sideFor = (at: Point, wanted: number): number =>
      at.y < reach + 10 ? 1 : at.y > view.height - reach - 10 ? -1 : wanted;
    const toSide = sideFor(to, to.y <= from.y ? -1 : 1);
    const fromSide = sideFor(from, -toSide);
    const gap = to.y + toSide * reach - (from.y + fromSide * reach);
    const crowded = Math.abs(gap) < 20 && Math.abs(to.x - from.x) < 120;
    drawLabel(
      painter,
      messages.original,
      from,
      fromSide * reach + (crowded ? gap + fromSide * 21 : 0),
    );
    drawLabel(painter, messages.copyFor(copy.pid), to, toSide * reach);
  }
  if (ripple !== null) {
    context.globalAlpha = 1 - ripple;
    ring(to, radius + 44 * Math.sqrt(ripple), 2);
  }
  context.globalAlpha = 1;
}
