/** Compares the times that a kernel reports for a process with the state that it was in at each tick. */
import type { Instant } from '../../../../../emulator/kernel/processor/guest-time.ts';
import type { ScheduledProcess } from '../../../../../emulator/kernel/processor/scheduled-process.ts';
import type { Harness } from '../../harness/harness.ts';
import type { Controls, Script } from '../../harness/run.ts';
import type { ProgramRun, TestKernel } from '../../test-kernel.ts';
import { inconclusive, type Reason, type Verdict } from '../../verdict.ts';
import { addedCalls } from '../calls/added-calls.ts';
import {
  type Answer,
  onAnswer,
  type Range,
  TracedCall,
  within,
  type Written,
  writtenAt,
} from '../calls/answers.ts';
import { diagnoseTime } from '../calls/process-fields.ts';
import { findStructure, type Structure, valueOf } from '../calls/structures.ts';
import { failureFor } from './decisions.ts';
import { type Setting, wordsOf, WORKLOAD_INSTRUCTIONS } from './policies.ts';
import { ScheduleWatch, type Violation } from './schedule-watch.ts';

/** In the order in which they are judged. */
const FIELDS = {
  created: /^created$/,
  exited: /^exited$/,
  running: /^running$/,
  ready: /^ready$/,
  sleeping: /^sleeping$/,
};
type Field = keyof typeof FIELDS;
const DURATIONS = { running: 'running', ready: 'ready', asleep: 'sleeping' } as const;
/** How a variable for each duration is usually named. */
const NAMED = { running: /run|burst/i, ready: /ready|runnable/i, sleeping: /sleep/i };

/** What `checks/times.c` gives a call: four pointers, each to this many bytes. */
const BUFFERS = [0, 1, 2, 3];
const BUFFER_BYTES = 64;
/** A kernel may count a tick a little after it came, when another hart has moved the process on. */
const SOON = 50_000;
const MAX_CALLS = 12;

interface Life {
  readonly fork: Instant | undefined;
  readonly ticks: Record<(typeof DURATIONS)[keyof typeof DURATIONS], number>;
  slack: number;
}

interface Report extends Answer {
  readonly process: ScheduledProcess;
  readonly forkedAt: number;
  /** How the call was made: by the parent like `wait`, or by the process with its pid as that argument. */
  readonly shape: 'wait' | 0 | 1;
  readonly buffers: readonly Written[];
  readonly truth: Record<Field, number>;
  readonly slack: number;
}

function watchTimes(controls: Controls, number: number, reports: Report[]): ScheduleWatch {
  const { model, machine, untilEnd } = controls;
  const { scheduling, calls } = model;
  const schedule = new ScheduleWatch(controls);
  const lives = new Map<ScheduledProcess, Life>();
  let tick = { hart: 0, at: 0 };
  untilEnd(
    scheduling.changed.listen((process, before, { id }) => {
      if (!before && schedule.hasBegun)
        lives.set(process, {
          fork: calls.callOn(id)?.start,
          ticks: { running: 0, ready: 0, sleeping: 0 },
          slack: 1,
        });
      const life = lives.get(process);
      if (life && before === 'running' && id !== tick.hart && machine.instructions - tick.at < SOON)
        life.slack++;
    }),
  );
  untilEnd(
    machine.onStore(model.elf.symbol('ticks')?.address ?? 0, 1, ({ id }) => {
      tick = { hart: id, at: machine.instructions };
      for (const [{ state }, { ticks }] of lives)
        if (state === 'running' || state === 'ready' || state === 'asleep')
          ticks[DURATIONS[state]]++;
    }),
  );
  onAnswer(controls, number, (answer) => {
    const { call, result, end } = answer;
    const own = call.args.slice(0, 2).indexOf(BigInt(call.process.pid));
    const shape = own === 0 || own === 1 ? own : 'wait';
    const pid = shape === 'wait' ? result : call.process.pid;
    const [process, life] = [...lives].find(([each]) => each.pid === pid) ?? [];
    if (!process || !life) return;
    const { created, exited = end } = process.first;
    const truth = { created: created?.ticks ?? 0, exited: exited.ticks ?? 0, ...life.ticks };
    const buffers = BUFFERS.map((index) =>
      writtenAt(model, call, index, index === shape ? 0 : BUFFER_BYTES),
    );
    reports.push({
      ...answer,
      process,
      forkedAt: life.fork?.moment ?? 0,
      shape,
      buffers,
      truth,
      slack: life.slack,
    });
  });
  return schedule;
}

export interface TimedRun {
  readonly setting: Setting;
  readonly harness: Harness;
}

function runTimes(
  kernel: TestKernel,
  program: string,
  { setting, harness }: TimedRun,
  number: number,
  isWait: boolean,
): [ProgramRun, Report[], Violation | undefined] {
  let reports: Report[] = [];
  const watches: ScheduleWatch[] = [];
  const argument = `${wordsOf(setting)} ${number} ${isWait ? 'wait' : 'any'}`.trim();
  const script = (controls: Controls): Script =>
    watches[watches.push(watchTimes(controls, number, (reports = []))) - 1];
  const task = { argument, harness, script, thorough: false, instructions: WORKLOAD_INSTRUCTIONS };
  return [kernel.run(program, task), reports, watches.at(-1)?.stopper];
}

const around = (value: number, slack: number): Range => [value - slack, value + slack];

function judgeReport(
  kernel: TestKernel,
  run: ProgramRun,
  report: Report,
  { members }: Structure<Field>,
): Verdict | undefined {
  const {
    process,
    forkedAt,
    truth,
    slack,
    buffers: [, written],
  } = report;
  for (const field of Object.keys(FIELDS) as Field[]) {
    const value = valueOf(written, members[field]);
    const isMoment = field === 'created' || field === 'exited';
    const right = around(truth[field], isMoment ? 1 : slack);
    if (value !== undefined && within(Number(value), right)) continue;
    const traced = new TracedCall(kernel, run, report);
    if (value === undefined)
      return traced.failure(traced.lineOf(undefined), { key: 'member-unwritten', name: field });
    const origin = traced.trace.inMemory(written.addresses[members[field].offset]);
    const names = Object.entries(NAMED).filter(([each]) => each !== field);
    const others = isMoment
      ? undefined
      : new RegExp(
          `^(?!.*(${NAMED[field].source})).*(${names.map(([, name]) => name.source).join('|')})`,
          'i',
        );
    const kept = {
      process,
      forkedAt,
      kind: isMoment ? field : 'duration',
      right: [right],
      others,
    } as const;
    const { location, why } = diagnoseTime(traced, origin, kept);
    const wrong: Reason = {
      key: 'wrong-time',
      pid: process.pid,
      field,
      value,
      expected: truth[field],
    };
    return traced.failure(location, wrong, ...why);
  }
  return undefined;
}

export const findTimesStructure = (kernel: TestKernel): Structure<Field> | undefined =>
  findStructure(kernel.elf, FIELDS);

/** With the handout's call and structure. Undefined if all is right. */
export function judgeTimes(
  kernel: TestKernel,
  program: string,
  runs: readonly TimedRun[],
  number: number,
  structure: Structure<Field>,
): Verdict | undefined {
  for (const each of runs) {
    const [run, reports, stopper] = runTimes(kernel, program, each, number, true);
    if (stopper) return { ...failureFor(kernel, run, stopper), isIndirect: true };
    const aborted = kernel.endOf(run);
    if (aborted) return aborted;
    if (reports.length === 0) return inconclusive({ key: 'no-times-reported' });
    for (const report of reports) {
      const failure = judgeReport(kernel, run, report, structure);
      if (failure) return failure;
    }
  }
  return undefined;
}

/** What a call of the student's own design may report, and the ticks by which each may be off. */
const MEASURES = {
  running: ({ truth }: Report) => truth.running,
  ready: ({ truth }: Report) => truth.ready,
  waiting: ({ truth }: Report) => truth.ready + truth.sleeping,
  turnaround: ({ truth }: Report) => truth.exited - truth.created,
  created: ({ truth }: Report) => truth.created,
  exited: ({ truth }: Report) => truth.exited,
};
type Measure = keyof typeof MEASURES;
/** Every child of `checks/times.c`. */
const MIN_REPORTS = 6;

/** The measures for which one word of a call's results is right every time. */
function measuresIn(reports: readonly Report[]): Measure[] {
  const words = [4, 8].flatMap((size) =>
    BUFFERS.flatMap((buffer) =>
      Array.from(
        { length: BUFFER_BYTES / size },
        (_, index) => (report: Report) =>
          valueOf(report.buffers[buffer], { offset: index * size, size, signed: true }),
      ),
    ),
  );
  const columns = [
    ...words,
    ({ result, shape }: Report) => (shape === 'wait' ? undefined : result),
  ];
  const byShape = (['wait', 0, 1] as const).map((shape) =>
    reports.filter((each) => each.shape === shape),
  );
  return (Object.keys(MEASURES) as Measure[]).filter((measure) =>
    byShape.some(
      (group) =>
        group.length >= MIN_REPORTS &&
        columns.some((column) =>
          group.every((each) =>
            within(Number(column(each)), around(MEASURES[measure](each), each.slack)),
          ),
        ),
    ),
  );
}

/** Tries each added call, and looks for the true times among its results. Not finding them proves nothing. */
export function discoverTimes(
  kernel: TestKernel,
  program: string,
  [first, ...others]: readonly TimedRun[],
): Verdict {
  const found = new Map<Measure, string>();
  for (const { number, name } of addedCalls(kernel).slice(0, MAX_CALLS)) {
    let measures = measuresIn(runTimes(kernel, program, first, number, false)[1]);
    for (const each of measures.length > 0 ? others : []) {
      const [run, reports] = runTimes(kernel, program, each, number, false);
      // The call has worked once, so a crash now is worth telling of.
      const aborted = kernel.endOf(run);
      if (aborted?.status === 'fail')
        return {
          ...inconclusive(...aborted.reason),
          location: aborted.location,
          moment: aborted.moment,
        };
      const again = measuresIn(reports);
      measures = measures.filter((one) => again.includes(one));
    }
    for (const each of measures) found.set(each, name);
  }
  const has = {
    burst: found.has('running'),
    waiting: found.has('ready') || found.has('waiting'),
    turnaround: found.has('turnaround') || (found.has('created') && found.has('exited')),
  };
  const missing = (['burst', 'waiting', 'turnaround'] as const).filter((each) => !has[each]);
  if (missing.length > 0) return inconclusive({ key: 'own-times-unknown', missing });
  return {
    status: 'pass',
    reason: [{ key: 'own-times-right', names: [...new Set(found.values())] }],
  };
}
