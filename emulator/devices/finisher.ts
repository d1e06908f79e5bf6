import type { Device } from '../bus.ts';

const FAIL = 0x3333;
export const PASS = 0x5555;
export const RESET = 0x7777;

/** The board's test device, by which a guest powers off with an exit code, or reboots. */
export class Finisher implements Device {
  readonly base = 0x10_0000;
  readonly length = 0x1000;
  readonly sizes = [2, 4];
  state = { exitCode: undefined as number | undefined, wantsReset: false };

  constructor(private readonly canReset: boolean) {}

  read(): bigint {
    return 0n;
  }

  write(offset: number, _size: number, bits: bigint): void {
    const value = Number(bits);
    if (offset !== 0) return;
    if ((value & 0xffff) === PASS) this.state.exitCode = 0;
    if ((value & 0xffff) === FAIL) this.state.exitCode = value >>> 16;
    if ((value & 0xffff) === RESET) this.state.wantsReset = this.canReset;
  }
}
