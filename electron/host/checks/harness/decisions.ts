/** Finds, among the tests that a process made in the kernel, the one at which the kernel gave up. */
import { Pte } from '../../../../emulator/cpu/architecture.ts';
import type { StackFrame } from '../../../../emulator/inspect/backtrace.ts';
import { callsIn } from '../../../../emulator/inspect/code-scan.ts';
import { CSR } from '../../../../emulator/inspect/csr-numbers.ts';
import type { Variable } from '../../../../emulator/inspect/dwarf/debug-info.ts';
import { addressOf, pageOf } from '../../../../emulator/inspect/guest-memory.ts';
import type { Blame } from '../../../../emulator/kernel/blame.ts';
import type { StoreRecord } from '../../../../emulator/kernel/store-record.ts';
import { FRAME_BYTES } from '../../../../emulator/view.ts';
import type { Call, Step, Trace } from './trace.ts';

/** These answer a question. Whoever asked it makes the decision. */
const ANSWERS =
  /^(mem\w+|walk|walkaddr|mappages|acquire|release|holding|(push|pop)_off|my(cpu|proc)|killed|devintr|kalloc\w*|kfree|uvmunmap|intr_\w+|[rw]_\w+)$/;

const MAX_PARAMETERS = 3;

const isAnswer = ({ backtrace }: Blame): boolean =>
  backtrace.some((frame) => ANSWERS.test(frame.function ?? ''));

/** How many calls deep inside the function `name` some code is, or -1. */
const depthIn = ({ backtrace }: Blame, name: string): number =>
  backtrace.findIndex((frame) => frame.function === name);

const readsStval = ({ instruction: { meaning, imm } }: Step): boolean =>
  meaning.kind === 'csr' && imm === CSR.stval;

const hasFailed = ({ result = 0n }: Call): boolean => BigInt.asIntN(32, result) === -1n;

/** Why a process was killed for a store to a copy-on-write page. */
export interface Refusal {
  readonly line: StackFrame | undefined;
  /** What `usertrap` gave its handler in place of the fault's own. */
  readonly wrongArgument?: 'address' | 'table';
}

export class Decisions {
  private readonly branches: readonly StoreRecord[];
  /** The branches after which a function returned -1, by index. */
  private readonly refusals = new Set<number>();

  constructor(private readonly trace: Trace) {
    this.branches = trace.branches;
    for (const call of trace.calls.filter(hasFailed)) this.refusals.add(this.lastBranchOf(call));
  }

  /** The test that led to the last one within a call of `name`. */
  last(name: string): StackFrame | undefined {
    const index = this.lastOwn((blame) => depthIn(blame, name) >= 0);
    if (index < 0) return undefined;
    // The compiler may put tests of its own between a helper's failure and the return.
    const helper = this.helpersOf(name).at(-1);
    const isPassedOn = helper !== undefined && this.isLastCall(helper, name);
    const needless =
      isPassedOn &&
      this.trace.calls.find((call) => call.first >= helper.first && this.isNeedless(call));
    if (needless) return this.trace.callersOf(needless)[0];
    const origin = this.origin(isPassedOn ? Math.min(index, this.lastBranchOf(helper) + 1) : index);
    return this.silentHelper(origin, name) ?? this.lineAt(origin);
  }

  /** For a trace from a fault at `page` to the death of its process. */
  refusal(page: number, wasHandled: boolean): Refusal {
    const { trace } = this;
    const index = this.lastOwn(() => true);
    if (index < 0) return { line: undefined };
    const origin = this.origin(index);
    const handler = this.helpersOf('usertrap').findLast(
      (call) =>
        call.site.at < this.branches[index].at && (this.walks(call) || this.isGiven(call, page)),
    );
    if (handler && wasHandled)
      return { line: hasFailed(handler) ? trace.returnOf(handler) : this.lineAt(index) };
    const wrongArgument = handler && this.wrongArgumentOf(handler, page);
    if (wrongArgument) return { line: trace.callersOf(handler).at(-1), wrongArgument };
    return { line: (handler && this.silentHelper(origin, 'usertrap')) ?? this.lineAt(origin) };
  }

  /** The test for which the last call of `name` returned -1, if it did. */
  refusalOf(name: string): StackFrame | undefined {
    const index = this.branches.findLastIndex((_, at) => depthIn(this.blameAt(at), name) >= 0);
    const call = this.trace.calls.findLast((each) => this.trace.calleeOf(each)?.function === name);
    return (call ? hasFailed(call) : this.refusals.has(index)) ? this.last(name) : undefined;
  }

  /** The last test in a function that `usertrap` called, if `usertrap` then acted on its result. */
  lastOfHandler(): StackFrame | undefined {
    const isInHandler = (_: unknown, at: number): boolean => {
      const blame = this.blameAt(at);
      return !isAnswer(blame) && blame.backtrace.length > 1;
    };
    const index = this.branches.findLastIndex(isInHandler);
    const isTested = index >= 0 && index + 1 < this.branches.length;
    return isTested && !isAnswer(this.blameAt(index + 1)) ? this.approval(index) : undefined;
  }

  /** The last test in a function that `name` called, unless `name` has looked at the page since. */
  lastOfHelper(name: string): StackFrame | undefined {
    let isCopying = true;
    for (let at = this.branches.length - 1; at >= 0; at--) {
      const blame = this.blameAt(at);
      const depth = depthIn(blame, name);
      const callee = depth > 0 ? (blame.backtrace[depth - 1].function ?? '') : '';
      if (isCopying && callee.startsWith('mem')) continue;
      isCopying = false;
      if (depth < 0 || ANSWERS.test(callee)) return undefined;
      // A helper that only does sums never reads a page table.
      if (depth > 0 && !isAnswer(blame) && this.walksWithin(callee)) return this.approval(at);
    }
    return undefined;
  }

  /** The last helper of `name`, if the address that it returned is not in the page's frame. */
  wrongTranslation(name: string, page: number): StackFrame | undefined {
    const { trace } = this;
    const helper = this.helpersOf(name).at(-1);
    const result = Number(helper?.result);
    const frame = addressOf(trace.frameAt(page));
    const isAboutPage = helper?.arguments.some((each) => pageOf(each) === page);
    const isTable = trace.model.memory
      .walk(trace.model.processes.withPid(trace.span.pid)?.root ?? 0, page)
      .some(({ address }) => address === result);
    const isWrong = trace.model.memory.contains(result) && pageOf(result) !== frame && !isTable;
    return helper && isAboutPage && isWrong ? trace.returnOf(helper) : undefined;
  }

  /** The one function through which `name` reaches the page table, if it has only one. */
  soleTranslator(name: string): StackFrame | undefined {
    const { trace } = this;
    const start =
      trace.calls.findLast((call) => trace.calleeOf(call)?.function === name)?.site.at ?? 0;
    const callees = this.branches.flatMap(({ at }, index) => {
      const blame = at > start ? this.blameAt(index) : undefined;
      const depth = blame ? depthIn(blame, name) : -1;
      return blame && depth > 0 && depthIn(blame, 'walk') >= 0 ? [blame.backtrace[depth - 1]] : [];
    });
    const isSole = callees.every((each) => each.function === callees[0].function);
    const last = callees.at(-1);
    return isSole && !ANSWERS.test(last?.function ?? '') ? last : undefined;
  }

  private isLastCall(helper: Call, name: string): boolean {
    const { calls, model } = this.trace;
    const isFrom = ({ site }: Call): boolean => model.elf.symbolAt(site.stack[0])?.name === name;
    return calls.findLast(isFrom) === helper;
  }

  /** A handler rightly refuses a page that needs no copy. It should not have been asked. */
  private isNeedless(call: Call): boolean {
    if (!hasFailed(call) || !(call.mapping & Pte.W)) return false;
    const { trace } = this;
    const { elf } = trace.model;
    const [usertrap, name] = [elf.symbol('usertrap'), trace.calleeOf(call)?.function];
    const isHandler = usertrap && callsIn(elf, usertrap).some(({ callee }) => callee.name === name);
    // One that gave up before it looked at the page did so for a reason of its own.
    return Boolean(isHandler) && this.walks(call);
  }

  /** The finished calls of the student's own functions that `name` made. */
  private helpersOf(name: string): Call[] {
    const { trace } = this;
    return trace.calls.filter(
      (call) =>
        call.end !== undefined &&
        trace.model.elf.symbolAt(call.site.stack[0])?.name === name &&
        !ANSWERS.test(trace.calleeOf(call)?.function ?? ''),
    );
  }

  /** A helper may come to its result with no branch. Then the test that follows it only passes that on. */
  private silentHelper(index: number, caller: string): StackFrame | undefined {
    const helper = this.helpersOf(caller).findLast((call) => this.lastBranchOf(call) === index - 1);
    return helper && this.trace.returnOf(helper);
  }

  /** A handler cannot be right about an address or a page table that it was not given. */
  private wrongArgumentOf(handler: Call, page: number): Refusal['wrongArgument'] {
    const { trace } = this;
    const { memory, processes } = trace.model;
    const process = processes.withPid(trace.span.pid);
    if (!process) return undefined;
    const table = handler.arguments[0];
    const isTable =
      this.variablesOf(handler).at(0)?.type.kind === 'pointer' && table % FRAME_BYTES === 0;
    const own = [addressOf(process.root), process.address, process.trapframe];
    const entries = memory.walk(process.root, page).map(({ address }) => address);
    const known = [...own, ...entries, addressOf(trace.frameAt(page))];
    if (isTable && memory.contains(table) && !known.includes(table)) return 'table';
    const isGiven = this.isGiven(handler, page) || table === entries.at(-1);
    return isGiven || trace.stepsOf(handler).some(readsStval) ? undefined : 'address';
  }

  /** The caller may have left the address in a register that is no parameter. */
  private isGiven(call: Call, page: number): boolean {
    const count = Math.min(this.variablesOf(call).length, MAX_PARAMETERS);
    return call.arguments.slice(0, count).some((each) => pageOf(each) === page);
  }

  /** Its parameters come first. */
  private variablesOf({ first }: Call): Variable[] {
    const { model, steps } = this.trace;
    return model.debug.framesAt(steps[first].pc).at(-1)?.variables() ?? [];
  }

  private walks(call: Call): boolean {
    const { trace } = this;
    return trace
      .stepsOf(call)
      .some((step) => trace.framesOf(step).some((frame) => frame.function === 'walk'));
  }

  private lastBranchOf({ end = 0 }: Call): number {
    const { at } = this.trace.steps[end];
    return this.branches.findLastIndex((branch) => branch.at < at);
  }

  private lastOwn(isWanted: (blame: Blame) => boolean): number {
    return this.branches.findLastIndex((_, at) => {
      const blame = this.blameAt(at);
      return !isAnswer(blame) && isWanted(blame);
    });
  }

  private walksWithin(name: string): boolean {
    return this.branches.some((_, at) => {
      const blame = this.blameAt(at);
      return depthIn(blame, name) > 0 && depthIn(blame, 'walk') >= 0;
    });
  }

  /** The line of the function `name` that last called `memmove`. */
  lastCopy(name: string): StackFrame | undefined {
    for (let at = this.branches.length - 1; at >= 0; at--) {
      const [inner, outer] = this.blameAt(at).backtrace as (StackFrame | undefined)[];
      if (/^mem(move|cpy)$/.test(inner?.function ?? '') && outer?.function === name) return outer;
    }
    return undefined;
  }

  /** A test that comes right after a call only passes on what the function called had decided. */
  private origin(index: number): number {
    const blame = this.blameAt(index);
    const earlier = index > 0 ? this.blameAt(index - 1) : undefined;
    const passesOn =
      earlier && !isAnswer(earlier) && earlier.backtrace.length > blame.backtrace.length;
    return passesOn ? this.origin(index - 1) : index;
  }

  /** A function that did report its failure has done its part. */
  private approval(index: number): StackFrame | undefined {
    const origin = this.origin(index);
    if (!this.refusals.has(origin)) return this.lineAt(origin);
    // With no test after it, its caller has ignored the failure.
    const { backtrace } = this.blameAt(origin);
    const isHelper = !/^(usertrap|copyout)$/.test(backtrace.at(1)?.function ?? 'usertrap');
    return origin === index && isHelper ? backtrace[1] : undefined;
  }

  private lineAt(index: number): StackFrame {
    return this.blameAt(index).backtrace[0];
  }

  private blameAt(index: number): Blame {
    return this.trace.model.blame.store(this.branches[index]);
  }
}
