import type { FrameCopy } from '../../kernel/copies.ts';
import type { ProcessRef } from '../../kernel/process-table.ts';
import { NumberTable } from '../number-table.ts';

const EVENT_KINDS = ['fork', 'exec', 'exit', 'cowFault', 'copy', 'free'] as const;
export type EventKind = (typeof EVENT_KINDS)[number];

export type EventFacts =
  | { code: 'forks'; process: ProcessRef; child: number }
  | { code: 'becomes'; process: ProcessRef }
  | { code: 'exits'; process: ProcessRef; status: number }
  | { code: 'faults'; process: ProcessRef; page: number; keepsFrame: boolean }
  | { code: 'getsCopy'; process: ProcessRef; page: number; byKernel: boolean }
  | { code: 'freed'; count: number };

export interface TimelineEvent {
  kind: EventKind;
  at: number;
  hart: number;
  pid: number | null;
  what: EventFacts;
  page: { virtualAddress: number; from: number; to: number } | null;
}

export interface Sample {
  at: number;
  free: number;
  shared: number;
}

/** An event from `at` until `done`. A fault is shown where it begins, and the rest by their result. */
interface NewEvent {
  readonly kind: EventKind;
  readonly at: number;
  readonly done: number;
  readonly hart: number;
  readonly pid: number;
  readonly name: string;
  /** The child's pid, the exit status, the page's address, or how many frames were freed. */
  readonly value: number;
  readonly from?: number;
  readonly to?: number;
}

/** 11 MB. Beyond that, every other event of the older half is dropped. */
const MAX_EVENTS = 2 ** 17;
const MAX_SAMPLES = 2 ** 14;
const [FORK, COW_FAULT, COPY] = (['fork', 'cowFault', 'copy'] as const).map((kind) =>
  EVENT_KINDS.indexOf(kind),
);

/** The events of a run, and samples of its memory. A fault that copied is two events in one row. */
export class Timeline {
  private readonly events = new NumberTable([
    ...(['kind', 'at', 'done', 'hart', 'pid', 'name', 'value', 'from', 'to'] as const),
    // The totals since boot, including this event.
    ...(['faults', 'copied'] as const),
  ]);
  private readonly samples = new NumberTable(['at', 'free', 'shared']);
  private readonly names: string[] = [];
  private readonly nameIndices = new Map<string, number>();
  private faults = 0;
  private copied = 0;
  /** Events that ended before this moment may have been dropped. */
  private completeFrom = 0;

  add({ kind, name, from = 0, to = 0, ...rest }: NewEvent): void {
    const { events } = this;
    if (events.length === MAX_EVENTS) {
      this.completeFrom = events.get(MAX_EVENTS / 2, 'done');
      events.retain((index) => index % 2 === 1 || index >= MAX_EVENTS / 2);
    }
    if (kind === 'cowFault') this.faults++;
    if (from !== to) this.copied++;
    if (!this.nameIndices.has(name)) this.nameIndices.set(name, this.names.push(name) - 1);
    const { faults, copied } = this;
    const [kindIndex, nameIndex] = [EVENT_KINDS.indexOf(kind), this.nameIndices.get(name) ?? 0];
    events.add({ ...rest, kind: kindIndex, name: nameIndex, from, to, faults, copied });
  }

  /** A rise in free frames since the last sample becomes a `free` event. */
  addSample(sample: Sample): void {
    const { samples } = this;
    const { at } = sample;
    const last = samples.length > 0 ? samples.row(samples.length - 1) : undefined;
    if (last && last.at >= at) return;
    if (samples.length === MAX_SAMPLES)
      samples.retain((index) => index % 2 === 0 || index >= MAX_SAMPLES / 2);
    samples.add(sample);
    const value = sample.free - (last?.free ?? Infinity);
    if (value > 0) this.add({ kind: 'free', at, done: at, hart: 0, pid: 0, name: '', value });
  }

  countsAt(moment: number): { cowFaults: number; copied: number } {
    const { events } = this;
    const last = events.countUpTo('done', moment) - 1;
    if (last < 0) return { cowFaults: 0, copied: 0 };
    return { cowFaults: events.get(last, 'faults'), copied: events.get(last, 'copied') };
  }

  /** The latest `limit` copies made between two moments, oldest first. */
  copies(after: number, upTo: number, limit: number): FrameCopy[] {
    const { events } = this;
    const copies: FrameCopy[] = [];
    const first = events.countUpTo('done', after);
    for (let index = events.countUpTo('done', upTo) - 1; index >= first; index--) {
      if (events.get(index, 'from') === events.get(index, 'to')) continue;
      const { pid, value, from, to } = events.row(index);
      if (copies.push({ pid, virtualAddress: value, from, to }) === limit) break;
    }
    return copies.reverse();
  }

  /** False if it is certain that none of the processes was in `fork` between two moments. */
  mayHaveForked(pids: ReadonlySet<number>, from: number, to: number): boolean {
    const { events } = this;
    if (from < this.completeFrom) return true;
    for (let index = events.countUpTo('done', from - 1); index < events.length; index++) {
      if (events.get(index, 'kind') !== FORK || !pids.has(events.get(index, 'pid'))) continue;
      if (events.get(index, 'at') <= to) return true;
    }
    return false;
  }

  /** The COW fault whose store is at a moment, and when its process continued. */
  faultAt(moment: number): { event: TimelineEvent; resumedAt: number } | undefined {
    const { events } = this;
    for (let index = events.countUpTo('done', moment); index < events.length; index++) {
      if (events.get(index, 'kind') === COW_FAULT && events.get(index, 'at') === moment)
        return { event: this.describe(index, COW_FAULT), resumedAt: events.get(index, 'done') };
    }
    return undefined;
  }

  density(from: number, to: number, columns: number): Record<EventKind, number[]> {
    const counts = EVENT_KINDS.map(() => new Array<number>(columns).fill(0));
    this.visit(from, to, (_index, kind, at) => counts[kind][columnOf(at, from, to, columns)]++);
    const entries = EVENT_KINDS.map((kind, index) => [kind, counts[index]]);
    return Object.fromEntries(entries) as Record<EventKind, number[]>;
  }

  list(
    from: number,
    to: number,
    kinds: readonly EventKind[],
    start: number,
    limit: number,
  ): { events: TimelineEvent[]; total: number } {
    const found: [index: number, kind: number, at: number][] = [];
    const wanted = EVENT_KINDS.map((kind) => kinds.includes(kind));
    this.visit(from, to, (index, kind, at) => wanted[kind] && found.push([index, kind, at]));
    const page = found.sort((a, b) => a[2] - b[2]).slice(start, start + limit);
    return { events: page.map(([index, kind]) => this.describe(index, kind)), total: found.length };
  }

  /** Each column's samples with the least and most free and the most shared, and their neighbours. */
  plot(from: number, to: number, columns: number): Sample[] {
    const { samples } = this;
    const first = samples.countUpTo('at', from - 1);
    const end = samples.countUpTo('at', to);
    const chosen = new Set([first - 1, first, end - 1, end]);
    const columnAt = (index: number): number =>
      columnOf(samples.get(index, 'at'), from, to, columns);
    for (let index = first; index < end;) {
      const column = columnAt(index);
      let [min, max, shared] = [index, index, index];
      for (; index < end && columnAt(index) === column; index++) {
        if (samples.get(index, 'free') < samples.get(min, 'free')) min = index;
        if (samples.get(index, 'free') > samples.get(max, 'free')) max = index;
        if (samples.get(index, 'shared') > samples.get(shared, 'shared')) shared = index;
      }
      for (const each of [min, max, shared, index - 1]) chosen.add(each);
    }
    return [...chosen]
      .filter((index) => index >= 0 && index < samples.length)
      .sort((a, b) => a - b)
      .map((index) => samples.row(index));
  }

  private visit(
    from: number,
    to: number,
    see: (index: number, kind: number, at: number) => unknown,
  ): void {
    const { events } = this;
    for (let index = events.countUpTo('done', from - 1); index < events.length; index++) {
      const at = events.get(index, 'at');
      if (at > to) continue;
      const kind = events.get(index, 'kind');
      const done = events.get(index, 'done');
      if (kind === COW_FAULT && at >= from) see(index, kind, at);
      if (done > to) continue;
      if (kind !== COW_FAULT) see(index, kind, done);
      else if (events.get(index, 'from') !== events.get(index, 'to')) see(index, COPY, done);
    }
  }

  private describe(index: number, kindIndex: number): TimelineEvent {
    const row = this.events.row(index);
    const { hart, pid, value, from, to } = row;
    const kind = EVENT_KINDS[kindIndex];
    const process = { name: this.names[row.name], pid };
    const facts: Record<EventKind, EventFacts> = {
      fork: { code: 'forks', process, child: value },
      exec: { code: 'becomes', process },
      exit: { code: 'exits', process, status: value },
      cowFault: { code: 'faults', process, page: value, keepsFrame: from === to },
      copy: { code: 'getsCopy', process, page: value, byKernel: row.kind === COPY },
      free: { code: 'freed', count: value },
    };
    return {
      kind,
      at: kind === 'cowFault' ? row.at : row.done,
      hart,
      pid: kind === 'free' ? null : pid,
      what: facts[kind],
      page: kind === 'cowFault' || kind === 'copy' ? { virtualAddress: value, from, to } : null,
    };
  }
}

function columnOf(at: number, from: number, to: number, columns: number): number {
  return Math.min(columns - 1, Math.floor(((at - from) * columns) / Math.max(1, to - from)));
}
