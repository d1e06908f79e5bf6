/** Holds every frame against the page tables, the free list and its counter, in a settled state. */

import { Pte } from '../../cpu/architecture.ts';
import { FRAME_BYTES } from '../../view.ts';
import { AddressSpaces } from '../address-spaces.ts';
import { CowRule } from '../cow-rule.ts';
import { FreeFrames } from '../free-frames.ts';
import { NO_FRAME } from '../guest-memory.ts';
import { mappedFrame } from '../page-tables.ts';
import type { ProcessRecord } from '../process-table.ts';
import { Role } from '../types.ts';
import type { Activity } from './activity.ts';
import { addressOf, type AuditedKernel } from './audited-kernel.ts';
import { expectedCounter, readCounter } from './counters.ts';
import { type StoreRecord, depthFor } from './deeds.ts';
import { type CounterLayout, type CounterMap, type Subject, Verdict } from './findings.ts';
import { Holders } from './holders.ts';
import type { Suspect } from './ledger.ts';
import type { Reporter } from './reporter.ts';
import type { Tracer } from './tracer.ts';

/** What is known of a frame from earlier sweeps. Being free clears it. */
enum Known {
  /** The kernel had it before the first sweep: a stack, one of its tables, a device's queue. */
  fromBoot = 1,
  lost = 2,
  miscounted = 4,
  exposed = 8,
  inUseAndFree = 16,
}

interface User {
  readonly process: ProcessRecord;
  readonly virtualAddress: number;
  readonly mapping: number;
}

/** How many frames of one sweep are looked into for each kind of trouble. */
const MAX_LOOKS = 4;

export class Sweeper {
  /** Null when the kernel keeps its free frames in some other way than on lists of single ones. */
  free: FreeFrames | null;
  /** The frames that the allocator manages lie from the first up to the second. */
  managed: [first: number, end: number];
  sweeps = 0;
  private readonly spaces: AddressSpaces;
  private readonly holders: Holders;
  private readonly takeWritten: () => Uint8Array;
  private readonly known: Uint8Array;
  private readonly accounted: Uint8Array;
  private processes: readonly ProcessRecord[] = [];

  constructor(
    private readonly kernel: AuditedKernel,
    private readonly activity: Activity,
    private readonly tracer: Tracer,
    private readonly reporter: Reporter,
  ) {
    const { memory, layout, imageFrames } = kernel;
    this.spaces = new AddressSpaces(memory, new CowRule(), imageFrames);
    this.free = layout.freeLists.length
      ? new FreeFrames(memory, layout.freeLists, imageFrames)
      : null;
    this.holders = new Holders(kernel);
    this.takeWritten = kernel.machine.trackWrittenFrames();
    this.known = new Uint8Array(memory.frameCount);
    this.accounted = new Uint8Array(memory.frameCount);
    this.managed = [imageFrames, memory.frameCount];
  }

  sweep(counters: CounterLayout | undefined): void {
    this.update();
    const troubles = this.findTroubles(counters);
    if (this.sweeps++ === 0) this.takeStock(troubles.strays);
    for (const frame of this.firstNew(troubles.exposed, Known.exposed)) this.reportExposed(frame);
    for (const frame of this.firstNew(troubles.inUse, Known.inUseAndFree)) this.reportInUse(frame);
    for (const frame of this.firstNew(troubles.miscounted, Known.miscounted))
      if (counters) this.reportMiscounted(frame, counters);
    // Past a break, the rest of the list is lost for that one reason.
    if (this.free?.broken) this.reportBreak(this.free.broken);
    else if (this.free && this.sweeps > 1) this.reportLost(troubles.strays);
  }

  /** From memory as it is now, settled or not. */
  counterMap(layout: CounterLayout): CounterMap {
    this.update();
    const { memory, machine } = this.kernel;
    const [counters, expected, verdicts] = [0, 1, 2].map(() => new Uint8Array(memory.frameCount));
    const clamp = (value: number): number => Math.max(0, Math.min(255, value));
    let wrong = 0;
    for (let frame = this.managed[0]; frame < this.managed[1]; frame++) {
      const owners = this.spaces.sharers[frame];
      const counter = readCounter(memory, layout, frame);
      const isLost = this.known[frame] & Known.lost && !this.free?.listOf[frame] && counter > 0;
      const truth = owners > 0 ? expectedCounter(layout, owners, counter) : isLost ? 0 : counter;
      counters[frame] = clamp(counter);
      expected[frame] = clamp(truth);
      if (counter === truth) verdicts[frame] = owners > 0 ? Verdict.right : Verdict.unjudged;
      else verdicts[frame] = counter > truth ? Verdict.tooHigh : Verdict.tooLow;
      if (counter !== truth) wrong++;
    }
    return { counters, expected, verdicts, wrong, instructions: machine.instructions };
  }

  private update(): void {
    const written = this.takeWritten();
    this.processes = this.kernel.processes?.read() ?? [];
    const roots = new Set(this.processes.map(({ root }) => root));
    roots.delete(NO_FRAME);
    this.spaces.update(roots, written);
    this.free?.update(written);
  }

  private findTroubles(
    counters: CounterLayout | undefined,
  ): Record<'exposed' | 'inUse' | 'miscounted' | 'strays', number[]> {
    const { spaces, known, accounted } = this;
    const { memory, imageFrames } = this.kernel;
    const { sharers } = spaces;
    const listOf = this.free?.listOf;
    accounted.fill(0);
    for (const space of spaces.all())
      for (const { frame } of space.tree.tables) accounted[frame] = 1;
    for (const { trapframe } of this.processes)
      accounted[Math.max(0, memory.frameOf(trapframe))] = 1;

    const [exposed, inUse, miscounted, strays]: number[][] = [[], [], [], []];
    for (let frame = imageFrames; frame < known.length; frame++) {
      const owners = sharers[frame];
      if (listOf !== undefined && listOf[frame] !== 0) {
        if (owners > 0) inUse.push(frame);
        else known[frame] = 0;
      } else if (owners > 0) {
        known[frame] &= ~(Known.fromBoot | Known.lost);
        if (owners > 1 && spaces.roleOf(frame) === Role.sharedWritable) exposed.push(frame);
        if (!counters) continue;
        const counter = readCounter(memory, counters, frame);
        if (counter !== expectedCounter(counters, owners, counter)) miscounted.push(frame);
      } else if (accounted[frame] === 0 && (known[frame] & (Known.fromBoot | Known.lost)) === 0) {
        strays.push(frame);
      }
    }
    return { exposed, inUse, miscounted, strays };
  }

  /** A buddy or bump allocator lists only some of its free frames, which would all seem lost. */
  private takeStock(strays: readonly number[]): void {
    for (const frame of strays) this.known[frame] = Known.fromBoot;
    if (!this.free) return;
    const { listOf, count } = this.free;
    const first = listOf.findIndex((list) => list !== 0);
    const last = listOf.findLastIndex((list) => list !== 0);
    const among = strays.filter((frame) => frame > first && frame < last).length;
    // The kernel maps its memory up to PHYSTOP, and a board may have more.
    const { memory } = this.kernel;
    const root = this.kernelRoot();
    let end = Math.max(first, last) + 1;
    while (end < listOf.length && root !== NO_FRAME && memory.leaf(root, addressOf(end))) end++;
    const unlisted = strays.filter((frame) => frame < end).length;
    if (count < unlisted / 4 || among > count / 4) this.free = null;
    this.managed = [this.free ? first : this.managed[0], count > 0 ? end : listOf.length];
  }

  private firstNew(frames: readonly number[], trouble: Known): number[] {
    const fresh = frames.filter((frame) => !(this.known[frame] & trouble));
    for (const frame of fresh) this.known[frame] |= trouble;
    return fresh.slice(0, MAX_LOOKS);
  }

  private usersOf(frame: number): User[] {
    return this.processes.flatMap((process) => {
      const space = this.spaces.get(process.root);
      if (!space?.uses[frame]) return [];
      return [...space.leaves].flatMap(([start, { mappings }]) =>
        [...mappings.entries()]
          .filter(([, mapping]) => mappedFrame(mapping) === frame)
          .map(([index, mapping]) => ({
            process,
            mapping,
            virtualAddress: start + index * FRAME_BYTES,
          })),
      );
    });
  }

  private subjectOf(frame: number, users: readonly User[]): Subject {
    const virtualAddress =
      users.at(0)?.virtualAddress ?? this.tracer.ledger.lifeOf(frame).virtualAddress ?? null;
    const processes = users.map(({ process: { pid, name } }) => ({ pid, name }));
    return { frame, virtualAddress, processes };
  }

  private mayBeDeliberate(users: readonly User[]): boolean {
    return users.some(
      ({ process }) => this.activity.heritageAt(process.address, process.pid).extended,
    );
  }

  private reportExposed(frame: number): void {
    const users = this.usersOf(frame).sort((a, b) => (b.mapping & Pte.W) - (a.mapping & Pte.W));
    if (this.mayBeDeliberate(users)) return;
    const deed = this.lastMapper(users);
    this.reporter.reportDeed({ kind: 'writable-shared' }, this.subjectOf(frame, users), deed);
  }

  private lastMapper(users: readonly User[]): StoreRecord | undefined {
    return users
      .flatMap((user) => this.tracer.deedAt(user.process.root, user.virtualAddress) ?? [])
      .sort((a, b) => b.at - a.at)
      .at(0);
  }

  /** The fork that shows where the counters are is over before they can be watched. */
  private firstForkSuspect(users: readonly User[]): Suspect | undefined {
    const deed = this.lastMapper(users);
    return deed?.episode?.operation === 'fork' ? { slip: 'missing-increment', deed } : undefined;
  }

  private reportInUse(frame: number): void {
    const { suspect, freed } = this.tracer.ledger.lifeOf(frame);
    this.reporter.reportDeed(
      { kind: 'mapped-and-free', slip: suspect?.slip ?? null },
      this.subjectOf(frame, this.usersOf(frame)),
      suspect?.deed ?? freed,
      depthFor(suspect?.slip),
    );
  }

  private reportMiscounted(frame: number, layout: CounterLayout): void {
    const users = this.usersOf(frame);
    const counter = readCounter(this.kernel.memory, layout, frame);
    const expected = layout.bias + this.spaces.sharers[frame];
    const { suspect: noted, counted } = this.tracer.ledger.lifeOf(frame);
    const suspect =
      noted ?? (!counted && counter < expected ? this.firstForkSuspect(users) : undefined);
    // A kernel may count each mapping or each process, where threads or aliases tell them apart.
    if (counter === layout.bias + users.length) return;
    // Memory that is shared on purpose may have an owner in the kernel.
    const seenToSlip = suspect && suspect.deed.episode?.operation !== 'added';
    if (counter > expected && !seenToSlip && this.mayBeDeliberate(users)) return;
    this.reporter.reportDeed(
      { kind: 'wrong-count', counter, expected, slip: suspect?.slip ?? null },
      this.subjectOf(frame, users),
      suspect?.deed ?? counted,
      depthFor(suspect?.slip),
    );
  }

  private reportLost(strays: readonly number[]): void {
    if (strays.length === 0) return;
    const stacks = new Set(this.processes.map((process) => this.stackOf(process)));
    const candidates = strays.filter((frame) => !stacks.has(frame));
    const lost = this.holders.unreachable(candidates, () => this.otherRoots());
    for (const frame of this.firstNew(lost, Known.lost)) {
      const { suspect, unmapped, allocated, counted } = this.tracer.ledger.lifeOf(frame);
      // A frame that was mapped and then properly given up was lost by the code that counted it.
      const deed = suspect?.deed ?? (unmapped ? (counted ?? unmapped) : allocated);
      const subject = this.subjectOf(frame, []);
      const task = deed?.episode?.task;
      const processes = task ? [{ pid: task.pid, name: this.nameOf(task.pid) }] : [];
      this.reporter.reportDeed(
        { kind: 'leak', frames: lost.length, slip: suspect?.slip ?? null },
        { ...subject, processes },
        deed,
        suspect || unmapped ? depthFor(suspect?.slip) : 'caller',
      );
    }
  }

  private nameOf(pid: number): string {
    return this.processes.find((process) => process.pid === pid)?.name ?? '';
  }

  /** Stacks are full of stale pointers. Only an added system call may sleep with a frame in hand. */
  private otherRoots(): number[] {
    const { memory, layout } = this.kernel;
    const offset = layout.processes?.kernelStack?.offsets[0];
    const stacks = new Set(
      layout.processes?.slots.map((slot) =>
        offset === undefined
          ? NO_FRAME
          : this.stackOf({ kernelStack: memory.unsigned(slot + offset) }),
      ),
    );
    const roots = this.processes
      .filter(({ address }) => this.activity.operationAt(address) === 'added')
      .map((process) => this.stackOf(process));
    for (let frame = 0; frame < this.managed[1]; frame++)
      if (this.known[frame] & Known.fromBoot && !stacks.has(frame)) roots.push(frame);
    return roots.filter((frame) => frame !== NO_FRAME);
  }

  private stackOf({ kernelStack }: Pick<ProcessRecord, 'kernelStack'>): number {
    const { memory } = this.kernel;
    return memory.frameOf(memory.translate(this.kernelRoot(), kernelStack) ?? 0);
  }

  private kernelRoot(): number {
    const { memory, elf } = this.kernel;
    return memory.frameAt(memory.unsigned(elf.symbol('kernel_pagetable')?.address ?? 0));
  }

  private reportBreak({ frame, twice }: { frame: number; twice: boolean }): void {
    const { freed } = this.tracer.ledger.lifeOf(frame);
    const kind = twice ? 'double-free' : 'broken-free-list';
    this.reporter.reportDeed({ kind }, this.subjectOf(frame, []), freed);
  }
}
