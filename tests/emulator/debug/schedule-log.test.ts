import { expect, test } from 'vitest';
import { CallLog, callMatcher } from '../../../emulator/debug/trace/call-log.ts';
import type { TracedCall } from '../../../emulator/debug/trace/call-tracer.ts';
import { timesOf } from '../../../emulator/debug/trace/process-times.ts';
import {
  commandSpan,
  indexNear,
  pictureOf,
  tracksIn,
} from '../../../emulator/debug/trace/schedule-chart.ts';
import { ScheduleLog, type ScheduleLimits } from '../../../emulator/debug/trace/schedule-log.ts';
import {
  type ProcessState,
  ScheduledProcess,
} from '../../../emulator/kernel/processor/scheduled-process.ts';

const at = (time: number) => ({ time, moment: 100 * time, ticks: null });

/** A scheduler on one hart, which the test drives. */
function scripted(limits?: ScheduleLimits) {
  const log = new ScheduleLog(1, limits);
  const ready = (process: ScheduledProcess, time: number) => {
    process.enter('ready', at(time));
    log.addChange(process, 0, null);
    return process;
  };
  const create = (pid: number, time: number, parentPid: number | null = null) =>
    ready(Object.assign(new ScheduledProcess(0, pid, at(time), true), { parentPid }), time);
  const run = (process: ScheduledProcess, from: number, to: number, then: ProcessState) => {
    process.enter('running', at(from));
    log.addSwitch({ at: at(from), hart: 0, from: null, to: process, reason: null });
    process.enter(then, at(to));
    const reason = then === 'ready' ? 'preempted' : then === 'asleep' ? 'slept' : 'exited';
    log.addSwitch({ at: at(to), hart: 0, from: process, to: null, reason });
  };
  const track = (pid: number) =>
    [...log.tracks.values()].find((each) => each.process?.pid === pid)!;
  const bytes = () => [...log.tracks.values()].reduce((sum, { lane }) => sum + lane.byteLength, 0);
  return { log, create, ready, run, track, bytes };
}

test('turnaround, waiting and response times are those of the textbook', () => {
  const { create, ready, run, track } = scripted();
  const [first, second] = [create(3, 10), create(4, 12)];
  run(first, 15, 20, 'ready');
  run(second, 20, 26, 'asleep');
  run(first, 26, 30, 'exited');
  ready(second, 40);
  expect([3, 4].flatMap((pid) => timesOf(track(pid), 50))).toMatchObject([
    { arrival: 10, response: 5, waiting: 11, running: 9, asleep: 0, turnaround: 20, turns: 2 },
    { arrival: 12, response: 8, waiting: 18, running: 6, asleep: 14, turnaround: null, turns: 1 },
  ]);
});

test('a turn that is shorter than a pixel is drawn, and can be clicked', () => {
  const { log, create, ready, run, track } = scripted();
  const process = create(3, 0);
  run(process, 0, 1, 'asleep');
  run(ready(process, 55_000), 55_001, 55_002, 'asleep');
  const { cells, slices } = pictureOf(log, track(3), { from: 0, to: 100_000 }, 100, 100_000);
  expect([...cells.subarray(4 * 53, 4 * 54), ...cells.subarray(4 * 55, 4 * 56)]).toEqual([
    0, 0, 255, 0, 255, 0, 0, 0,
  ]);
  expect(slices.map(({ state, from, to }) => [state, from, to])).toEqual([
    ['asleep', 1, 55_000],
    ['asleep', 55_002, 100_000],
  ]);
  expect(log.sliceOf(track(3), indexNear(track(3), 56_000, 3000), 100_000)).toMatchObject({
    state: 'running',
    at: 5_500_100,
    ending: 'slept',
  });
});

test("the last command's span holds all that the shell's child started", () => {
  const { log, create, run } = scripted();
  create(1, 0);
  create(2, 1, 1);
  run(create(3, 100, 2), 100, 200, 'exited');
  const [command, child] = [create(4, 1000, 2), create(5, 1010, 4)];
  run(command, 1020, 1030, 'exited');
  run(child, 1030, 1099, 'exited');
  expect(commandSpan(log, 5000, 5000)).toEqual({ from: 997, to: 1102 });
  expect(commandSpan(log, 150, 5000)).toEqual({ from: 96, to: 204 });
  expect(tracksIn(log, { from: 997, to: 1102 }).map(({ process }) => process?.pid)).toEqual([
    undefined,
    1,
    2,
    4,
    5,
  ]);
});

test('a context switch takes about 100 bytes, and a picture of many gives their true shares', () => {
  const { log, create, run, track, bytes } = scripted();
  const processes = Array.from({ length: 64 }, (_, index) => create(index + 1, 0));
  for (let turn = 0; turn < 1e5; turn++)
    run(processes[turn % 64], 10 * turn, 10 * turn + 10, 'ready');
  expect([log.switches, log.completeFrom]).toEqual([1e5, 0]);
  expect(bytes()).toBeLessThan(11e6);
  const { cells, slices } = pictureOf(log, track(9), { from: 0, to: 640_000 }, 50, 1e6);
  expect(slices).toEqual([]);
  expect([...cells]).toEqual(Array.from({ length: 50 }, () => [4, 252, 0, 0]).flat());
});

test('a longer run drops its oldest slices and processes, and says from when it is whole', () => {
  const limits = { slices: 8000, processes: 800 };
  const { log, create, run, track, bytes } = scripted(limits);
  const lasting = create(1, 0);
  let [mostBytes, mostTracks, time] = [0, 0, 0];
  for (; time < 400_000; time += 10) {
    if (time < 200_000) run(lasting, time, time + 5, 'ready');
    else run(create(time, time), time, time + 5, 'exited');
    if (time % 1000 !== 0) continue;
    if (time < 200_000) mostBytes = Math.max(mostBytes, bytes());
    mostTracks = Math.max(mostTracks, log.tracks.size);
  }
  expect(mostBytes).toBeLessThan(30 * limits.slices);
  expect(mostTracks).toBeLessThan(limits.processes + 4);
  expect(log.completeFrom).toBeGreaterThan(390_000);
  expect(timesOf(track(1), time)).toMatchObject([{ running: 100_000, waiting: 300_000 }]);
  const { cells } = pictureOf(log, log.tracks.get(0)!, { from: 399_000, to: 400_000 }, 5, time);
  expect(cells.filter((_, index) => index % 4 === 0)).toEqual(new Uint8Array(5).fill(128));
});

test('only the latest system calls are kept, and filters choose among them', () => {
  const log = new CallLog(8);
  for (let pid = 1; pid <= 11; pid++)
    log.add({
      process: { pid, name: pid % 2 ? 'sh' : 'ls' },
      name: pid > 8 ? 'readCount' : 'read',
    } as TracedCall);
  const pids = (processes: string, calls: string, isPrefix?: boolean) =>
    log.calls.filter(callMatcher({ processes, calls }, isPrefix)).map(({ process }) => process.pid);
  expect([log.dropped, pids('', '')]).toEqual([4, [5, 6, 7, 8, 9, 10, 11]]);
  expect(pids('ls, 5 !8', '')).toEqual([5, 6, 10]);
  expect(pids('sh', 'read')).toEqual([5, 7]);
  expect(pids('', 'readc', true)).toEqual([9, 10, 11]);
  expect(pids('1', '', true)).toEqual([]);
});
