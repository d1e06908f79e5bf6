/** Which frame each cell of the grid shows. Cells are counted in reading order, as slots. */
export interface FrameOrder {
  /** How many slots hold a frame, and how many the grid has room for. */
  readonly length: number;
  readonly capacity: number;
  /** Whether neighbouring slots may hold frames that are far apart. */
  readonly packed: boolean;
  frameIn(slot: number): number;
  /** For a frame that is left out, the slot of the one before it. */
  slotOf(frame: number): number;
}

/** Enough for an idle xv6 and a few small programs, so that running one does not resize the cells. */
const MIN_CAPACITY = 512;

export function everyFrame(frameCount: number): FrameOrder {
  const same = (index: number): number => index;
  return { length: frameCount, capacity: frameCount, packed: false, frameIn: same, slotOf: same };
}

/** The frames that are not free, by address. The grid doubles when they outgrow it. */
export function framesInUse(roles: Uint8Array): FrameOrder {
  const frames = new Int32Array(roles.length);
  const slots = new Int32Array(roles.length);
  let length = 0;
  for (let frame = 0; frame < roles.length; frame++) {
    if (roles[frame] !== 0) frames[length++] = frame;
    slots[frame] = Math.max(0, length - 1);
  }
  return {
    length,
    capacity: Math.max(MIN_CAPACITY, 2 ** Math.ceil(Math.log2(length))),
    packed: true,
    frameIn: (slot) => frames[slot] ?? 0,
    slotOf: (frame) => slots[frame] ?? 0,
  };
}
