import { USER } from '../cpu/architecture.ts';
import { codeOf, SP } from '../inspect/code-scan.ts';
import type { SourcePosition } from '../inspect/dwarf/debug-info.ts';
import { unlessDamaged } from '../inspect/byte-reader.ts';
import { type HartView, type Unhook, unhookAll } from '../view.ts';
import type { Halt } from './halt.ts';
import type { Coroutine } from './history/history.ts';
import { isAssembly, isSameLine, type ShownPosition, type Program } from './program.ts';
import { stackOf } from './stack.ts';
import { isCall, isReturn, type StepRequest, type StepTools } from './step-forwards.ts';
import type { Process } from './target.ts';
import type { Triggers } from './triggers.ts';

/** A moment in the thread's past at which the step may end. */
interface Candidate extends Halt {
  /** Absent for a breakpoint or the like. A `call` is the one that the step started in. */
  readonly kind?: 'statement' | 'call' | 'return';
  /** For a statement: its line, and whether the replay saw what came before it. */
  readonly position?: ShownPosition;
  readonly beginsLine?: boolean;
}

type Report = (candidate: Candidate) => void;

/** Well over the length of the trampoline, which is the longest run of assembly to cross. */
const MAX_ASSEMBLY_STEPS = 400;

/** One step backwards. It replays the past with hooks wherever the step could end. */
export class BackwardStep {
  private hart: HartView;
  private readonly origin: number;

  constructor(
    private readonly tools: StepTools,
    private readonly triggers: Triggers,
    private readonly request: StepRequest,
    private readonly shown: SourcePosition | undefined,
  ) {
    this.hart = tools.target.machine.harts[request.hart];
    this.origin = tools.history.now;
  }

  *run(): Coroutine<Halt> {
    const { kind, by, hart } = this.request;
    const found = yield* kind !== 'out' && by === 'instruction' ? this.instruction() : this.line();
    const detail = { code: 'nothingBefore' } as const;
    return found ?? { reason: 'start', at: this.origin, hart, detail, line: this.shown };
  }

  private here(hart = this.hart, kind?: Candidate['kind']): Candidate {
    return { reason: 'step', at: this.tools.history.now, hart: hart.id, kind };
  }

  private position(shown?: SourcePosition): ShownPosition | undefined {
    const point = this.tools.target.codePointOf(this.hart);
    return point?.program.positionAt(point.address, shown);
  }

  private isInC(): boolean {
    const position = this.position();
    return position !== undefined && position.line !== null && !isAssembly(position);
  }

  private *instruction(): Coroutine<Halt | undefined> {
    const { target, steps } = this.tools;
    const { privilege } = this.hart;
    const [sp, thread] = [this.hart.register(SP), target.threadOn(this.hart)];
    if (!(yield* steps.previous(this.hart))) return undefined;
    const instruction = target.instructionOn(this.hart);
    if (this.request.kind === 'into' || !instruction) return this.here();
    const last = this.here();
    if (isReturn(instruction))
      return (yield* this.search(thread, (report) => this.onCall(report))) ?? last;
    if (instruction.name !== 'sret' && instruction.name !== 'mret') return last;
    const trap = yield* this.search(thread, (report) =>
      target.machine.onTrap((hart) => {
        const isOwn = privilege === USER ? this.runs(hart, thread) : hart.register(SP) === sp;
        if (hart.privilege === privilege && isOwn) report(this.here(hart, 'call'));
      }),
    );
    return trap ?? last;
  }

  private *line(): Coroutine<Halt | undefined> {
    const { target, history } = this.tools;
    const { kind } = this.request;
    const point = target.codePointOf(this.hart);
    const from = this.position(this.shown);
    const thread = target.threadOn(this.hart);
    if (!point || !from) return yield* this.instruction();
    const { program, address } = point;
    const returnSites = kind === 'into' ? returnSitesAround(program, address) : [];
    if (returnSites.includes(address)) {
      yield* this.tools.steps.previous(this.hart);
      const instruction = target.instructionOn(this.hart);
      if (instruction && isReturn(instruction)) return yield* this.backToC();
      yield* history.seek(this.origin);
    }

    const maxDepth = { into: Infinity, over: from.depth, out: from.depth - 1 }[kind];
    const listen = (report: Report): Unhook =>
      unhookAll([
        this.onCall(report),
        this.onStatements(program, address, maxDepth, report),
        ...returnSites.map((site) =>
          this.inThisCall(program, site, (hart) => report(this.here(hart, 'return'))),
        ),
        ...(kind === 'into' ? [this.onFaultReturn(thread, report)] : []),
      ]);
    let found = yield* this.search(thread, listen);
    // The line may have begun before the snapshot from which the replay started.
    while (found?.kind === 'statement' && !found.beginsLine) {
      const earlier: Candidate | undefined = yield* this.search(thread, listen);
      if (earlier?.kind !== 'statement' || !isSameLine(earlier.position, found.position))
        return found;
      found = earlier;
    }
    if (found?.kind === 'return') {
      yield* this.tools.steps.previous(this.hart);
      return yield* this.backToC();
    }
    // A system call is made from a stub, and it is the stub's caller that the user wants.
    if (found?.kind === 'call' && !this.isInC() && !isAssembly(from))
      return (yield* this.search(thread, (report) => this.onCall(report))) ?? found;
    return found;
  }

  private *backToC(): Coroutine<Halt> {
    for (let left = MAX_ASSEMBLY_STEPS; left > 0 && !this.isInC(); left--)
      if (!(yield* this.tools.steps.previous(this.hart))) break;
    return this.here();
  }

  /** Goes to the last candidate before now. `listen` is called before the machine moves. */
  private *search(
    thread: Process | undefined,
    listen: (report: Report) => Unhook,
  ): Coroutine<Candidate | undefined> {
    const { target, history } = this.tools;
    const found = yield* history.findLast<Candidate>(history.now, {
      listen: (report) => unhookAll([listen(report), this.triggers.listen(report)]),
      isTooEarly: () => thread !== undefined && !target.exists(thread),
    });
    if (!found) return undefined;
    yield* history.seek(found.at);
    this.hart = target.machine.harts[found.hart];
    return found;
  }

  private runs(hart: HartView, thread: Process | undefined): boolean {
    return !thread || this.tools.target.pidOn(hart) === thread.pid;
  }

  /** Reports the call, or the trap from user mode, that began the function that the hart is in. */
  private onCall(report: Report): Unhook {
    const { target, hooks } = this.tools;
    const thread = target.threadOn(this.hart);
    const calls = stackOf(target, this.hart);
    const real = calls.findIndex(({ source }) => !source.function?.inlined);
    const [{ program, context }, caller] = [calls[real], calls.at(real + 1)];
    if (!program || caller?.program !== program) {
      const isTrapHandler = program === target.kernel && thread !== undefined;
      return target.machine.onTrap((hart) => {
        if (isTrapHandler && hart.privilege === USER && this.runs(hart, thread))
          report(this.here(hart, 'call'));
      });
    }
    const hook = (hart: HartView): void => {
      const isOwn = program === target.kernel || this.runs(hart, thread);
      if (isOwn && hart.register(SP) === context.cfa) report(this.here(hart, 'call'));
    };
    // The call is two or four bytes long. Of two instructions there, it is the later.
    return unhookAll(
      [2, 4].map((size) => hooks.onCode({ program, address: caller.pc - size }, hook)),
    );
  }

  /** Reports the first statement of each line that the hart's present call runs. */
  private onStatements(
    program: Program,
    address: number,
    maxDepth: number,
    report: Report,
  ): Unhook {
    const symbol = program.elf.symbolAt(address);
    if (!symbol || maxDepth === 0) return () => undefined;
    const start = symbol.kind === 'function' ? program.bodyOf(symbol.address) : symbol.address;
    const end = symbol.size > 0 ? symbol.address + symbol.size : address + 1;
    let last: ShownPosition | undefined;
    const unhooks = program.statementsIn(start, end).flatMap((statement) => {
      const position = program.positionAt(statement);
      if (position.depth > maxDepth || position.line === null) return [];
      return this.inThisCall(program, statement, (hart) => {
        const beginsLine = last !== undefined || statement === start;
        if (statement === start || !isSameLine(position, last))
          report({ ...this.here(hart, 'statement'), position, beginsLine });
        last = position;
      });
    });
    return unhookAll([...unhooks, this.tools.history.onRestore.add(() => (last = undefined))]);
  }

  /** Reports the returns from faults that the kernel handled for the thread's user program. */
  private onFaultReturn(thread: Process | undefined, report: Report): Unhook {
    const { target, history } = this.tools;
    if (this.hart.privilege !== USER) return () => undefined;
    let faulted = false;
    const isOwn = (hart: HartView): boolean => hart.privilege === USER && this.runs(hart, thread);
    return unhookAll([
      history.onRestore.add(() => (faulted = false)),
      target.machine.onTrap((hart, { interrupt }) => {
        if (isOwn(hart)) faulted = !interrupt;
      }),
      target.machine.onTrapReturn((hart) => {
        if (faulted && isOwn(hart)) report(this.here(hart, 'return'));
      }),
    ]);
  }

  /** A hook on an instruction of the hart's function, for this call of it alone. */
  private inThisCall(program: Program, address: number, hook: (hart: HartView) => void): Unhook {
    const { target, hooks } = this.tools;
    const thread = target.threadOn(this.hart);
    const own = frameAddress(program, target.codePointOf(this.hart)?.address ?? 0)(this.hart);
    const there = frameAddress(program, address);
    return hooks.onCode({ program, address }, (hart) => {
      const isOwn = thread ? this.runs(hart, thread) : hart === this.hart;
      if (isOwn && (own === undefined || there(hart) === own)) hook(hart);
    });
  }
}

/** How to find, for a hart at `address`, the stack pointer with which its function was entered. */
function frameAddress(program: Program, address: number): (hart: HartView) => bigint | undefined {
  const cfa = unlessDamaged(() => program.debug.callFrames.rulesAt(address))?.cfa;
  if (!cfa || cfa.expression) return () => undefined;
  return (hart) => hart.register(cfa.register) + BigInt(cfa.offset);
}

function returnSitesAround({ elf }: Program, address: number): number[] {
  const symbol = elf.symbolAt(address);
  if (!symbol) return [];
  return codeOf(elf, symbol)
    .filter(([, instruction]) => isCall(instruction))
    .map(([at, { length }]) => at + length)
    .filter((site) => site < symbol.address + symbol.size);
}
