import type { ProcessRef } from '../../kernel/process-table.ts';
import { endOf, type Track } from './schedule-log.ts';

/** In the guest's time. A process arrives when it is first ready. */
export interface ProcessTimes {
  readonly lane: number;
  readonly process: ProcessRef;
  readonly arrival: number;
  /** From its arrival until its first turn. Null if it has had none. */
  readonly response: number | null;
  /** From its arrival until it exits, which is the sum of the next three. Null if it has not. */
  readonly turnaround: number | null;
  readonly waiting: number;
  readonly running: number;
  readonly asleep: number;
  readonly turns: number;
}

export function timesOf(track: Track, present: number): ProcessTimes[] {
  const { id, process, turns } = track;
  if (!process) return [];
  const { pid, name, first, state, since } = process;
  const spent = { ...process.spent };
  spent[state] += Math.min(present, endOf(track)) - since.time;
  const arrival = (first.ready ?? first.running ?? since).time;
  return [
    {
      ...{ lane: id, process: { pid, name }, arrival, turns },
      response: first.running ? first.running.time - arrival : null,
      turnaround: first.exited ? first.exited.time - arrival : null,
      ...{ waiting: spent.ready, running: spent.running, asleep: spent.asleep },
    },
  ];
}
