import { COLOURINGS, type ColourMode, shadesOf } from './colourings.ts';
import { type FrameField, hasBit } from './frame-field.ts';
import { mix, type Palette, toPixels } from './palette.ts';
import type { Viewport } from './viewport.ts';

export interface Lighting {
  mode: ColourMode;
  palette: Palette;
  /** When either is given, only the frames that it picks keep their colour. */
  spotlight: number | null;
  processFrames: Uint8Array | null;
}

/** How far a frame that is not lit fades towards the colour of free memory. */
const DIMMING = 0.82;
/** Up to this many lit frames are few enough to be lost in the map, and are drawn larger. */
const FEW_FRAMES = 200;

/** Memory at one pixel a frame. The map and its magnifier scale it up. */
export class FrameBitmap {
  readonly canvas = document.createElement('canvas');
  /** The lit frames, when they are few. */
  fewLit: number[] = [];
  private image = new ImageData(1, 1);
  private lookup: {
    mode: ColourMode;
    palette: Palette;
    lit: Uint32Array;
    dim: Uint32Array;
  } | null = null;

  paint(field: FrameField, { columns, rows, order }: Viewport, lighting: Lighting): void {
    const { mode, palette, spotlight, processFrames } = lighting;
    if (this.image.width !== columns || this.image.height !== rows) {
      this.image = new ImageData(columns, rows);
      this.canvas.width = columns;
      this.canvas.height = rows;
    }
    if (this.lookup?.mode !== mode || this.lookup.palette !== palette) {
      const colours = COLOURINGS[mode].colours(palette);
      const dimmed = colours.map((colour) => mix(colour, palette.roles.free, DIMMING));
      this.lookup = { mode, palette, lit: toPixels(colours), dim: toPixels(dimmed) };
    }

    const { lit, dim } = this.lookup;
    const { first = 0, last = 255 } = COLOURINGS[mode].legend[spotlight ?? -1] ?? {};
    const choosy = spotlight !== null || processFrames !== null;
    const { alarmingFrom = Infinity } = COLOURINGS[mode];
    const shades = shadesOf(field, mode);
    const pixels = new Uint32Array(this.image.data.buffer);
    const litFrames: number[] = [];
    pixels.fill(0, order.length);
    for (let slot = 0; slot < order.length; slot++) {
      const frame = order.frameIn(slot);
      const shade = shades[frame] ?? 0;
      const on =
        shade >= first && shade <= last && (!processFrames || hasBit(processFrames, frame));
      pixels[slot] = (on ? lit : dim)[shade] ?? 0;
      if (on && (choosy || shade >= alarmingFrom) && litFrames.length <= FEW_FRAMES)
        litFrames.push(frame);
    }
    this.fewLit = litFrames.length <= FEW_FRAMES ? litFrames : [];
    this.canvas.getContext('2d')?.putImageData(this.image, 0, 0);
  }

  colourIn(slot: number): [red: number, green: number, blue: number] {
    const [red = 0, green = 0, blue = 0] = this.image.data.subarray(slot * 4, slot * 4 + 3);
    return [red, green, blue];
  }
}
