/** Which frame each cell of the grid shows. Cells are counted in reading order, as slots. */
export interface FrameOrder {
  readonly length: number;
  /** A folded order is made for one width. Otherwise the viewport chooses. */
  readonly columns?: number;
  /** In order of address. */
  readonly folds: readonly Fold[];
  /** Null inside a fold. */
  frameIn(slot: number): number | null;
  /** For a frame inside a fold, the fold's first slot. */
  slotOf(frame: number): number;
}

/** A run of free frames that takes fewer slots than it has frames. */
export interface Fold {
  slot: number;
  slots: number;
  frames: number;
}

export interface Grid {
  columns: number;
  rows: number;
}

/** Frames are shown or folded in aligned blocks, so that one allocation seldom moves the others. */
const BLOCK = 16;
/** Multiples of `BLOCK`, from the largest cells to the smallest. */
const FOLDED_COLUMNS = [16, 32, 48, 64, 96, 128, 192];
const MAX_FOLDED_CELL = 28;
/** With smaller cells than this, folding shows no more than the whole map does. */
const MIN_FOLDED_CELL = 2.5;
/** The rows that the longest fold needs for its label, in pixels. */
const LABEL_HEIGHT = 18;

export function everyFrame(frameCount: number): FrameOrder {
  const same = (index: number): number => index;
  return { length: frameCount, folds: [], frameIn: same, slotOf: same };
}

/** Consecutive blocks, which all hold something to show or are all empty. */
export interface Run {
  frame: number;
  frames: number;
  isEmpty: boolean;
}

/** A frame is worth showing if its shade is not 0, or if it is `pinned`. */
export function runsOf(shades: Uint8Array, pinned: readonly number[]): Run[] {
  const pinnedBlocks = new Set(pinned.map((frame) => frame - (frame % BLOCK)));
  const runs: Run[] = [];
  for (let frame = 0; frame < shades.length; frame += BLOCK) {
    const block = shades.subarray(frame, frame + BLOCK);
    const isEmpty = !pinnedBlocks.has(frame) && !block.some(Boolean);
    const last = runs.at(-1);
    if (last?.isEmpty === isEmpty) last.frames += block.length;
    else runs.push({ frame, frames: block.length, isEmpty });
  }
  return runs;
}

function leastSlots({ frames, isEmpty }: Run): number {
  return isEmpty ? Math.min(frames, BLOCK) : frames;
}

export function slotsNeeded(runs: readonly Run[]): number {
  return runs.reduce((sum, run) => sum + leastSlots(run), 0);
}

/** The grid with the largest cells that has room for `slots`. Null if the whole map is as good. */
export function gridFor(
  slots: number,
  frameCount: number,
  box: { width: number; height: number },
): Grid | null {
  for (const columns of FOLDED_COLUMNS) {
    const cell = box.width / columns;
    const rows = Math.floor(box.height / cell);
    if (cell < MIN_FOLDED_CELL || columns * rows >= frameCount) return null;
    const room = columns * (rows - Math.ceil(LABEL_HEIGHT / cell));
    if (cell <= MAX_FOLDED_CELL && room >= slots) return { columns, rows };
  }
  return null;
}

/**
 * Fills a grid with all memory, by address. The longest empty runs take the spare slots, so the
 * first and the last frames of RAM keep their cells while memory is allocated between them.
 */
export function folded(runs: readonly Run[], { columns, rows }: Grid): FrameOrder {
  const length = columns * rows;
  const parts = runs.map((run) => ({ ...run, slots: leastSlots(run) }));
  let spare = length - slotsNeeded(runs);
  for (const part of parts.toSorted((a, b) => b.frames - a.frames)) {
    const more = Math.min(spare, part.frames - part.slots);
    part.slots += more;
    spare -= more;
  }

  const frameOfSlot = new Int32Array(length).fill(-1);
  const slotOfFrame = new Int32Array(runs.reduce((sum, run) => sum + run.frames, 0));
  const folds: Fold[] = [];
  let slot = 0;
  for (const { frame, frames, slots } of parts) {
    if (slots < frames) {
      folds.push({ slot, slots, frames });
      slotOfFrame.fill(slot, frame, frame + frames);
    } else {
      for (let index = 0; index < frames; index++) {
        frameOfSlot[slot + index] = frame + index;
        slotOfFrame[frame + index] = slot + index;
      }
    }
    slot += slots;
  }
  return {
    length,
    columns,
    folds,
    frameIn(at) {
      const frame = frameOfSlot[at] ?? -1;
      return frame < 0 ? null : frame;
    },
    slotOf: (frame) => slotOfFrame[frame] ?? 0,
  };
}
