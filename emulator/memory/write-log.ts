import type { WrittenFrames } from '../view.ts';
import type { Ram } from './ram.ts';

/** Lets any number of readers each learn which frames were written since it last asked. */
export class WriteLog {
  /** For each frame, the last round in which it was found written. */
  private readonly rounds: Float64Array;
  private round = 0;

  constructor(private readonly ram: Ram) {
    this.rounds = new Float64Array(ram.frames);
  }

  newReader(): WrittenFrames {
    let seen = -1;
    return () => {
      const { written, frames } = this.ram;
      const { rounds } = this;
      const [round, since] = [++this.round, seen];
      const bitmap = new Uint8Array(Math.ceil(frames / 8));
      for (let frame = 0; frame < frames; frame++) {
        if (written[frame] !== 0) rounds[frame] = round;
        if (rounds[frame] > since) bitmap[frame >> 3] |= 1 << (frame & 7);
      }
      written.fill(0);
      seen = round;
      return bitmap;
    };
  }
}
