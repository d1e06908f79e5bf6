import type { Instant } from './guest-time.ts';

/** `running` lasts from the `swtch` to a process until the `swtch` away from it. */
export type ProcessState = 'created' | 'ready' | 'running' | 'asleep' | 'exited' | 'reaped';

const STATE_NAMES: readonly [RegExp, ProcessState][] = [
  [/UNUSED|FREE/i, 'reaped'],
  [/USED|EMBRYO|NEW/i, 'created'],
  [/RUNNABLE|READY/i, 'ready'],
  [/RUNNING/i, 'running'],
  [/SLEEP|BLOCK|WAIT/i, 'asleep'],
  [/ZOMBIE|EXIT|DEAD|TERMINATED/i, 'exited'],
];

/** What a name in the kernel's enumeration of states means, if that is known. */
export function stateNamed(name: string): ProcessState | undefined {
  return STATE_NAMES.find(([pattern]) => pattern.test(name))?.[1];
}

/** One life of a process. The object stays the same from `created` to `reaped`, and is kept up to date. */
export class ScheduledProcess {
  /** It changes at `exec`, and is empty until the process is first ready. */
  name = '';
  parentPid: number | null = null;
  state: ProcessState = 'created';
  /** When it entered that state. */
  since: Instant;
  /** The hart that it runs on, or last ran on. -1 before its first turn. */
  hart = -1;
  /** While it is asleep: its channel, and that address as the source names it, such as `ticks`. */
  channel = 0;
  sleepsOn = '';
  /** When it first entered each state. */
  readonly first: Partial<Record<ProcessState, Instant>>;
  /** The guest's time that it has spent in each state, up to `since`. */
  readonly spent = { created: 0, ready: 0, running: 0, asleep: 0, exited: 0, reaped: 0 };

  constructor(
    /** Of its `struct proc`. */
    readonly address: number,
    readonly pid: number,
    now: Instant,
    /** False if it existed before it was first seen, so that its times are incomplete. */
    readonly isWhole: boolean,
  ) {
    this.since = now;
    this.first = { created: now };
  }

  enter(state: ProcessState, now: Instant): void {
    this.spent[this.state] += now.time - this.since.time;
    this.state = state;
    this.since = now;
    this.first[state] ??= now;
  }
}
