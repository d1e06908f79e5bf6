/** One byte for each frame: its index in `FRAME_ROLES`, and how many processes map it (to 255). */
export interface FrameMap {
  readonly roles: Uint8Array;
  readonly sharers: Uint8Array;
}

// A change is a run of frames that became alike:
//   | first frame: u32 | length: u16 | role: u8 | sharers: u8 |
const RUN_BYTES = 8;
const MAX_RUN = 0xffff;

export function emptyFrameMap(frameCount: number): FrameMap {
  return { roles: new Uint8Array(frameCount), sharers: new Uint8Array(frameCount) };
}

export function encodeFrameChanges(before: FrameMap, after: FrameMap): Uint8Array {
  const { roles, sharers } = after;
  const runs: [first: number, length: number][] = [];
  for (let frame = 0; frame < roles.length; frame++) {
    if (roles[frame] === before.roles[frame] && sharers[frame] === before.sharers[frame]) continue;
    const first = frame;
    while (
      frame + 1 - first < MAX_RUN &&
      roles[frame + 1] === roles[first] &&
      sharers[frame + 1] === sharers[first]
    ) {
      frame++;
    }
    runs.push([first, frame + 1 - first]);
  }

  const view = new DataView(new ArrayBuffer(runs.length * RUN_BYTES));
  runs.forEach(([first, length], index) => {
    const offset = index * RUN_BYTES;
    view.setUint32(offset, first, true);
    view.setUint16(offset + 4, length, true);
    view.setUint8(offset + 6, roles[first] ?? 0);
    view.setUint8(offset + 7, sharers[first] ?? 0);
  });
  return new Uint8Array(view.buffer);
}

export function applyFrameChanges(map: FrameMap, changes: Uint8Array): void {
  const view = new DataView(changes.buffer, changes.byteOffset, changes.byteLength);
  for (let offset = 0; offset + RUN_BYTES <= changes.length; offset += RUN_BYTES) {
    const first = view.getUint32(offset, true);
    const end = first + view.getUint16(offset + 4, true);
    map.roles.fill(view.getUint8(offset + 6), first, end);
    map.sharers.fill(view.getUint8(offset + 7), first, end);
  }
}
