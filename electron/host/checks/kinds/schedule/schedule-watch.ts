/** Watches the harts while a workload runs, and notes the first time that each promise of a policy is broken. */
import { A0 } from '../../../../../emulator/inspect/code-scan.ts';
import type { Blame } from '../../../../../emulator/kernel/blame.ts';
import type { Call } from '../../../../../emulator/kernel/processor/calls.ts';
import type {
  ProcessState,
  ScheduledProcess,
} from '../../../../../emulator/kernel/processor/scheduled-process.ts';
import type { ContextSwitch } from '../../../../../emulator/kernel/processor/scheduling.ts';
import type { HartView } from '../../../../../emulator/view.ts';
import { FastClock } from '../../harness/fast-clock.ts';
import type { GuestReport } from '../../harness/guest-reports.ts';
import type { Controls, Script } from '../../harness/run.ts';
import type { Reason } from '../../verdict.ts';

/** `order` is by the time of creation, and `arrival` by the time at which a process became ready. */
export type Breach =
  'order' | 'arrival' | 'tie' | 'shell' | 'preempted' | 'hogs' | 'starves' | 'idle' | 'not-ready';

export interface Violation {
  readonly reason: Reason;
  readonly hart: number;
  /** The moments between which the kernel decided. */
  readonly from: number;
  readonly to: number;
  /** A choice of a process, the handling of a tick, or code that is known already. */
  readonly decision: 'choice' | 'tick' | Blame;
  /** The `struct proc` of a ready process that the hart left waiting. */
  readonly skipped?: number;
}

/** More ticks in a row than any sensible quantum has. The workloads' bursts are longer. */
const MAX_QUANTUM = 5;
/** In a fair round a process is passed once by each other, or twice if it just missed a round. */
const MAX_PASSES = 2;
const MAX_IDLE_TICKS = 3;
/** How often harts are switched as they reach for the same process. */
const COMPETING_SWITCHES = 12;

interface HartRecord {
  /** When its last process left it. */
  leftAt: number;
  /** The moments of its timer interrupts since it last changed hands. */
  ticks: number[];
  /** The process that a tick has just taken off it. */
  preempted?: { process: ScheduledProcess; from: number };
}

export class ScheduleWatch implements Script {
  readonly violations: Partial<Record<Breach, Violation>> = {};
  /** The workload's first process, once that has chosen its policy. */
  private leader: number | undefined;
  private readonly clock: FastClock;
  private readonly harts: HartRecord[];
  /** For each ready process, the turns that each other has had while it waited. */
  private readonly passes = new Map<ScheduledProcess, ScheduledProcess[]>();
  /** In ticks. */
  private readonly readySince = new Map<ScheduledProcess, number>();
  private switchesLeft = 0;
  private hasCompeted = false;

  constructor(private readonly controls: Controls) {
    const { model, machine, untilEnd, pause } = controls;
    const { scheduling, calls } = model;
    this.clock = new FastClock(controls);
    this.harts = machine.harts.map(() => ({ leftAt: machine.instructions, ticks: [] }));
    untilEnd(scheduling.changed.listen((...change) => this.onChange(...change)));
    untilEnd(scheduling.switched.listen((change) => this.onSwitch(change)));
    untilEnd(scheduling.ticked.listen((hart, process) => this.onTick(hart, process)));
    untilEnd(calls.began.listen((call) => this.onCall(call)));
    untilEnd(
      calls.ended.listen(({ name }) => {
        if (name === 'uptime' && this.clock.isDue) pause(() => this.clock.advance());
      }),
    );
  }

  readonly onNote = ({ text }: GuestReport, hart: HartView): void => {
    const { model, pause, untilEnd } = this.controls;
    if (text === 'begin') this.leader = model.processes.pidOn(hart.id);
    if (text === 'tick') pause(() => this.clock.tick());
    if (text !== 'compete') return;
    this.switchesLeft = COMPETING_SWITCHES;
    if (!this.hasCompeted)
      untilEnd(model.onCode(model.elf.symbol('acquire')?.address, (hart) => this.onAcquire(hart)));
    this.hasCompeted = true;
  };

  /** What ended the run. No policy allows either. */
  get stopper(): Violation | undefined {
    return this.violations['not-ready'] ?? this.violations.idle;
  }

  /** Nothing before that is judged. */
  get hasBegun(): boolean {
    return this.leader !== undefined;
  }

  /** Whether the shell ever runs again is one check's question, and only its workload leaves children. */
  private onCall({ name, process, args }: Call): void {
    const { model, end } = this.controls;
    if (name !== 'exit' || process.pid !== this.leader || args[0] !== 0n) return;
    if (model.scheduling.processes.every(({ pid }) => pid <= process.pid)) end({ kind: 'done' });
  }

  private get ready(): ScheduledProcess[] {
    return this.controls.model.scheduling.processes.filter(({ state }) => state === 'ready');
  }

  private note(breach: Breach, violation: Omit<Violation, 'to'>): void {
    const to = this.controls.machine.instructions;
    if (this.hasBegun) this.violations[breach] ??= { ...violation, to };
  }

  private onChange(process: ScheduledProcess, before: ProcessState | null, hart: HartView): void {
    const { model, end } = this.controls;
    if (process.state === 'ready') this.readySince.set(process, process.since.ticks ?? 0);
    if (process.state !== 'running' || before === 'ready' || !this.hasBegun) return;
    const reason: Reason = {
      key: 'ran-unready',
      pid: process.pid,
      isRunning: before === 'running',
    };
    const decision = model.blame.hart(hart);
    this.note('not-ready', { reason, hart: hart.id, from: decision.at, decision });
    end({ kind: 'stopped' });
  }

  private onSwitch({ hart, from, to, reason, at }: ContextSwitch): void {
    const record = this.harts[hart];
    if (from) {
      const tick = record.ticks.at(-1);
      const isPreempted = reason === 'preempted' && tick !== undefined && !isInitOrShell(from);
      record.preempted = isPreempted ? { process: from, from: tick } : undefined;
      record.leftAt = at.moment;
    }
    record.ticks = [];
    if (to) this.onChoice(to, hart);
  }

  private onChoice(chosen: ScheduledProcess, hart: number): void {
    const { leftAt, preempted } = this.harts[hart];
    const choice = { hart, from: leftAt, decision: 'choice' } as const;
    const { pid } = chosen;
    if (preempted && preempted.process !== chosen && preempted.process.state === 'ready') {
      const reason: Reason = { key: 'preempted', pid: preempted.process.pid, next: pid };
      this.note('preempted', { reason, hart, from: preempted.from, decision: 'tick' });
    }
    // One that became ready during the search may rightly have been missed.
    const waiting = this.ready.filter(({ since }) => since.moment <= leftAt);
    const queue = waiting.filter((each) => !isInitOrShell(each));
    const passOver = (breach: Breach, first: ScheduledProcess | undefined): void => {
      const key =
        breach === 'shell' || breach === 'tie' ? (`${breach}-chosen` as const) : 'younger-chosen';
      if (first) this.note(breach, { ...choice, reason: { key, pid, passed: first.pid } });
    };
    const madeBefore = (each: ScheduledProcess): boolean =>
      (each.first.ready?.ticks ?? 0) < (chosen.first.created?.ticks ?? 0);
    const older = queue.filter((each) => each.pid < pid).sort((a, b) => a.pid - b.pid);
    if (isInitOrShell(chosen)) passOver('shell', queue.at(0));
    else {
      passOver('order', older.find(madeBefore));
      passOver('tie', older.at(0));
      const arrived = this.readySince.get(chosen) ?? 0;
      passOver(
        'arrival',
        queue.find(({ since }) => (since.ticks ?? 0) < arrived),
      );
    }

    this.passes.delete(chosen);
    for (const passed of waiting) {
      const passers = [...(this.passes.get(passed) ?? []), chosen];
      if (this.hasBegun) this.passes.set(passed, passers);
      const turns = passers.filter((each) => each === chosen).length;
      if (turns > MAX_PASSES)
        this.note('starves', {
          ...choice,
          reason: { key: 'starves', pid, passed: passed.pid, turns },
        });
    }
  }

  private onTick(hart: HartView, process: ScheduledProcess | null): void {
    const { machine, model, end } = this.controls;
    const { ticks } = this.harts[hart.id];
    ticks.push(machine.instructions);
    const limit = process ? MAX_QUANTUM : MAX_IDLE_TICKS;
    const first = ticks.at(-limit - 1) ?? -1;
    const waiting = this.ready.find(({ since }) => since.moment < first);
    if (!waiting || !this.hasBegun) return;
    const { pid: passed, address: skipped } = waiting;
    if (process) {
      const reason: Reason = { key: 'hogs', pid: process.pid, passed, ticks: limit };
      this.note('hogs', { reason, hart: hart.id, from: ticks[ticks.length - 2], decision: 'tick' });
    } else if (!this.hasCompeted) {
      const reason: Reason = { key: 'hart-idle', hart: hart.id, passed, ticks: limit };
      const decision = model.blame.hart(hart);
      this.note('idle', {
        reason,
        hart: hart.id,
        from: ticks[ticks.length - 2],
        decision,
        skipped,
      });
      end({ kind: 'stopped' });
    }
  }

  /** A scheduler is about to lock a ready process. Another hart's gets there first. */
  private onAcquire(hart: HartView): void {
    const { model, machine, recorder, pause } = this.controls;
    const { scheduling, layout } = model;
    const isSearching = (id: number): boolean => !scheduling.processOn(id);
    if (this.switchesLeft <= 0 || !isSearching(hart.id) || scheduling.isInInterrupt(hart.id))
      return;
    const [lock, size] = [Number(hart.register(A0)), layout.processes?.size ?? 0];
    const rival = machine.harts.find(({ id }) => id !== hart.id && isSearching(id));
    if (!rival || !this.ready.some(({ address }) => lock >= address && lock < address + size))
      return;
    this.switchesLeft--;
    pause(() => {
      // An idle hart looks for work only at its next tick.
      for (let tries = machine.harts.length; tries > 0; tries--)
        if (machine.activity(rival.id) === 'waiting') this.clock.tick();
      recorder.switchHart(rival.id);
    });
  }
}

const isInitOrShell = ({ pid }: ScheduledProcess): boolean => pid <= 2;
