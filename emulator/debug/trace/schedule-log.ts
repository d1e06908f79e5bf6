import type { KernelModel } from '../../kernel/model.ts';
import type { ProcessRef } from '../../kernel/process-table.ts';
import type { Instant } from '../../kernel/processor/guest-time.ts';
import type { ScheduledProcess } from '../../kernel/processor/scheduled-process.ts';
import type { ContextSwitch } from '../../kernel/processor/scheduling.ts';
import { Lane, type LaneEntry, type LaneState, MAX_DETAIL, type SliceCause } from './lane.ts';

/** A hart's lane or a process's. A hart's `id` is its own, and those of processes come after. */
export interface Track {
  readonly id: number;
  readonly lane: Lane;
  readonly process: ScheduledProcess | null;
  /** How many turns the process has had. */
  turns: number;
}

/** What a sleeper waits for, and in which system call. */
interface Wait {
  readonly sleepsOn: string;
  readonly call: string | null;
}

/** A stretch of time in one state. `at` and `hart` say where the debugger finds its start. */
export interface Slice extends Partial<Wait> {
  readonly lane: number;
  readonly index: number;
  readonly from: number;
  readonly to: number;
  readonly state: LaneState;
  readonly process: ProcessRef | null;
  readonly at: number;
  readonly hart: number;
  readonly cause: SliceCause;
  /** Why it ended, unless it lasts until the present. */
  readonly ending: SliceCause | null;
  /** The process that woke it, if it was no interrupt handler. */
  readonly wokenBy?: ProcessRef;
}

export interface ScheduleLimits {
  readonly slices: number;
  readonly processes: number;
}

/** A context switch makes at most five slices, so a million are always kept. */
const LIMITS: ScheduleLimits = { slices: 5_800_000, processes: 16_384 };
/** The log is made of this many parts. When it is full, the oldest is dropped. */
const PARTS = 8;
const MAX_WAITS = 2 ** 16;
const FIRST_PROCESS_ID = 8;
const UNKNOWN_WAIT: Wait = { sleepsOn: '?', call: null };

/** What every hart and process did over a run, in bounded memory. */
export class ScheduleLog {
  /** The harts, and then the processes in the order of their creation. */
  readonly tracks = new Map<number, Track>();
  /** How many times a process has been given a hart. */
  switches = 0;
  /** Slices that ended before this time may have been dropped. */
  completeFrom = 0;
  private readonly alive = new Map<ScheduledProcess, Track>();
  private readonly waits = [UNKNOWN_WAIT];
  private readonly waitIndices = new Map<string, number>();
  private readonly partEnds: number[] = [];
  private inPart = { slices: 0, processes: 0 };
  private nextId = FIRST_PROCESS_ID;

  constructor(
    harts: number,
    private readonly limits = LIMITS,
  ) {
    for (let id = 0; id < harts; id++)
      this.tracks.set(id, { id, lane: new Lane(), process: null, turns: 0 });
  }

  /** Logs what a kernel does from now on. */
  listenTo({ scheduling, calls, machine, time }: KernelModel): void {
    calls.hold();
    scheduling.switched.listen((change) => this.addSwitch(change, calls.callOn(change.hart)?.name));
    scheduling.changed.listen((process, before, { id }) => {
      if (before === 'running' || process.state === 'running') return;
      this.addChange(process, id, scheduling.isInInterrupt(id) ? null : scheduling.processOn(id));
    });
    machine.onReset(() => this.endAll(time.now));
  }

  /** `call` is the system call that the process which leaves is in. */
  addSwitch({ at, hart, from, to, reason }: ContextSwitch, call?: string | null): void {
    const cause = reason ?? 'scheduled';
    if (from) this.addState(from, cause, hart, this.waitIndex(from, call));
    const next = to && this.trackOf(to);
    const { time, moment } = at;
    const state = next ? 'running' : 'none';
    this.add(this.tracks.get(hart), { time, moment, state, cause, hart, detail: next?.id ?? 0 });
    if (!next) return;
    this.add(next, { time, moment, state, cause: 'scheduled', hart, detail: 0 });
    next.turns++;
    this.switches++;
  }

  /** For a change that comes while the process is on no hart. `by` made it. */
  addChange(process: ScheduledProcess, hart: number, by: ScheduledProcess | null): void {
    const isNew = !this.alive.has(process);
    if (process.state === 'ready')
      this.addState(
        process,
        isNew ? 'created' : 'woken',
        hart,
        (by && this.alive.get(by)?.id) ?? 0,
      );
    else if (process.state === 'asleep')
      this.addState(process, 'slept', hart, this.waitIndex(process));
    else if (!isNew) this.addState(process, 'exited', hart, 0);
  }

  /** The process that runs during a slice of a hart's lane. */
  ownerOf({ lane, process }: Track, index: number): ScheduledProcess | null {
    if (process || lane.stateAt(index) !== 'running') return process;
    return this.tracks.get(lane.detailAt(index))?.process ?? null;
  }

  /** `present` is the time up to which the run has been logged. */
  sliceOf(track: Track, index: number, present: number): Slice {
    const { id, lane } = track;
    const { time, moment, state, cause, hart, detail } = lane.entry(index);
    const next = index + 1 < lane.length ? lane.entry(index + 1) : undefined;
    const waker = cause === 'woken' ? this.tracks.get(detail)?.process : undefined;
    const owner = this.ownerOf(track, index);
    return {
      ...{ lane: id, index, from: time, to: next?.time ?? present, state, at: moment, hart, cause },
      process: owner && refOf(owner),
      ending: next?.cause ?? null,
      ...(state === 'asleep' && this.waits[detail]),
      ...(waker && { wokenBy: refOf(waker) }),
    };
  }

  private addState(
    process: ScheduledProcess,
    cause: SliceCause,
    hart: number,
    detail: number,
  ): void {
    const { time, moment } = process.since;
    const state = process.state === 'ready' || process.state === 'asleep' ? process.state : 'none';
    this.add(this.trackOf(process), { time, moment, state, cause, hart, detail });
    if (state === 'none') this.alive.delete(process);
  }

  private trackOf(process: ScheduledProcess): Track {
    let track = this.alive.get(process);
    if (track) return track;
    track = { id: this.nextId, lane: new Lane(), process, turns: 0 };
    this.nextId = this.nextId + 1 < MAX_DETAIL ? this.nextId + 1 : FIRST_PROCESS_ID;
    this.tracks.set(track.id, track);
    this.alive.set(process, track);
    this.inPart.processes++;
    return track;
  }

  private waitIndex({ state, sleepsOn }: ScheduledProcess, call: string | null = null): number {
    if (state !== 'asleep') return 0;
    const key = `${sleepsOn} ${call}`;
    if (!this.waitIndices.has(key) && this.waits.length < MAX_WAITS)
      this.waitIndices.set(key, this.waits.push({ sleepsOn, call }) - 1);
    return this.waitIndices.get(key) ?? 0;
  }

  private endAll({ time, moment }: Instant): void {
    for (const track of this.tracks.values())
      if (endOf(track) === Infinity)
        this.add(track, { time, moment, state: 'none', cause: 'exited', hart: 0, detail: 0 });
    this.alive.clear();
  }

  private add(track: Track | undefined, entry: LaneEntry): void {
    const { inPart, limits } = this;
    track?.lane.add(entry);
    if (++inPart.slices < limits.slices / PARTS && inPart.processes < limits.processes / PARTS)
      return;
    this.inPart = { slices: 0, processes: 0 };
    if (this.partEnds.push(entry.time) < PARTS) return;
    this.completeFrom = this.partEnds.shift() ?? 0;
    for (const each of this.tracks.values()) {
      if (each.process && endOf(each) <= this.completeFrom) this.tracks.delete(each.id);
      else each.lane.dropBefore(this.completeFrom);
    }
  }
}

const refOf = ({ pid, name }: ProcessRef): ProcessRef => ({ pid, name });

/** When a track's last slice ended. Infinity if it has not. */
export function endOf({ lane }: Track): number {
  const last = lane.length - 1;
  return last >= 0 && lane.stateAt(last) === 'none' ? lane.timeAt(last) : Infinity;
}
