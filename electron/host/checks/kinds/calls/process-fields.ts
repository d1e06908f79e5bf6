/** Follows a wrong time back from the call that reported it to the code that keeps it in `struct proc`. */
import { isOwnCode } from '../../../../../emulator/kernel/blame.ts';
import type { ScheduledProcess } from '../../../../../emulator/kernel/processor/scheduled-process.ts';
import { type CellStore, storesTo } from '../../harness/cell-history.ts';
import type { Cell, Origin } from '../../harness/value-trace.ts';
import type { Reason, SourceLine } from '../../verdict.ts';
import type { Range, TracedCall } from './answers.ts';
import { within } from './answers.ts';

export interface KeptTime {
  readonly process: ScheduledProcess;
  /** The moment at which the `fork` that made it began. */
  readonly forkedAt: number;
  /** A moment is stored once, and a duration grows. */
  readonly kind: 'created' | 'exited' | 'duration';
  /** What the process's own variable may hold, in a sound design. */
  readonly right: readonly Range[];
  /** The names of variables that are meant for another time. */
  readonly others?: RegExp;
}

export interface Diagnosis {
  readonly location: SourceLine | null | undefined;
  readonly why: Reason[];
}

/** The functions in which each kind of time belongs. */
const HOMES = {
  created: ['allocproc', 'fork', 'kfork'],
  exited: ['exit', 'kexit'],
  duration: ['clockintr'],
};

function callerOf({ backtrace, source }: CellStore): SourceLine | null {
  if (source?.function === 'clockintr') return source;
  return backtrace.filter(isOwnCode).at(1) ?? source;
}

function cellOf(
  { trace }: TracedCall,
  origin: Origin | undefined,
  { address }: ScheduledProcess,
): Cell | undefined {
  const size = trace.model.layout.processes?.size ?? 0;
  const own = origin?.cells.filter((cell) => within(cell.address, [address, address + size - 1]));
  return own?.length === 1 ? own[0] : undefined;
}

export function diagnoseTime(
  traced: TracedCall,
  origin: Origin | undefined,
  { process, forkedAt, kind, right, others }: KeptTime,
): Diagnosis {
  const { kernel, run, answer, trace } = traced;
  const inCall = { location: traced.lineOf(origin), why: [] };
  const first = cellOf(traced, origin, process);
  if (!first) return inCall;
  // A structure is copied byte by byte, so the load does not tell how large the variable is.
  const part = trace.model.variables.partsAt(first.address).at(-1);
  const cell =
    part?.type.kind === 'integer' ? { address: part.address, size: part.type.size } : first;
  const field = part?.path.replace(/^.*\]\./, '') ?? '?';

  const machine = kernel.locator.newMachine(run);
  const span = { from: forkedAt, to: answer.call.start.moment, process: process.address };
  const { stores, value } = storesTo(machine, kernel.elf, run.recipe, cell, span);
  if (right.some((range) => within(value, range)) || others?.test(field)) return inCall;

  const born = process.first.ready?.moment ?? forkedAt;
  const [early, late] = [
    stores.filter(({ at }) => at <= born),
    stores.filter(({ at }) => at > born),
  ];
  const blame = (location: Diagnosis['location'], key: KeptProblem): Diagnosis => ({
    location,
    why: [{ key, field }],
  });
  if (kind !== 'duration') {
    const last = (kind === 'created' ? stores : late).at(-1);
    return last
      ? blame(last.source, 'time-set-here')
      : blame(kernel.lookIn(HOMES[kind]), 'time-never-set');
  }
  const atBirth = late.at(0)?.before ?? value;
  if (atBirth > 1)
    return blame(early.at(-1)?.source ?? kernel.lookIn(HOMES.created), 'time-not-cleared');
  const repeats = late.filter((each, index) => each.ticks === late[index - 1]?.ticks);
  if (
    repeats.some((each) =>
      late.some(({ hart, ticks }) => ticks === each.ticks && hart !== each.hart),
    )
  )
    return blame(callerOf(repeats[0]), 'time-counted-often');
  const woken = late.filter(({ isAfterWakeup }) => isAfterWakeup);
  if (woken.length > 1 && woken.every(({ backtrace }) => !backtrace.some(isWakeup)))
    return blame(callerOf(woken[0]), 'time-counted-late');
  const last = late.at(-1);
  if (last) return blame(last.source, 'time-counted-here');
  // The code that counts the other times should have counted this one.
  const near = { address: cell.address - 2 * cell.size, size: 5 * cell.size };
  const neighbours = storesTo(kernel.locator.newMachine(run), kernel.elf, run.recipe, near, span);
  const counter = neighbours.stores.findLast(({ backtrace }) => backtrace.some(isClock));
  return blame(counter?.source ?? kernel.lookIn(HOMES.duration), 'time-never-counted');
}

type KeptProblem = Extract<Reason['key'], `time-${string}`>;

const isWakeup = (frame: SourceLine): boolean => frame.function === 'wakeup';
const isClock = (frame: SourceLine): boolean => frame.function === 'devintr';
