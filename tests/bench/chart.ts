/**
 * What the scheduling chart costs its thread: `npx tsx tests/bench/chart.ts`. The log is filled
 * with no guest, by 64 processes that sleep and wake in turn. Times are the process's CPU time.
 */
import { pictureOf, tracksIn } from '../../emulator/debug/trace/schedule-chart.ts';
import { ScheduleLog } from '../../emulator/debug/trace/schedule-log.ts';
import { ScheduledProcess } from '../../emulator/kernel/processor/scheduled-process.ts';
import { median } from './report.ts';

const [HARTS, PROCESSES, TURN] = [3, 64, 40];
/** A maximised panel at 1366 by 768. */
const [LANES, COLUMNS] = [32, 1240];

const at = (time: number) => ({ time, moment: 100 * time, ticks: null });
const log = new ScheduleLog(HARTS);
const processes = Array.from(
  { length: PROCESSES },
  (_, index) => new ScheduledProcess(0, index + 1, at(0), true),
);

function fillTo(switches: number) {
  for (let turn = log.switches; turn < switches; turn++) {
    const [process, hart, time] = [processes[turn % PROCESSES], turn % HARTS, turn * TURN];
    process.enter('ready', at(time));
    log.addChange(process, hart, null);
    process.enter('running', at(time + 5));
    log.addSwitch({ at: process.since, hart, from: null, to: process, reason: null });
    process.enter('asleep', at(time + TURN));
    log.addSwitch({ at: process.since, hart, from: process, to: null, reason: 'slept' });
  }
}

function pictureMs(fraction: number) {
  const to = log.switches * TURN;
  const span = { from: to - fraction * (to - log.completeFrom), to };
  const started = process.cpuUsage();
  for (const track of tracksIn(log, span).slice(0, LANES)) pictureOf(log, track, span, COLUMNS, to);
  const { user, system } = process.cpuUsage(started);
  return (user + system) / 1000;
}

for (const switches of [1e6, 3e6]) {
  fillTo(switches);
  const bytes = [...log.tracks.values()].reduce((sum, { lane }) => sum + lane.byteLength, 0);
  const kept = switches - log.completeFrom / TURN;
  console.log(
    `${switches} context switches: ${kept.toFixed(0)} kept, in ${(bytes / 1e6).toFixed(0)} MB`,
  );
  for (const fraction of [1, 1e-2, 1e-4]) {
    const times = Array.from({ length: 15 }, () => pictureMs(fraction));
    console.log(`  A picture of ${fraction} of them: median ${median(times).toFixed(1)} ms`);
  }
}
