import type { RunProgress } from '../../../../emulator/debug/follower.ts';
import { callMatcher } from '../../../../emulator/debug/trace/call-log.ts';
import { timesOf } from '../../../../emulator/debug/trace/process-times.ts';
import { RunTrace } from '../../../../emulator/debug/trace/run-trace.ts';
import {
  commandSpan,
  indexNear,
  pictureOf,
  tracksIn,
  wholeSpan,
} from '../../../../emulator/debug/trace/schedule-chart.ts';
import type { BusyLock } from '../../../../emulator/kernel/processor/lock-holders.ts';
import type { MachineMemory } from '../../../../emulator/machine.ts';
import type { Params, Result } from '../../../protocol/api.ts';
import { toAsciiDigits } from '../../../protocol/digits.ts';
import {
  CALLS_PAGE,
  type Coverage,
  type Times,
  type TimeScope,
  type TimeSpan,
} from '../../../protocol/processor.ts';
import { callLimits, scheduleLimits } from './limits.ts';
import { groupLocks } from './lock-groups.ts';
import { messages } from './messages.ts';
import { type BootedFrom, SecondRun } from './second-run.ts';
import { writeTrace } from './trace-file.ts';

const MAX_TIMES_ROWS = 300;

/** Counting locks is so slow that it has a run of its own, and never holds up the chart. */
export type Subject = 'trace' | 'locks';

/** Answers the window's questions about the processor, on a thread of its own. */
export class TraceService {
  private traced: { run: SecondRun; trace: RunTrace } | undefined;
  private counted: SecondRun | undefined;

  constructor(
    private readonly booted: BootedFrom,
    private memory: MachineMemory | undefined,
  ) {}

  /** Returns how many stimuli it now knows. */
  follow(subject: Subject, news: RunProgress): number {
    const run = subject === 'locks' ? this.lockRun : this.traceRun.run;
    run.follow(news);
    return run.known;
  }

  chart({ scope, columns, firstLane, lanes }: Params<'debug.chart'>): Result<'debug.chart'> {
    const { log, present, coverage } = this.schedule;
    const span = this.spanOf(scope);
    const tracks = tracksIn(log, span);
    const first = Math.max(0, Math.min(firstLane, tracks.length - lanes));
    return {
      ...{ ...coverage, span, whole: wholeSpan(log, present), switches: log.switches },
      ...{ laneCount: tracks.length, firstLane: first },
      lanes: tracks.slice(first, first + lanes).map((track) => ({
        id: track.id,
        process: track.process && { pid: track.process.pid, name: track.process.name },
        ...pictureOf(log, track, span, columns, present),
      })),
    };
  }

  slice({ lane, where }: Params<'debug.slice'>): Result<'debug.slice'> {
    const { log, present } = this.schedule;
    const track = log.tracks.get(lane);
    if (!track) return null;
    const index = 'index' in where ? where.index : indexNear(track, where.time, where.slack);
    if (index < 0 || index >= track.lane.length) return null;
    const slice = log.sliceOf(track, index, present);
    return track.process && slice.state === 'none' ? null : slice;
  }

  times({ scope }: Params<'debug.times'>): Result<'debug.times'> {
    const { log, present, coverage } = this.schedule;
    const rows = tracksIn(log, this.spanOf(scope)).flatMap((track) => timesOf(track, present));
    const exited = rows.filter(({ turnaround }) => turnaround !== null);
    const meanOf = (column: keyof Times): number =>
      exited.reduce((sum, row) => sum + (row[column] ?? 0), 0) / exited.length;
    const mean = {
      ...{ response: meanOf('response'), turnaround: meanOf('turnaround') },
      ...{ waiting: meanOf('waiting'), running: meanOf('running'), asleep: meanOf('asleep') },
    };
    const latest = rows.slice(-MAX_TIMES_ROWS);
    return { ...coverage, rows: latest, total: rows.length, mean: exited.length ? mean : null };
  }

  calls({ processes, calls, now, start: asked }: Params<'debug.calls'>): Result<'debug.calls'> {
    const { run, trace } = this.traceRun;
    const { calls: all, dropped } = trace.calls;
    const matches = callMatcher({ processes: toAsciiDigits(processes), calls }, true);
    const found = [...all.keys()].filter((index) => matches(all[index]));
    const past = found.findLastIndex((index) => all[index].at <= now) + 1;
    const wanted = asked ?? past - CALLS_PAGE / 2;
    const start = Math.max(0, Math.min(wanted, found.length - CALLS_PAGE));
    return {
      ...{ progress: run.progress, limits: callLimits(run.kernel, trace) },
      calls: found
        .slice(start, start + CALLS_PAGE)
        .map((index) => ({ ...all[index], number: dropped + index })),
      ...{ start, total: found.length },
    };
  }

  locks(busy: readonly BusyLock[]): Result<'debug.locks'> {
    const { kernel, progress } = this.lockRun;
    const { counts, limits } = kernel.lockUse;
    const groups = groupLocks(counts, busy);
    return { progress, limits: limits.map(({ code }) => messages[code]), groups };
  }

  /** Returns the file's size. */
  save(file: string): Promise<number> {
    const { run, trace } = this.traceRun;
    return run.atPresent(() => writeTrace(file, trace));
  }

  private get schedule(): { log: RunTrace['schedule']; present: number; coverage: Coverage } {
    const { run, trace } = this.traceRun;
    const coverage = { progress: run.progress, limits: scheduleLimits(run.kernel, trace) };
    return { log: trace.schedule, present: run.kernel.machine.time, coverage };
  }

  private spanOf(scope: TimeScope): TimeSpan {
    const { log, present } = this.schedule;
    if (scope === 'whole') return wholeSpan(log, present);
    if ('command' in scope) return commandSpan(log, scope.command ?? present, present);
    return { from: scope.from, to: Math.max(scope.to, scope.from + 1) };
  }

  private get traceRun(): { run: SecondRun; trace: RunTrace } {
    if (this.traced) return this.traced;
    const run = this.boot();
    return (this.traced = { run, trace: new RunTrace(run.kernel, this.booted.sources) });
  }

  private get lockRun(): SecondRun {
    if (!this.counted) (this.counted = this.boot()).kernel.lockUse.hold();
    return this.counted;
  }

  private boot(): SecondRun {
    const { memory } = this;
    this.memory = undefined;
    return new SecondRun(this.booted, memory);
  }
}
