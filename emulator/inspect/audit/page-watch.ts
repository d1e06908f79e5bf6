/** Judges what the kernel does to single pages: in a fault, or in a system call that writes to one. */

import { Cause, Pte, USER } from '../../cpu/architecture.ts';
import { FRAME_BYTES, type HartView, type Trap, type Unhook } from '../../view.ts';
import { A0, A2, instructions } from '../code-scan.ts';
import { CSR } from '../csr-numbers.ts';
import { SHF_EXECINSTR } from '../elf.ts';
import { NO_FRAME } from '../guest-memory.ts';
import { mappedFrame } from '../page-tables.ts';
import type { Activity, KernelEntry, Task } from './activity.ts';
import { type Allowance, Cost } from './allowance.ts';
import {
  ADDRESS_LIMIT,
  addressOf,
  type AuditedKernel,
  pageOf,
  WORDS_PER_FRAME,
} from './audited-kernel.ts';
import { type StoreRecord, noteDeed } from './deeds.ts';
import type { FlagDiscovery, PageKind, ProcessRef } from './findings.ts';
import type { Reporter } from './reporter.ts';
import type { Tracer } from './tracer.ts';

/** A page as it was when its process entered the kernel. */
export interface Before {
  readonly page: number;
  readonly mapping: number;
  readonly deed: StoreRecord | undefined;
}

/** A store to a copy-on-write page, from which the process has not come back. */
export interface UnansweredFault {
  readonly process: ProcessRef;
  readonly virtualAddress: number;
  readonly at: number;
  readonly hart: number;
}

interface Streak {
  readonly pc: bigint;
  readonly address: bigint;
  count: number;
  handler?: StoreRecord;
}

const A1 = 11;
const ACCESSES: Partial<Record<number, readonly ['fetch' | 'load' | 'store', Pte]>> = {
  [Cause.fetchPageFault]: ['fetch', Pte.X],
  [Cause.loadPageFault]: ['load', Pte.R],
  [Cause.storePageFault]: ['store', Pte.W],
};
/** A kernel may retry a few times while it waits for memory. */
const ENDLESS = 100;
const MAX_PAGES_OF_A_CALL = 64;
/** More than any structure that a system call fills in. */
const RECORD_BYTES = 64;

export class PageWatch {
  /** The bits of the copy-on-write flag, once they are known. */
  private flagMask = 0;
  private readonly streaks = new Map<Task, Streak>();
  private readonly unanswered = new Map<KernelEntry, UnansweredFault>();
  private addressReads: number[] | undefined;

  constructor(
    private readonly kernel: AuditedKernel,
    private readonly activity: Activity,
    private readonly tracer: Tracer,
    private readonly reporter: Reporter,
    private readonly allowance: Allowance,
  ) {}

  noteFlag(flag: FlagDiscovery): void {
    for (const bit of flag.state === 'found' ? flag.bits : []) this.flagMask |= 1 << bit;
  }

  get firstUnanswered(): UnansweredFault | undefined {
    return this.unanswered.values().next().value;
  }

  begin(episode: KernelEntry, hart: HartView, trap: Trap): void {
    const watch = (register: number, length: number): void =>
      this.watchBuffer(episode, Number(hart.register(register)), length);
    switch (episode.operation) {
      case 'fault':
        return this.beginFault(episode, hart, trap);
      case 'read':
        return watch(A1, Number(BigInt.asIntN(32, hart.register(A2))));
      case 'fstat':
        return watch(A1, RECORD_BYTES);
      case 'wait':
      case 'pipe':
        return hart.register(A0) === 0n ? undefined : watch(A0, 8);
      case 'added':
        // Which arguments are pointers is not known. A small number is surely none.
        for (const register of [A0, A1, A2])
          if (hart.register(register) >= FRAME_BYTES) watch(register, RECORD_BYTES);
    }
  }

  /** Reports a permission that `mapping` has and the page never had. */
  judgeGain(task: Task, before: Before, mapping: number, deed: StoreRecord | undefined): void {
    const { page } = before;
    const gained = mapping & ~before.mapping;
    const wrongly = gained & (Pte.X | Pte.U | (task.heritage.readOnly.has(page) ? Pte.W : 0));
    if (before.mapping === 0 || wrongly === 0) return;
    const permission = wrongly & Pte.W ? 'W' : wrongly & Pte.X ? 'X' : 'U';
    const { flagMask } = this;
    const marked = permission === 'W' && flagMask !== 0 && (before.mapping & flagMask) === flagMask;
    this.reporter.reportDeed(
      { kind: 'gained-permission', permission, marked },
      this.reporter.about(mappedFrame(mapping), page, [task]),
      marked ? (before.deed ?? deed) : deed,
    );
  }

  private look(task: Task, page: number): Before {
    const root = this.activity.rootOf(task);
    const mapping = this.kernel.mappingOf(root, page);
    return { page, mapping, deed: this.tracer.deedAt(root, page) };
  }

  private kindOf(task: Task, { page, mapping }: Before): PageKind {
    if (page >= ADDRESS_LIMIT) return 'beyond';
    if (mapping === 0) return 'unmapped';
    if (!(mapping & Pte.U)) return 'forbidden';
    if (mapping & Pte.W) return 'writable';
    return task.heritage.readOnly.has(page) ? 'read-only' : 'protected';
  }

  private beginFault(episode: KernelEntry, hart: HartView, { cause, tval }: Trap): void {
    const known = ACCESSES[cause];
    if (!known) return;
    const { kernel } = this;
    const { task } = episode;
    const [access, needed] = known;
    const address = Number(tval);
    const before = this.look(task, pageOf(address));
    const fault = (episode.fault = { address: tval, page: this.kindOf(task, before) });
    const isCow = access === 'store' && fault.page === 'protected';
    const closely = before.mapping !== 0 && this.allowance.has();
    // Short of time, an ordinary copy-on-write fault is left to the next sweep unless it comes again.
    const isNew = task.lastFault !== address;
    task.lastFault = address;
    if (isCow && isNew && !closely) return;

    const { pc } = hart;
    const contents = closely && isCow ? this.contentsOf(before.mapping)?.slice() : undefined;
    if (closely && isCow && !kernel.isOutOfMemory && this.unanswered.size < ENDLESS) {
      const process = kernel.partyAt(task.address);
      const at = kernel.machine.instructions;
      this.unanswered.set(episode, { process, virtualAddress: before.page, at, hart: hart.id });
    }
    const streak = this.streaks.get(task);
    if (streak?.count === 2) this.findHandler(episode, streak);

    episode.endings.push((returned) => {
      if (!returned) return void this.streaks.delete(task);
      if (closely) this.unanswered.delete(episode);
      const after = this.look(task, before.page);
      this.judgeGain(task, before, after.mapping, after.deed);
      if (closely) this.judgeSharing(task, before, after);
      if (contents) this.judgeCopy(task, contents, after);
      const mended = (after.mapping & (needed | Pte.U)) === (needed | Pte.U);
      if (mended || returned.pc !== pc) return void this.streaks.delete(task);
      const again =
        streak?.pc === pc && streak.address === tval ? streak : { pc, address: tval, count: 0 };
      this.streaks.set(task, again);
      if (++again.count !== ENDLESS) return;
      const frame = after.mapping === 0 ? null : mappedFrame(after.mapping);
      const subject = this.reporter.about(frame, fault.page === 'beyond' ? null : before.page, [
        task,
      ]);
      this.reporter.reportDeed(
        { kind: 'endless-fault', access, ...fault },
        subject,
        streak?.handler,
      );
    });
  }

  /** No store is to blame for a fault that is ignored, so the line that reads `stval` stands for it. */
  private findHandler(episode: KernelEntry, streak: Streak): void {
    const { elf, machine } = this.kernel;
    this.addressReads ??= elf.sections
      .filter(({ flags }) => flags & SHF_EXECINSTR)
      .flatMap(({ address, size }) => [...instructions(elf, address, address + size)])
      .filter(([, { meaning, imm }]) => meaning.kind === 'csr' && imm === CSR.stval)
      .map(([address]) => address);
    const unhooks = this.addressReads.map((address) =>
      machine.onExecute(address, (hart) => {
        if (this.activity.taskOn(hart.id) === episode.task)
          streak.handler ??= noteDeed(this.kernel, hart, episode);
      }),
    );
    episode.endings.push(() => unhooks.forEach((unhook) => unhook()));
  }

  private contentsOf(mapping: number): Uint32Array | undefined {
    const frame = mappedFrame(mapping);
    if (frame === NO_FRAME) return undefined;
    return this.kernel.memory.words.subarray(
      frame * WORDS_PER_FRAME,
      (frame + 1) * WORDS_PER_FRAME,
    );
  }

  private judgeCopy(task: Task, original: Uint32Array, after: Before): void {
    const copy = this.contentsOf(after.mapping);
    // Another thread of the process, or a sharer that the kernel let write, may have changed it.
    if (!copy || task.heritage.extended || this.reporter.findings.length > 0) return;
    for (let index = 0; index < WORDS_PER_FRAME; index++) {
      if (copy[index] === original[index]) continue;
      const subject = this.reporter.about(mappedFrame(after.mapping), after.page, [task]);
      return this.reporter.reportDeed({ kind: 'wrong-copy' }, subject, after.deed);
    }
  }

  /** Looks at the frame that the page had, whether the process has left it or not. */
  private judgeSharing(task: Task, before: Before, after: Before): void {
    const frame = mappedFrame(before.mapping);
    if (frame === NO_FRAME || before.mapping & Pte.W) return;
    this.allowance.spend(Cost.page);
    const { page } = before;
    const others = this.activity.sharersOf(frame, page, task);
    const users = mappedFrame(after.mapping) === frame ? [task, ...others] : others;
    if (users.length < 2) return;
    const writer = users.find((user) => this.kindOf(user, this.look(user, page)) === 'writable');
    if (!writer) return;
    const subject = this.reporter.about(frame, page, [...new Set([writer, ...users])]);
    this.reporter.reportDeed({ kind: 'writable-shared' }, subject, this.look(writer, page).deed);
  }

  private watchBuffer(episode: KernelEntry, start: number, length: number): void {
    const { task } = episode;
    const root = this.activity.rootOf(task);
    const first = pageOf(start);
    const end = Math.min(start + length, first + MAX_PAGES_OF_A_CALL * FRAME_BYTES, ADDRESS_LIMIT);
    for (let page = first; page < end; page += FRAME_BYTES) {
      const mapping = this.kernel.mappingOf(root, page);
      if ((mapping & (Pte.U | Pte.W)) !== Pte.U || mappedFrame(mapping) === NO_FRAME) continue;
      episode.mayCopy = true;
      if (this.allowance.has()) this.watchProtectedPage(episode, this.look(task, page));
    }
    if (end < start + length) episode.mayCopy = true;
  }

  private watchProtectedPage(episode: KernelEntry, before: Before): void {
    const { kernel, activity, reporter } = this;
    const { task } = episode;
    const frame = mappedFrame(before.mapping);
    this.allowance.spend(Cost.table);
    const unhook: Unhook = kernel.machine.onStore(addressOf(frame), FRAME_BYTES, (hart) => {
      unhook();
      if (hart.privilege === USER || activity.taskOn(hart.id) !== task) return;
      const others = activity.sharersOf(frame, before.page, task);
      if (others.length === 0) return;
      reporter.reportDeed(
        { kind: 'kernel-write', readOnly: task.heritage.readOnly.has(before.page) },
        reporter.about(frame, before.page, [task, ...others]),
        noteDeed(kernel, hart, episode),
      );
    });
    episode.endings.push((returned) => {
      unhook();
      // An added system call may be one that changes permissions on purpose.
      if (!returned || episode.operation === 'added') return;
      const after = this.look(task, before.page);
      this.judgeGain(task, before, after.mapping, after.deed);
      this.judgeSharing(task, before, after);
    });
  }
}
