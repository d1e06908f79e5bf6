import type { Device } from '../bus.ts';
import type { Clock } from '../clock.ts';

const MTIMECMP = 0x4000;
const MTIME = 0xbff8;

/** The core-local interruptor: the time, and each hart's timer and software interrupt. */
export class Clint implements Device {
  readonly base = 0x0200_0000;
  readonly length = 0x1_0000;
  readonly sizes = [4, 8];
  state: { msip: boolean[]; mtimecmp: bigint[] };

  constructor(
    harts: number,
    private readonly clock: Clock,
  ) {
    this.state = {
      msip: new Array<boolean>(harts).fill(false),
      mtimecmp: new Array<bigint>(harts).fill(0n),
    };
  }

  read(offset: number): bigint {
    if (offset < MTIMECMP) return this.state.msip.at(offset >> 2) ? 1n : 0n;
    const whole =
      (offset & ~7) === MTIME
        ? BigInt(this.clock.mtime)
        : (this.state.mtimecmp.at((offset - MTIMECMP) >> 3) ?? 0n);
    return offset & 4 ? whole >> 32n : whole;
  }

  /** `mtime` ignores writes: it is a function of the work done. */
  write(offset: number, size: number, value: bigint): void {
    const { msip, mtimecmp } = this.state;
    if (offset < MTIMECMP) {
      if (offset >> 2 < msip.length) msip[offset >> 2] = (value & 1n) === 1n;
      return;
    }
    const hart = (offset - MTIMECMP) >> 3;
    if (hart >= mtimecmp.length) return;
    const shift = BigInt((offset & 4) * 8);
    const mask = BigInt.asUintN(size * 8, -1n) << shift;
    mtimecmp[hart] = (mtimecmp[hart] & ~mask) | (value << shift);
  }
}
