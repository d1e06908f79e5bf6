import type { Device } from '../bus.ts';
import { type Clock, TICKS_PER_SECOND } from '../clock.ts';

enum Register {
  timeLow = 0x00,
  timeHigh = 0x04,
  alarmLow = 0x08,
  alarmHigh = 0x0c,
  interruptEnabled = 0x10,
  clearAlarm = 0x14,
  alarmStatus = 0x18,
  clearInterrupt = 0x1c,
}

const NANOSECONDS_PER_TICK = BigInt(1e9 / TICKS_PER_SECOND);
const NANOSECONDS_PER_MS = 1_000_000n;

/** The Goldfish real-time clock: nanoseconds since 1970, and an alarm. It runs with `mtime`. */
export class Rtc implements Device {
  readonly base = 0x10_1000;
  readonly length = 0x24;
  readonly sizes = [4];
  state = {
    /** How far the host, and then the guest, have moved the clock, in nanoseconds. */
    hostOffset: 0n,
    guestOffset: 0n,
    /** Reading the low half latches the high half, so that the two belong together. */
    high: 0n,
    alarm: 0n,
    isAlarmSet: false,
    interruptEnabled: false,
    interruptPending: false,
  };

  /** `startDate` is in milliseconds. */
  constructor(
    private readonly clock: Clock,
    private readonly startDate: number,
    private readonly interrupt: () => void,
  ) {}

  /** The host's time as the machine believes it, in milliseconds since 1970. */
  get date(): number {
    return Number(this.hostTime / NANOSECONDS_PER_MS);
  }

  set date(date: number) {
    this.state.hostOffset += BigInt(date) * NANOSECONDS_PER_MS - this.hostTime;
  }

  /** Rings the alarm if it is due. Returns the time at which to be called again. */
  poll(): number {
    const { state, clock } = this;
    if (!state.isAlarmSet) return Infinity;
    const ticks = Math.ceil(Number(state.alarm - this.now) / Number(NANOSECONDS_PER_TICK));
    if (ticks > 0) return clock.time + ticks > clock.horizon ? Infinity : clock.time + ticks;
    state.isAlarmSet = false;
    state.interruptPending = true;
    if (state.interruptEnabled) this.interrupt();
    return Infinity;
  }

  read(offset: number): bigint {
    const { state } = this;
    switch (offset) {
      case Register.timeLow:
        state.high = this.now >> 32n;
        return this.now;
      case Register.timeHigh:
        return state.high;
      case Register.alarmLow:
        return state.alarm;
      case Register.alarmHigh:
        return state.alarm >> 32n;
      case Register.interruptEnabled:
        return BigInt(state.interruptEnabled);
      case Register.alarmStatus:
        return BigInt(state.isAlarmSet);
      default:
        return 0n;
    }
  }

  write(offset: number, _size: number, value: bigint): void {
    const { state, now } = this;
    const withHalf = (whole: bigint): bigint =>
      offset & 4 ? (value << 32n) | BigInt.asUintN(32, whole) : ((whole >> 32n) << 32n) | value;
    switch (offset) {
      case Register.timeLow:
      case Register.timeHigh:
        state.guestOffset += withHalf(now) - now;
        return;
      case Register.alarmLow:
      case Register.alarmHigh:
        state.alarm = withHalf(state.alarm);
        state.isAlarmSet ||= offset === Register.alarmLow;
        return;
      case Register.interruptEnabled:
        state.interruptEnabled = (value & 1n) === 1n;
        if (state.interruptEnabled && state.interruptPending) this.interrupt();
        return;
      case Register.clearAlarm:
        state.isAlarmSet = false;
        return;
      case Register.clearInterrupt:
        state.interruptPending = false;
    }
  }

  private get hostTime(): bigint {
    const elapsed = BigInt(this.clock.time) * NANOSECONDS_PER_TICK;
    return BigInt(this.startDate) * NANOSECONDS_PER_MS + elapsed + this.state.hostOffset;
  }

  private get now(): bigint {
    return BigInt.asUintN(64, this.hostTime + this.state.guestOffset);
  }
}
