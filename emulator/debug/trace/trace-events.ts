/** A run in Chrome's JSON trace format, which Perfetto opens. Its times are in microseconds. */
import { TICKS_PER_SECOND } from '../../clock.ts';
import type { ProcessRef } from '../../kernel/process-table.ts';
import { formatCall, type TracedCall } from './call-tracer.ts';
import type { ScheduleLog, Slice } from './schedule-log.ts';

/** The format has only processes and threads. These ids are above any pid of a guest. */
const HARTS_PID = 2 ** 30;
const CALLS_TID = 2 ** 29;
const EVENTS_PER_CHUNK = 2000;

const microseconds = (time: number): number => time / (TICKS_PER_SECOND / 1e6);
const labelOf = (process: ProcessRef | null): string =>
  process ? `${process.name} (${process.pid})` : '?';

function named(what: 'process' | 'thread', pid: number, tid: number, name: string): object {
  return { ph: 'M', name: `${what}_name`, pid, tid, args: { name } };
}

function complete({ from, to }: { from: number; to: number }): object {
  return { ph: 'X', ts: microseconds(from), dur: microseconds(to - from) };
}

function sliceEvent(slice: Slice, pid: number, tid: number): object {
  const { state, sleepsOn, process, at, hart, cause, ending, call, wokenBy } = slice;
  const stateName = sleepsOn === undefined ? state : `${state} on ${sleepsOn}`;
  return {
    ...complete(slice),
    ...{ cat: 'scheduling', name: pid === HARTS_PID ? labelOf(process) : stateName, pid, tid },
    args: {
      ...{ instruction: at, hart, cause, ending: ending ?? undefined, call: call ?? undefined },
      wokenBy: wokenBy && labelOf(wokenBy),
    },
  };
}

/** The slices of one thread must not overlap, so a process's calls have a thread of their own. */
function* eventsOf(
  log: ScheduleLog,
  calls: readonly TracedCall[],
  present: number,
): Generator<object> {
  yield named('process', HARTS_PID, HARTS_PID, 'Harts');
  for (const track of log.tracks.values()) {
    const { id, lane, process } = track;
    const [pid, tid] = process ? [process.pid, process.pid] : [HARTS_PID, HARTS_PID + 1 + id];
    yield named('thread', pid, tid, process ? 'State' : `Hart ${id}`);
    if (process) yield named('process', pid, tid, process.name);
    for (let index = 0; index < lane.length; index++)
      if (lane.stateAt(index) !== 'none')
        yield sliceEvent(log.sliceOf(track, index, present), pid, tid);
  }
  const callers = new Set<number>();
  for (const call of calls) {
    const { process, from, to, name, at } = call;
    const [pid, tid] = [process.pid, CALLS_TID + process.pid];
    if (!callers.has(pid)) yield named('thread', pid, tid, 'System calls');
    callers.add(pid);
    const args = { call: formatCall(call), instruction: at };
    yield { ...complete({ from, to: to ?? present }), cat: 'syscall', name, pid, tid, args };
  }
}

/** The file's text, in pieces, since the whole may be too long for one string. */
export function* traceText(
  log: ScheduleLog,
  calls: readonly TracedCall[],
  present: number,
): Generator<string> {
  let [chunk, count] = ['{"displayTimeUnit":"ms","traceEvents":[', 0];
  for (const event of eventsOf(log, calls, present)) {
    chunk += `${count > 0 ? ',' : ''}\n${JSON.stringify(event)}`;
    if (++count % EVENTS_PER_CHUNK !== 0) continue;
    yield chunk;
    chunk = '';
  }
  yield `${chunk}\n]}\n`;
}
