import type { FrameRole } from '../../electron/protocol/memory.ts';
import { hexDigits } from '../core/ui/index.ts';

export interface Palette {
  roles: Record<FrameRole, string>;
  /** A frame that is in use, but has no colour of its own in this mode. */
  neutral: string;
  /** One process, two, three or four, more. */
  sharers: [string, string, string, string];
  /** From just written to almost faded. */
  heat: [string, string, string];
}

/** A test checks that each set of colours stays distinct under the three kinds of colour blindness. */
export const PALETTES: Record<'light' | 'dark', Palette> = {
  light: {
    roles: {
      free: '#f0eee8',
      kernel: '#a9aeb8',
      pageTable: '#1d2330',
      private: '#2470d8',
      sharedCow: '#f5a524',
      sharedReadOnly: '#12a37c',
      sharedWritable: '#d92b2b',
    },
    neutral: '#b4b8c0',
    sharers: ['#2470d8', '#f5a524', '#c2410c', '#3d0f35'],
    heat: ['#4a0d3f', '#d1421a', '#f7c04a'],
  },
  dark: {
    roles: {
      free: '#1d2431',
      kernel: '#5d6879',
      pageTable: '#f4f6fb',
      private: '#3d8bf2',
      sharedCow: '#f5a524',
      sharedReadOnly: '#6fd0b0',
      sharedWritable: '#e5384f',
    },
    neutral: '#465062',
    sharers: ['#3d8bf2', '#f5a524', '#d9483b', '#fff6dc'],
    heat: ['#fff6c8', '#f5921e', '#a8323e'],
  },
};

function channels(colour: string): number[] {
  return [1, 3, 5].map((offset) => parseInt(colour.slice(offset, offset + 2), 16));
}

/** `fraction` of the way from one six-digit colour to another. */
export function mix(from: string, to: string, fraction: number): string {
  const target = channels(to);
  const digits = channels(from).map((value, index) =>
    hexDigits(Math.round(value + ((target[index] ?? 0) - value) * fraction), 2),
  );
  return `#${digits.join('')}`;
}

/** Opaque pixels, in the byte order of `ImageData`. */
export function toPixels(colours: string[]): Uint32Array {
  return new Uint32Array(
    Uint8Array.from(colours.flatMap((each) => [...channels(each), 255])).buffer,
  );
}
