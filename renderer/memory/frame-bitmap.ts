import { COLOUR_MODES, type ColourMode } from './colour-modes.ts';
import { hasBit } from './frame-table.ts';
import { mix, type Palette, toPixels } from './palette.ts';
import type { Viewport } from './viewport.ts';

export interface PaintOptions {
  mode: ColourMode;
  palette: Palette;
  /** When either is given, only the frames that it picks keep their colour. */
  highlight: number | null;
  processFrames: Uint8Array | null;
}

/** How far a frame that is not highlighted fades towards the colour of free memory. */
const DIMMING = 0.82;
/** Up to this many highlighted frames would be hard to see, so they are drawn larger. */
const FEW_FRAMES = 200;

/** Memory at one pixel a frame. The map and its magnifier scale it up. */
export class FrameBitmap {
  readonly canvas = document.createElement('canvas');
  /** The highlighted frames, when they are few. */
  magnified: number[] = [];
  private image = new ImageData(1, 1);
  private lookup: {
    mode: ColourMode;
    palette: Palette;
    lit: Uint32Array;
    dim: Uint32Array;
  } | null = null;

  paint(shades: Uint8Array, { columns, rows, order }: Viewport, options: PaintOptions): void {
    const { mode, palette, highlight, processFrames } = options;
    if (this.image.width !== columns || this.image.height !== rows) {
      this.image = new ImageData(columns, rows);
      this.canvas.width = columns;
      this.canvas.height = rows;
    }
    if (this.lookup?.mode !== mode || this.lookup.palette !== palette) {
      const colours = COLOUR_MODES[mode].colours(palette);
      const dimmed = colours.map((colour) => mix(colour, palette.roles.free, DIMMING));
      this.lookup = { mode, palette, lit: toPixels(colours), dim: toPixels(dimmed) };
    }

    const { lit, dim } = this.lookup;
    const { first = 0, last = 255 } = COLOUR_MODES[mode].legend[highlight ?? -1] ?? {};
    const filtered = highlight !== null || processFrames !== null;
    const { errorsFrom = Infinity } = COLOUR_MODES[mode];
    const pixels = new Uint32Array(this.image.data.buffer);
    const highlighted: number[] = [];
    pixels.fill(0);
    for (let slot = 0; slot < order.length; slot++) {
      const frame = order.frameIn(slot);
      if (frame === null) continue;
      const shade = shades[frame] ?? 0;
      const on =
        shade >= first && shade <= last && (!processFrames || hasBit(processFrames, frame));
      pixels[slot] = (on ? lit : dim)[shade] ?? 0;
      if (on && (filtered || shade >= errorsFrom) && highlighted.length <= FEW_FRAMES)
        highlighted.push(frame);
    }
    this.magnified = highlighted.length <= FEW_FRAMES ? highlighted : [];
    this.canvas.getContext('2d')?.putImageData(this.image, 0, 0);
  }

  colourIn(slot: number): [red: number, green: number, blue: number] {
    const [red = 0, green = 0, blue = 0] = this.image.data.subarray(slot * 4, slot * 4 + 3);
    return [red, green, blue];
  }
}
