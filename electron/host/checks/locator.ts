/** Replays the moments before a failure, to move the blame to the function that broke its contract. */
import type { StackFrame } from '../../../emulator/inspect/backtrace.ts';
import { callsIn } from '../../../emulator/inspect/code-scan.ts';
import type { ElfFile } from '../../../emulator/inspect/elf.ts';
import { addressOf, pageOf } from '../../../emulator/inspect/guest-memory.ts';
import { type Blame, isOwnCode } from '../../../emulator/kernel/blame.ts';
import { readCounter } from '../../../emulator/kernel/counter-layout.ts';
import { roleOf } from '../../../emulator/kernel/counter-helpers.ts';
import type { UnhandledFault } from '../../../emulator/kernel/pages.ts';
import type { Machine } from '../../../emulator/machine.ts';
import type { Finding } from '../../../emulator/rules/findings.ts';
import { bootMachine } from '../machine/boot.ts';
import { ALLOCATOR_FILE, isAboutFreeing } from './causes.ts';
import { findMisplacedCounter } from './harness/counter-places.ts';
import { Decisions, type Refusal } from './harness/decisions.ts';
import type { RefusedPage } from './harness/heap-watch.ts';
import type { Complaint } from './harness/program-watch.ts';
import type { Run } from './harness/run.ts';
import { findSpareIncrement } from './harness/spare-increment.ts';
import { type Call, MAX_STEPS, type Span, Trace } from './harness/trace.ts';
import { Memo } from './memo.ts';

/** Enough to reach back over the copy of a page, with other harts running too. */
const NEARBY_STEPS = 100_000;
/** From the sum that gives a counter's address to the store. */
const INDEXING_STEPS = 400;

const YES_OR_NO = /(^|_)(is|has)|last|only|sole|shared/i;

const inAllocator = ({ file }: StackFrame): boolean => ALLOCATOR_FILE.test(file ?? '');

/** `kalloc`, or a wrapper such as `kalloc_zeroed`. */
const isAllocating = (frame: StackFrame | null): boolean => /^kz?alloc/.test(frame?.function ?? '');

const mayBeMiscount = (finding: Finding): boolean =>
  finding.kind === 'panic' ? finding.backtrace.some(inAllocator) : isAboutFreeing(finding);

export class Locator {
  private readonly memo = new Memo();

  constructor(
    private readonly elf: ElfFile,
    private readonly disk: Uint8Array,
    /** The reports for a manifest of version 1 stay as they were released. */
    private readonly looksPastWrappers: boolean,
  ) {}

  /** The same run, with each finding at its best line. */
  refine<Some extends Run>(run: Some): Some {
    const findings = run.findings.map((finding) => this.refined(finding, run));
    const misplaced = findings.some(mayBeMiscount) ? this.misplacedCounter(run) : undefined;
    if (!misplaced) return { ...run, findings };
    return { ...run, findings: [misplaced, ...findings].map((each, id) => ({ ...each, id })) };
  }

  /** Where the kernel decided to kill a process for a page fault. */
  refusal(run: Run, fault: UnhandledFault | RefusedPage): Refusal {
    const { process, at, virtualAddress, wasHandled } = fault;
    return this.memo.once(`refusal ${at}`, () =>
      this.decisionsFrom(run, process.pid, at).refusal(pageOf(virtualAddress), wasHandled),
    );
  }

  /** Where the kernel did what a program complains of. */
  complaint(run: Run, complaint: Complaint | undefined): StackFrame | undefined {
    if (!complaint || 'line' in complaint) return complaint?.line;
    const { span, failed, inside } = complaint;
    const decisions = new Decisions(this.trace(run, span));
    return failed ? decisions.last(inside) : decisions.lastCopy(inside);
  }

  /** The test for which `copyout` failed, if it did so just before a moment. */
  copyoutRefusal(run: Run, pid: number, at: number): StackFrame | undefined {
    return new Decisions(this.trace(run, { pid, from: at - MAX_STEPS, to: at })).refusalOf(
      'copyout',
    );
  }

  /** The test for which one of these functions failed in a system call, if one did. */
  refusalIn(run: Run, call: Span, names: readonly string[]): StackFrame | undefined {
    const decisions = new Decisions(this.trace(run, call));
    return names.map((name) => decisions.refusalOf(name)).find(Boolean);
  }

  private refined(finding: Finding, run: Run): Finding {
    const { source } = finding;
    if (finding.kind === 'panic' && finding.outOfMemory) {
      const caller = this.allocatingCaller(finding);
      if (!caller) return finding;
      const parties = [{ ...finding.parties[0], role: 'called', source: caller } as const];
      return { ...finding, source: caller, parties };
    }
    const raiser = finding.kind === 'leak' && !finding.error && this.spareIncrement(finding, run);
    if (raiser) return { ...finding, ...raiser, at: finding.at, error: 'spare-increment' };
    const isWrapped = this.looksPastWrappers && finding.kind === 'leak' && isAllocating(source);
    const asker =
      isWrapped &&
      finding.backtrace.find(
        (frame) => !isAllocating(frame) && isOwnCode(frame) && !inAllocator(frame),
      );
    if (asker) return { ...finding, source: asker };
    const reader =
      finding.kind === 'double-free' && !finding.error && this.secondRead(finding, run);
    if (reader) return { ...finding, ...reader, error: 'read-again' };
    const line = this.helperToBlame(finding, run);
    if (!line) return finding;
    const callers = finding.backtrace.slice(finding.backtrace.findIndex((each) => each === source));
    return { ...finding, source: line, backtrace: [line, ...callers] };
  }

  /** A function is not to blame if it asked a helper to do the work, and the helper did not. */
  private helperToBlame(finding: Finding, run: Run): StackFrame | undefined {
    const { kind, source, at, processes, virtualAddress, frame } = finding;
    const pid = processes.at(0)?.pid ?? 0;
    if (kind === 'endless-fault' && source?.function === 'usertrap')
      return this.decisionsFrom(run, pid, at).lastOfHandler();
    const error = 'error' in finding ? finding.error : null;
    if (kind === 'writable-shared' && !error && finding.operation !== 'fork')
      return this.memo.once(`reuse ${source?.address}`, () => this.wrongReader(finding, run));
    if (error === 'missing-increment' || error === 'missing-decrement')
      return this.memo.once(`${error} ${source?.address}`, () =>
        this.idleHelper(finding, run, error === 'missing-increment'),
      );
    if ((kind !== 'kernel-write' && kind !== 'wrong-result') || source?.function !== 'copyout')
      return undefined;
    return this.memo.once(`write at ${at}`, () => {
      const trace = this.trace(run, { pid, from: at - NEARBY_STEPS, to: at });
      const page = pageOf(virtualAddress ?? 0);
      const decisions = new Decisions(trace);
      if (kind === 'kernel-write' && trace.frameAt(page) === frame)
        return decisions.lastOfHelper('copyout');
      // Or else the page has been copied, and an address from before that is in use.
      if (kind === 'kernel-write') return decisions.soleTranslator('copyout');
      return finding.operation === 'exec' ? undefined : decisions.wrongTranslation('copyout', page);
    });
  }

  /** The function that was given the frame to count, and left its counter as it was. */
  private idleHelper(
    { at, hart, frame, source }: Finding,
    run: Run,
    shouldRaise: boolean,
  ): StackFrame | undefined {
    const pid = this.trace(run, { pid: 0, from: at, to: at }).model.processes.pidOn(hart);
    const trace = this.trace(run, { pid, from: at - NEARBY_STEPS, to: at + NEARBY_STEPS });
    const isWanted = (line: StackFrame | undefined): boolean =>
      roleOf(line?.function) === (shouldRaise ? 'raises' : 'lowers') ||
      (!shouldRaise && line?.function === 'kfree');
    const call = trace.calls
      .filter((each) => pageOf(each.arguments[0]) === addressOf(frame ?? 0))
      .filter((each) =>
        trace.callersOf(each).some((caller) => caller.function === source?.function),
      )
      .filter((each) => isWanted(trace.calleeOf(each)))
      .toSorted((a, b) => Math.abs(a.site.at - at) - Math.abs(b.site.at - at))
      .at(0);
    if (!call) return undefined;
    const lines = trace.stepsOf(call).flatMap((step) => trace.framesOf(step).filter(isWanted));
    const innermost = lines.findLast(({ function: name }) => name !== 'kfree') ?? lines[0];
    return lines.find((line) => line.function === innermost.function);
  }

  /** With a wrong index, whatever else goes wrong with the counters is only its effect. */
  private misplacedCounter(run: Run): Finding | undefined {
    if (run.discovery.counters.state === 'found') return undefined;
    return this.memo.once('misplaced', () => {
      const found = findMisplacedCounter(this.newMachine(run), this.elf, run.at);
      if (!found) return undefined;
      const { blame, ...place } = found;
      const trace = this.trace(run, { pid: 0, from: blame.at - INDEXING_STEPS, to: blame.at });
      const shift = trace.steps.findLast(({ instruction }) => /^sr[la]i/.test(instruction.name));
      const source = shift ? trace.framesOf(shift)[0] : blame.source;
      const backtrace =
        source && source.function !== blame.source?.function
          ? [source, ...blame.backtrace]
          : blame.backtrace;
      const subject = { virtualAddress: null, processes: [], parties: [], id: 0 };
      return { kind: 'counters-overflow', ...subject, ...place, ...blame, source, backtrace };
    });
  }

  /** A counter helper that crashes only when memory is full was given what `kalloc` could not find. */
  private allocatingCaller({ source, backtrace }: Finding): StackFrame | undefined {
    const { elf } = this;
    const allocates = ({ function: name }: StackFrame): boolean => {
      const symbol = elf.symbol(name ?? '');
      const calls = symbol ? callsIn(elf, symbol) : [];
      return name === 'kalloc' || calls.some(({ callee }) => callee.name === 'kalloc');
    };
    const from = backtrace.findIndex((frame) => frame.function === source?.function);
    const to = backtrace.findIndex(allocates);
    if (from < 0 || to <= from) return undefined;
    return backtrace.slice(from, to).every(inAllocator) ? backtrace[to] : undefined;
  }

  /** A frame can leak before the first fork has shown where the counters are. */
  private spareIncrement({ source, frame, at }: Finding, run: Run): Blame | undefined {
    return this.memo.once(`leak ${source?.address}`, () =>
      findSpareIncrement(this.newMachine(run), this.elf, run.recipe, frame ?? 0, at),
    );
  }

  /** The function that told the handler a number which is neither the counter nor that of the owners. */
  private wrongReader({ at, frame, processes }: Finding, run: Run): StackFrame | undefined {
    const { counters } = run.discovery;
    if (counters.state !== 'found' || frame === null) return undefined;
    const trace = this.trace(run, { pid: processes[0].pid, from: at - NEARBY_STEPS, to: at });
    const call = trace.calls.findLast(
      (each) => each.arguments[0] === addressOf(frame) && !inAllocator(trace.callersOf(each)[0]),
    );
    const name = (call && trace.calleeOf(call)?.function) ?? '';
    if (call?.result === undefined || roleOf(name) !== 'reads' || YES_OR_NO.test(name))
      return undefined;
    const counter = readCounter(trace.model, counters.layout, frame);
    const isRight = [counter, counter - counters.layout.bias].includes(Number(call.result));
    return isRight ? undefined : trace.returnOf(call);
  }

  /** The call that read a counter under its lock, after `kfree` had lowered it and let the lock go. */
  private secondRead(
    { at, frame, processes, source, operation }: Finding,
    run: Run,
  ): Blame | undefined {
    if (source?.function !== 'kfree' || processes.length < 2) return undefined;
    return this.memo.once(`second read ${at}`, () => {
      const trace = this.trace(run, { pid: processes[1].pid, from: at - NEARBY_STEPS, to: at });
      const nameOf = (call: Call): string | null | undefined => trace.calleeOf(call)?.function;
      const inKfree = trace.calls.slice(
        trace.calls.findLastIndex((call) => nameOf(call) === 'kfree'),
      );
      const index = inKfree.findIndex((call) => nameOf(call) === 'release');
      const read = inKfree
        .slice(index)
        .find(
          (call) => call.arguments[0] === addressOf(frame ?? 0) && roleOf(nameOf(call)) === 'reads',
        );
      const readsFirst = inKfree
        .slice(0, index)
        .some((call) => nameOf(call) === (read && nameOf(read)));
      if (index < 0 || !read || readsFirst) return undefined;
      return { ...trace.model.blame.store(read.site), operation };
    });
  }

  /** At the start of the boot, with no rule watching it. */
  newMachine({ recipe }: Run): Machine {
    return bootMachine(this.elf, { ...recipe.options, disk: Uint8Array.from(this.disk) });
  }

  private decisionsFrom(run: Run, pid: number, from: number): Decisions {
    return new Decisions(this.trace(run, { pid, from, to: from + MAX_STEPS }, true));
  }

  private trace(run: Run, span: Span, untilConclusion = false): Trace {
    return new Trace(this.newMachine(run), this.elf, run.recipe, span, untilConclusion);
  }
}
