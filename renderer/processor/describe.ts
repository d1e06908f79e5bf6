/** Times, processes and slices as text. */
import {
  type ProcessName,
  type Slice,
  TIME_PER_SECOND,
} from '../../electron/protocol/processor.ts';
import { formatCount, formatFixed } from '../core/ui/index.ts';
import { messages } from './messages.ts';

const UNITS = [
  ['s', TIME_PER_SECOND],
  ['ms', TIME_PER_SECOND / 1e3],
  ['us', TIME_PER_SECOND / 1e6],
] as const;

export const nameOf = ({ name, pid }: ProcessName): string => `${name} (${pid})`;

export function formatDuration(time: number): string {
  const [unit, size] = UNITS.find(([, each]) => time >= each) ?? UNITS[2];
  return `${formatCount(Number((time / size).toPrecision(3)))} ${messages.units[unit]}`;
}

/** A reading of the guest's clock, with enough digits to tell it from one that is `step` later. */
export function formatClock(time: number, step = 10): string {
  const decimals = Math.max(0, Math.ceil(Math.log10(TIME_PER_SECOND / step) - 1e-9));
  return `${formatFixed(time / TIME_PER_SECOND, decimals)} ${messages.units.s}`;
}

export function formatMilliseconds(time: number | null): string {
  return time === null ? '–' : formatFixed((1e3 * time) / TIME_PER_SECOND, 2);
}

/** What a slice is, and then how it began or ended. */
export function describeSlice(slice: Slice): [what: string, why: string] {
  const { state, process, hart, sleepsOn = '', call, cause, ending, wokenBy } = slice;
  const length = formatDuration(slice.to - slice.from);
  const who = process ? nameOf(process) : '?';
  const start = messages.startsAt(formatClock(slice.from));
  switch (state) {
    case 'none':
      return [messages.idleFor(hart, length), start];
    case 'running':
      return [
        messages.runningFor(who, hart, length),
        `${start} ${messages.endings[ending ?? 'scheduled'] ?? ''}`,
      ];
    case 'asleep':
      return [
        messages.asleepFor(who, sleepsOn, length),
        `${start} ${call ? messages.inCall(call) : ''}`,
      ];
    case 'ready':
      return [
        messages.readyFor(who, length),
        `${start} ${wokenBy ? messages.wokenBy(nameOf(wokenBy)) : (messages.beginnings[cause] ?? '')}`,
      ];
  }
}
