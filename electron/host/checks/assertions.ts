/** Judges a run by a check's assertions on events. It keeps counts, not the events themselves. */
import { recordStore } from '../../../emulator/kernel/store-record.ts';
import { isService, sourceIn } from '../../../emulator/rules/parties.ts';
import type { HartView } from '../../../emulator/view.ts';
import { type Assertion, eventsOf } from '../course/manifest-parts.ts';
import { failureOf, pointedAt, together } from './failures.ts';
import { canSee, watchEvents } from './harness/event-watch.ts';
import type { Controls, Run } from './harness/run.ts';
import type { TestKernel } from './test-kernel.ts';
import {
  inconclusive,
  NEEDS_DEBUG_INFO,
  type Reason,
  type SourceLine,
  type Verdict,
} from './verdict.ts';

/** When an assertion stopped holding, and the code that made it so. */
interface Turn {
  readonly at: number;
  readonly hart: number;
  readonly source: SourceLine | null;
}

/** From a mark `from` to the next mark `to`. */
interface Span {
  readonly pid: number | undefined;
  count: number;
  /** The events of an order, as they first came. */
  readonly seen: Set<string>;
  turn?: Turn;
}

class Tally {
  breach: (Turn & { reason: Reason }) | undefined;
  hasClosed = false;
  span: Span | undefined;

  constructor(
    readonly assertion: Assertion,
    private readonly turnOn: (hart?: HartView) => Turn,
  ) {
    if (assertion.from === undefined) this.open(undefined);
  }

  onEvent(name: string, pid: number, hart?: HartView): void {
    const { from, to } = this.assertion;
    this.note(name, pid, hart);
    if (to !== undefined && name === `mark:${to}`) this.close();
    if (from === undefined || name !== `mark:${from}` || this.span) return;
    this.open(pid);
    // A span includes both of its marks.
    this.note(name, pid, hart);
  }

  private note(name: string, pid: number, hart?: HartView): void {
    const { count, max = Infinity, order = [], sameProcess } = this.assertion;
    const { span } = this;
    if (span && (!sameProcess || pid === span.pid)) {
      if (name === count && ++span.count > max) span.turn ??= this.turnOn(hart);
      if (order.includes(name) && !span.seen.has(name)) {
        if (order[span.seen.size] !== name) span.turn ??= this.turnOn(hart);
        span.seen.add(name);
      }
    }
  }

  close(): void {
    const { span } = this;
    if (!span) return;
    [this.span, this.hasClosed] = [undefined, true];
    const reason = this.judge(span);
    if (reason) this.breach ??= { ...(span.turn ?? this.turnOn()), reason };
  }

  private open(pid: number | undefined): void {
    this.span = { pid, count: 0, seen: new Set() };
  }

  private judge({ count, seen }: Span): Reason | undefined {
    const { count: event, min = 0, max = Infinity, order = [] } = this.assertion;
    if (event !== undefined && (count < min || count > max))
      return { key: 'event-count', event, count, bound: count < min ? min : max };
    const came = [...seen];
    const wrong = order.findIndex((name, index) => came[index] !== name);
    if (wrong < 0) return undefined;
    return seen.has(order[wrong])
      ? { key: 'event-early', event: came[wrong], before: order[wrong] }
      : { key: 'event-absent', event: order[wrong] };
  }
}

export class Assertions {
  private tallies: Tally[] = [];
  private unseen: string | undefined;

  constructor(
    private readonly kernel: TestKernel,
    private readonly check: { readonly id: string; readonly events?: readonly Assertion[] },
  ) {}

  /** Call as each run begins. `judge` is about the latest. */
  watch(controls: Controls): void {
    const { events = [] } = this.check;
    if (events.length === 0) return;
    const { model, machine } = controls;
    const turnOn = (hart?: HartView): Turn => {
      const frames = hart ? model.blame.store(recordStore(model, hart, null)).backtrace : [];
      const source = sourceIn(frames, isService);
      return { at: machine.instructions, hart: machine.currentHart?.id ?? 0, source };
    };
    const tallies = (this.tallies = events.map((assertion) => new Tally(assertion, turnOn)));
    const wanted = events.flatMap(eventsOf);
    this.unseen = wanted.find((name) => !canSee(name, model));
    watchEvents(controls, wanted, this.kernel.tree.calls, (...event) => {
      for (const tally of tallies) tally.onEvent(...event);
    });
  }

  /** For a run that finished. One stage of a program is judged only between the marks that it makes. */
  judge(run: Run, isWhole = true): Verdict | undefined {
    const { kernel, unseen } = this;
    if (this.tallies.length === 0) return undefined;
    if (!kernel.seesProcesses) return NEEDS_DEBUG_INFO;
    if (unseen !== undefined) return inconclusive({ key: 'event-unseen', event: unseen });
    const tallies = this.tallies.filter(({ assertion }) => isWhole || assertion.from !== undefined);
    for (const tally of tallies) if (tally.assertion.to === undefined) tally.close();
    const [first, ...others] = tallies.flatMap((tally) => this.failureOf(run, tally) ?? []);
    if (first) return together(first, others);
    const unmarked = isWhole ? tallies.find(({ hasClosed }) => !hasClosed) : undefined;
    const mark = unmarked?.span ? unmarked.assertion.to : unmarked?.assertion.from;
    return mark === undefined ? undefined : inconclusive({ key: 'mark-absent', mark });
  }

  private failureOf(run: Run, { assertion, breach }: Tally): Verdict | undefined {
    if (!breach) return undefined;
    const { kernel, check } = this;
    const { message, lookIn } = assertion;
    const { at, hart, source } = breach;
    const lacking = kernel.tree.calls.find(({ name }) =>
      eventsOf(assertion).includes(`call:${name}`),
    );
    const missing = lacking && kernel.missingCall(run, lacking);
    if (missing) return missing;
    const reason: Reason[] = [
      breach.reason,
      ...(message ? [{ key: 'text', text: message } as const] : []),
    ];
    const key = source?.line
      ? `at ${source.file}:${source.line}`
      : `${check.id} ${check.events?.indexOf(assertion)}`;
    const failure = { ...failureOf(run, null, ...reason), causes: [{ key, reason }] };
    return pointedAt(
      { ...failure, moment: { run, at, hart } },
      source ?? kernel.lookInChanged(lookIn),
    );
  }
}
