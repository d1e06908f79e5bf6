/** Moving about the map, from its keys and from the other panels. */
import { showPanel } from '../shell/layout-store.ts';
import { shadesOf } from './colourings.ts';
import { heatmap } from './heatmap.ts';
import { field, NO_SELECTION, selectFrame, useSelection } from './store.ts';

export const ZOOM_STEP = 2;
const PAGE_ROWS = 16;

/** Chooses a frame, brings it into sight and opens its details. */
export function showFrame(frame: number): void {
  selectFrame(frame);
  heatmap.reveal(frame);
  showPanel('frame');
}

/** The nearest frame in that direction whose colour differs, or the end of memory. */
function nextBoundary(from: number, step: 1 | -1): number {
  const shades = shadesOf(field, useSelection.getState().mode);
  let frame = from;
  while (shades[frame + step] !== undefined && shades[frame] === shades[from]) frame += step;
  return frame;
}

/** Returns whether the key means something in the map. */
export function handleMapKey({ key, code }: { key: string; code: string }): boolean {
  const { columns } = heatmap.view;
  const chosen = useSelection.getState().frame;
  const { firstRow, firstColumn } = heatmap.view.visible();
  const at = chosen ?? firstRow * columns + firstColumn;
  const move = (step: number) => (): void => {
    const target = chosen === null ? at : at + step;
    showFrame(target >= 0 && target < field.frameCount ? target : at);
  };
  const actions: Record<string, () => void> = {
    ArrowLeft: move(-1),
    ArrowRight: move(1),
    ArrowUp: move(-columns),
    ArrowDown: move(columns),
    PageUp: move(-columns * Math.min(PAGE_ROWS, Math.floor(at / columns))),
    PageDown: move(
      columns * Math.min(PAGE_ROWS, Math.floor((field.frameCount - 1 - at) / columns)),
    ),
    Home: () => showFrame(0),
    End: () => showFrame(field.frameCount - 1),
    '[': () => showFrame(nextBoundary(at, -1)),
    ']': () => showFrame(nextBoundary(at, 1)),
    '+': () => heatmap.zoomBy(ZOOM_STEP),
    '=': () => heatmap.zoomBy(ZOOM_STEP),
    '-': () => heatmap.zoomBy(1 / ZOOM_STEP),
    '0': () => heatmap.fit(),
    Enter: () => {
      showFrame(at);
      heatmap.zoomTo(at);
    },
    Escape: () => useSelection.setState(NO_SELECTION),
  };
  // On a Persian layout these keys type other characters.
  const byPlace: Record<string, string> = { BracketLeft: '[', BracketRight: ']', Digit0: '0' };
  const action = actions[key] ?? actions[byPlace[code] ?? ''];
  action?.();
  return action !== undefined;
}
