/** Compares parent and child as a fork ends, and learns from it how this kernel marks and counts. */

import { Pte } from '../../cpu/architecture.ts';
import { FRAME_BYTES } from '../../view.ts';
import { A0 } from '../code-scan.ts';
import { MARK_BITS } from '../cow-rule.ts';
import { NO_FRAME, TABLE_ENTRIES } from '../guest-memory.ts';
import { listTables, mappedFrame } from '../page-tables.ts';
import type { ProcessRecord } from '../process-table.ts';
import type { Activity, KernelEntry, Task } from './activity.ts';
import { type Allowance, Cost } from './allowance.ts';
import type { AuditedKernel } from './audited-kernel.ts';
import type { CounterSearch } from './counters.ts';
import type { Blame, CounterLayout, FlagDiscovery, ForkReport } from './findings.ts';
import type { PageWatch } from './page-watch.ts';
import type { Reporter } from './reporter.ts';
import type { Tracer } from './tracer.ts';

export interface ForkListener {
  /** A search, if the counters are still to be looked for. */
  searchForCounters(): CounterSearch | undefined;
  onCounters(layout: CounterLayout | null): void;
  onFlag(flag: FlagDiscovery): void;
  readonly onFork: ((report: ForkReport) => void) | undefined;
}

interface OpenFork {
  readonly leaves: Map<number, Int32Array>;
  readonly search: CounterSearch | undefined;
}

/** What became of the parent's pages. */
interface Outcome {
  /** Of all forks since boot. */
  readonly isFirst: boolean;
  readonly sharedFrames: number[];
  /** Those that were the parent's alone, as far as its entries tell. */
  readonly newlyShared: number[];
  readonly copiedFrames: number[];
  firstCopiedPage?: number;
  firstSharedData?: number;
  /** Over the pages that lost `PTE_W`: the spare bits that all have, and the bits that any gained. */
  protectedPages: number;
  marks: number;
  gained: number;
}

const WRITABLE = Pte.U | Pte.W;

export class ForkWatch {
  private readonly open = new WeakMap<KernelEntry, OpenFork>();

  constructor(
    private readonly kernel: AuditedKernel,
    private readonly activity: Activity,
    private readonly tracer: Tracer,
    private readonly pages: PageWatch,
    private readonly reporter: Reporter,
    private readonly allowance: Allowance,
    private readonly listener: ForkListener,
  ) {}

  begin(episode: KernelEntry): void {
    const { task } = episode;
    if (task.heritage.extended) this.forgetUnlockedPages(task);
    if (!this.allowance.has()) return;
    const leaves = this.kernel.leavesOf(this.activity.rootOf(task));
    this.allowance.spend(4 * Cost.table * (leaves.size + 1));
    this.open.set(episode, { leaves, search: this.listener.searchForCounters() });
    episode.endings.push((hart) => {
      if (hart && episode.operation === 'fork') this.finish(episode, Number(hart.register(A0)));
    });
  }

  /** Notes the pages that a program which has just been loaded may not write. */
  noteProgram(task: Task): void {
    const readOnly = new Set<number>();
    for (const [start, mappings] of this.kernel.leavesOf(this.activity.rootOf(task))) {
      for (let index = 0; index < TABLE_ENTRIES; index++) {
        const flags = mappings[index] & (WRITABLE | MARK_BITS);
        if (flags === Pte.U) readOnly.add(start + index * FRAME_BYTES);
      }
    }
    task.heritage = { readOnly, extended: false };
  }

  /** When parent or child first reaches user mode, the fork is whole and neither has run. */
  finish(episode: KernelEntry, childPid: number): void {
    const fork = this.open.get(episode);
    if (!fork) return;
    this.open.delete(episode);
    const child = this.kernel.processes?.read().find(({ pid }) => pid === childPid);
    if (!child || child.root === NO_FRAME) return;
    this.activity.welcome(child.address, childPid);
    this.tracer.watchTree(child.root);
    const outcome = this.compare(episode.task, fork.leaves, child);
    const { sharedFrames, copiedFrames } = outcome;
    const flag = flagOf(outcome);
    if (flag) this.listener.onFlag(flag);
    if (fork.search) {
      const { memory } = this.kernel;
      const tables = listTables(memory, child.root).tables.map(({ frame }) => frame);
      const fresh = [...tables, memory.frameOf(child.trapframe), ...copiedFrames];
      this.listener.onCounters(fork.search.find(outcome.newlyShared, fresh));
    }
    const mapperOf = (page: number | undefined): Blame | null =>
      page === undefined ? null : this.reporter.blamer.blame(this.tracer.deedAt(child.root, page));
    this.listener.onFork?.({
      parent: this.kernel.partyAt(episode.task.address),
      childPid,
      shared: sharedFrames.length,
      copied: copiedFrames.length,
      copier: mapperOf(outcome.firstCopiedPage),
      sharer: mapperOf(outcome.firstSharedData),
    });
  }

  private compare(parent: Task, before: Map<number, Int32Array>, child: ProcessRecord): Outcome {
    const { kernel, tracer } = this;
    const root = this.activity.rootOf(parent);
    const [ours, theirs] = [kernel.leavesOf(root), kernel.leavesOf(child.root)];
    const outcome: Outcome = {
      isFirst: child.pid <= 2,
      sharedFrames: [],
      newlyShared: [],
      copiedFrames: [],
      protectedPages: 0,
      marks: MARK_BITS,
      gained: 0,
    };
    let reported = parent.heritage.extended;
    for (const [start, mappings] of before) {
      const [own, other] = [ours.get(start), theirs.get(start)];
      for (let index = 0; own && other && index < TABLE_ENTRIES; index++) {
        const [was, is, given] = [mappings[index], own[index], other[index]];
        if (was === 0 || given === 0) continue;
        const page = start + index * FRAME_BYTES;
        if ((is | given) & ~was & (Pte.W | Pte.X | Pte.U)) {
          const former = { page, mapping: was, deed: undefined };
          this.pages.judgeGain(parent, former, given, tracer.deedAt(child.root, page));
          this.pages.judgeGain(parent, former, is, tracer.deedAt(root, page));
        }
        const frame = mappedFrame(given);
        if (frame !== mappedFrame(is)) {
          outcome.copiedFrames.push(frame);
          outcome.firstCopiedPage ??= page;
          continue;
        }
        outcome.sharedFrames.push(frame);
        if (was & Pte.W || outcome.isFirst) outcome.newlyShared.push(frame);
        if (was & Pte.W) outcome.firstSharedData ??= page;
        if (was & Pte.W && !(given & Pte.W)) {
          outcome.protectedPages++;
          outcome.marks &= given;
          outcome.gained |= given & ~was;
        }
        if (reported || !(is & Pte.U && (is | given) & Pte.W)) continue;
        reported = true;
        const both = [kernel.partyAt(parent.address), { pid: child.pid, name: child.name }];
        const processes = is & Pte.W ? both : both.reverse();
        const subject = { frame, virtualAddress: page, processes };
        const deed = tracer.deedAt(child.root, page);
        this.reporter.reportDeed({ kind: 'writable-shared' }, subject, deed);
      }
    }
    return outcome;
  }

  /** An added system call may have made a read-only page writable on purpose. */
  private forgetUnlockedPages(task: Task): void {
    const root = this.activity.rootOf(task);
    const still = [...task.heritage.readOnly].filter(
      (page) => !(this.kernel.mappingOf(root, page) & Pte.W),
    );
    task.heritage = { ...task.heritage, readOnly: new Set(still) };
  }
}

/** Undefined when the fork met no writable page, and so shows nothing. */
function flagOf(outcome: Outcome): FlagDiscovery | undefined {
  if (outcome.firstSharedData === undefined)
    return outcome.copiedFrames.length > 0 ? { state: 'absent', why: 'copied' } : undefined;
  if (outcome.protectedPages === 0) return { state: 'absent', why: 'writable' };
  // A bit that is there already may come from exec, or be what a fault handler left behind.
  const marks = outcome.isFirst ? outcome.marks : outcome.marks & outcome.gained;
  const mask = marks || outcome.gained & (Pte.A | Pte.D);
  const bits = [5, 6, 7, 8, 9].filter((bit) => mask & (1 << bit));
  return bits.length > 0 ? { state: 'found', bits } : { state: 'absent', why: 'unmarked' };
}
