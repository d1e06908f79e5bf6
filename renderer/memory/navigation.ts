/** Navigation in the map, from its keys and from the other panels. */
import { flushSync } from 'react-dom';
import { focusPanel, isInFront, showPanel, useLayout } from '../core/index.ts';
import { actionForKey } from '../core/ui/index.ts';
import { shadesOf } from './colour-modes.ts';
import { heatmap } from './heatmap.ts';
import { frameTable, NO_SELECTION, type SeenCopy, selectFrame, useSelection } from './store.ts';

export const ZOOM_STEP = 2;
const PAGE_ROWS = 16;

/** Selects a frame and scrolls the map to it. */
export function revealFrame(frame: number, copy?: SeenCopy): void {
  selectFrame(frame, copy);
  heatmap.reveal(frame);
}

/** Also brings the map and the frame's details to the front. */
export function showFrame(frame: number): void {
  revealFrame(frame);
  showPanel('memory');
  if (!isInFront('story')) showPanel('frame');
}

/** The nearest slot in that direction whose colour differs, or the last one. */
function nextBoundary(from: number, step: 1 | -1): number {
  const { order } = heatmap.view;
  const shades = shadesOf(frameTable, useSelection.getState().mode);
  const shadeIn = (slot: number): number | undefined => shades[order.frameIn(slot) ?? -1];
  const like = (slot: number): boolean => shadeIn(slot) === shadeIn(from);
  let slot = from;
  while (slot + step >= 0 && slot + step < order.length && like(slot)) slot += step;
  return slot;
}

/** Returns whether the key means something in the map. */
export function handleMapKey(press: { key: string; code: string }): boolean {
  const { columns, order } = heatmap.view;
  const selected = useSelection.getState().frame;
  const { firstRow, firstColumn } = heatmap.view.visible();
  const at = selected === null ? firstRow * columns + firstColumn : order.slotOf(selected);
  /** A fold is stepped over. */
  const goTo = (slot: number, step = Math.sign(slot - at) || 1): void => {
    if (slot < 0 || slot >= order.length) return;
    const frame = order.frameIn(slot);
    if (frame === null) goTo(slot + step, step);
    else showFrame(frame);
  };
  const move = (step: number) => (): void =>
    selected === null ? goTo(at) : goTo(at + step, step || 1);
  const actions: Record<string, () => void> = {
    ArrowLeft: move(-1),
    ArrowRight: move(1),
    ArrowUp: move(-columns),
    ArrowDown: move(columns),
    PageUp: move(-columns * Math.min(PAGE_ROWS, Math.floor(at / columns))),
    PageDown: move(columns * Math.min(PAGE_ROWS, Math.floor((order.length - 1 - at) / columns))),
    Home: () => showFrame(0),
    End: () => showFrame(frameTable.frameCount - 1),
    '[': () => goTo(nextBoundary(at, -1)),
    ']': () => goTo(nextBoundary(at, 1)),
    '+': () => heatmap.zoomBy(ZOOM_STEP),
    '=': () => heatmap.zoomBy(ZOOM_STEP),
    '-': () => heatmap.zoomBy(1 / ZOOM_STEP),
    '0': () => heatmap.fit(),
    Enter: () => {
      goTo(at);
      heatmap.zoomTo(useSelection.getState().frame ?? 0);
    },
    Escape: () => useSelection.setState(NO_SELECTION),
  };
  const action = actionForKey(actions, press);
  action?.();
  return action !== undefined;
}

export function toggleEnlarged(): void {
  flushSync(() => useLayout.setState(({ enlarged }) => ({ enlarged: !enlarged })));
  focusPanel('memory');
}
