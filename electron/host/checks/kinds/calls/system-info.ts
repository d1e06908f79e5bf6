/** Compares what `sysinfo` writes with the machine's state during the call. */
import { FreeFrames } from '../../../../../emulator/kernel/free-frames.ts';
import { TICKS_PER_SECOND } from '../../../../../emulator/machine.ts';
import { FRAME_BYTES } from '../../../../../emulator/view.ts';
import { storesTo } from '../../harness/cell-history.ts';
import type { Controls, Run, Script } from '../../harness/run.ts';
import type { Origin } from '../../harness/value-trace.ts';
import type { TestKernel } from '../../test-kernel.ts';
import { inconclusive, PASSED, type Reason, type SourceLine, type Verdict } from '../../verdict.ts';
import { namedCall } from './added-calls.ts';
import {
  type Answer,
  onAnswer,
  type Range,
  TracedCall,
  UNWRITTEN,
  within,
  type Written,
  writtenAt,
} from './answers.ts';
import { findStructure, type Member, type Structure, valueOf } from './structures.ts';

const FIELDS = {
  uptime: /up_?time|seconds/i,
  totalram: /total_?(ram|mem)|(ram|mem)\w*total/i,
  freeram: /(free|avail\w*)_?(ram|mem)|(ram|mem)\w*free/i,
  procs: /proc/i,
};
type Field = keyof typeof FIELDS;
export type InfoAspect = Field | 'buffer' | 'bad-pointer';

/** How far past the structure to look for bytes that the call wrote. */
const MARGIN = 64;
/** A kernel's clock starts late in its boot, and at most this long before the shell is ready. */
const LATE_START = 0.2;
/** The functions that must each keep a running total up to date. */
const KEEPERS: Partial<Record<Field, string[][]>> = {
  freeram: [['kalloc'], ['kfree']],
  procs: [
    ['allocproc', 'fork'],
    ['freeproc', 'wait'],
  ],
};

interface Sample extends Answer {
  readonly written: Written;
  /** Undefined where the lab cannot tell. */
  readonly truth: Record<Field, Range | undefined>;
}

const spanning = (values: number[]): Range => [Math.min(...values), Math.max(...values)];

function watch(kernel: TestKernel, controls: Controls, size: number, samples: Sample[]): Script {
  const { model, machine, untilEnd } = controls;
  const number = namedCall(kernel, 'sysinfo').number;
  const { total, managed } = kernel.harness.frames;
  const booted = model.time.now.time / TICKS_PER_SECOND;
  const free = new FreeFrames(model.memory, model.layout.freeLists, model.imageFrames);
  const takeWritten = machine.trackWrittenFrames();
  const seesFree = model.scanner.owners.free !== null;
  let [bytes, counts]: number[][] = [[], []];
  const look = (): void => {
    free.update(takeWritten());
    bytes.push(free.count * FRAME_BYTES);
    const all = model.processes.read();
    counts.push(all.length, all.filter(({ state }) => state !== 'ZOMBIE').length);
  };
  untilEnd(
    model.calls.began.listen((call) => {
      if (call.number !== number) return;
      [bytes, counts] = [[], []];
      look();
    }),
  );
  onAnswer(controls, number, (answer) => {
    look();
    const [from, to] = [answer.call.start, answer.end].map(({ time }) => time / TICKS_PER_SECOND);
    const truth: Sample['truth'] = {
      uptime: [Math.floor(from - booted - LATE_START), Math.ceil(to)],
      // Some leave out the kernel's own image, as Linux does.
      totalram: seesFree ? [managed * FRAME_BYTES, total * FRAME_BYTES] : undefined,
      freeram: seesFree ? spanning(bytes) : undefined,
      procs: spanning(counts),
    };
    samples.push({ ...answer, truth, written: writtenAt(model, answer.call, 0, size + MARGIN) });
  });
  return {};
}

/** The function that leaves a running total as it is, if the value comes from one. */
function idleKeeper(
  traced: TracedCall,
  origin: Origin | undefined,
  field: Field,
): SourceLine | undefined {
  const { kernel, run, answer, trace } = traced;
  const cell = origin?.cells.length === 1 ? origin.cells[0] : undefined;
  const keepers = KEEPERS[field];
  if (!cell || !keepers || !trace.model.variables.isGlobal(cell.address)) return undefined;
  const span = { from: kernel.boot.at, to: answer.call.start.moment };
  const { stores } = storesTo(kernel.locator.newMachine(run), kernel.elf, run.recipe, cell, span);
  const writers = new Set(
    stores.flatMap(({ backtrace }) => backtrace.map((each) => each.function)),
  );
  const idle = keepers.filter((names) => !names.some((name) => writers.has(name)));
  return idle.length === 1 ? kernel.lookIn(idle[0]) : undefined;
}

function unwritten(traced: TracedCall, { name }: Member): Verdict {
  const failure = traced.failure(traced.lineOf(undefined), { key: 'member-unwritten', name });
  return { ...failure, isIndirect: true };
}

function judgeField(
  kernel: TestKernel,
  run: Run,
  sample: Sample,
  field: Field,
  member: Member,
): Verdict | undefined {
  const truth = sample.truth[field];
  if (!truth) return inconclusive({ key: 'needs-free-list' });
  const value = valueOf(sample.written, member);
  if (value !== undefined && within(Number(value), truth)) return undefined;
  const traced = new TracedCall(kernel, run, sample);
  if (value === undefined) return unwritten(traced, member);
  const origin = traced.trace.inMemory(sample.written.addresses[member.offset]);
  const expected = field === 'uptime' ? truth[1] - 1 : truth[1];
  const isScaled = Number.isInteger(Math.log2(Number(value) / expected));
  const location =
    (isScaled ? traced.trace.authorOf(origin?.scaled) : idleKeeper(traced, origin, field)) ??
    traced.lineOf(origin);
  const why: Reason = { key: 'wrong-info', field, name: member.name, value, expected };
  return traced.failure(location, why);
}

function judgeBuffer(
  kernel: TestKernel,
  run: Run,
  sample: Sample,
  { size, members }: Structure<Field>,
): Verdict | undefined {
  const { result, written } = sample;
  const missing = Object.values(members).find((each) => valueOf(written, each) === undefined);
  const extra = written.bytes.findLastIndex((byte) => byte !== UNWRITTEN) + 1 - size;
  if (result === 0 && !missing && extra <= 0) return undefined;
  const traced = new TracedCall(kernel, run, sample);
  if (missing) return unwritten(traced, missing);
  if (extra > 0)
    return traced.failure(traced.lineOf(undefined), { key: 'wrote-past', extra, size });
  return traced.failure(traced.lineOf(traced.result), { key: 'good-pointer-refused', result });
}

function judgePointer(
  kernel: TestKernel,
  run: Run,
  sample: Sample,
  size: number,
): Verdict | undefined {
  const { result, written, call } = sample;
  if (written.bytes.length >= size || result < 0) return undefined;
  const traced = new TracedCall(kernel, run, sample);
  const why: Reason = { key: 'bad-pointer-accepted', address: call.args[0], result };
  return traced.failure(traced.lineOf(traced.result), why);
}

export function judgeSystemInfo(kernel: TestKernel, program: string, aspect: InfoAspect): Verdict {
  const structure = kernel.once('struct sysinfo', () => findStructure(kernel.elf, FIELDS));
  let samples: Sample[] = [];
  const script = (controls: Controls): Script =>
    watch(kernel, controls, structure?.size ?? 0, (samples = []));
  const run = kernel.run(program, { script, thorough: false, instructions: kernel.longRun });
  const aborted = kernel.endOf(run);
  // A write that missed its buffer may be why the kernel crashed later.
  const mayBeEffect = aspect === 'buffer' && aborted?.causes?.[0].finding?.kind === 'panic';
  if (aborted && !(mayBeEffect && structure)) return aborted;
  if (!structure) return inconclusive({ key: 'needs-structure', members: Object.keys(FIELDS) });
  for (const sample of samples) {
    const verdict =
      aspect === 'buffer'
        ? judgeBuffer(kernel, run, sample, structure)
        : aspect === 'bad-pointer'
          ? judgePointer(kernel, run, sample, structure.size)
          : judgeField(kernel, run, sample, aspect, structure.members[aspect]);
    if (verdict) return verdict;
  }
  return aborted ?? (samples.length > 0 ? PASSED : inconclusive({ key: 'needs-schedule' }));
}
