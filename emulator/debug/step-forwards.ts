import { USER } from '../cpu/architecture.ts';
import type { Instruction } from '../cpu/decode.ts';
import { RA, SP } from '../inspect/code-scan.ts';
import type { SourcePosition } from '../inspect/dwarf/debug-info.ts';
import { isEcall } from '../kernel/traps.ts';
import { type HartView, type Unhook, unhookAll } from '../view.ts';
import type { Halt } from './halt.ts';
import type { HartSteps } from './hart-steps.ts';
import type { History, Coroutine } from './history/history.ts';
import type { VirtualHooks } from './virtual-hooks.ts';
import { isAssembly, isSameLine, type ShownPosition } from './program.ts';
import { stackOf } from './stack.ts';
import type { Process, Target } from './target.ts';

export interface StepRequest {
  readonly hart: number;
  readonly kind: 'into' | 'over' | 'out';
  readonly by: 'line' | 'instruction';
  /** Whether a step into an instruction passes over interrupts, as every other step does. */
  readonly overInterrupts?: boolean;
}

/** What steps in either direction work with. */
export interface StepTools {
  readonly target: Target;
  readonly history: History;
  readonly hooks: VirtualHooks;
  readonly steps: HartSteps;
}

export function isCall({ meaning: { kind }, rd }: Instruction): boolean {
  return (kind === 'jal' || kind === 'jalr') && rd !== 0;
}

export function isReturn({ meaning, rd, rs1 }: Instruction): boolean {
  return meaning.kind === 'jalr' && rd === 0 && rs1 === RA;
}

/**
 * - `stayed`: in the same call.
 * - `left`: it called, returned, trapped or jumped to another function.
 * - `gone`: its process ended.
 */
type Outcome = 'stayed' | 'left' | 'gone';

/** One step forwards. It follows a thread, which may leave its hart and come back on another. */
export class ForwardStep {
  private hart: HartView;

  /** `shown` is the line that the user sees, of those at the hart's address. */
  constructor(
    private readonly tools: StepTools,
    private readonly request: StepRequest,
    private readonly shown: SourcePosition | undefined,
  ) {
    this.hart = tools.target.machine.harts[request.hart];
  }

  *run(): Coroutine<Halt> {
    const { kind, by } = this.request;
    const point = this.tools.target.codePointOf(this.hart);
    const from = point?.program.positionAt(point.address, this.shown);
    if (kind === 'out' && (from?.depth ?? 1) === 1) return yield* this.out();
    if (kind !== 'out' && by === 'instruction') return this.halt(yield* this.instruction());
    if (kind === 'into' && point && from && from.hidden > 0) {
      const { file, line } = point.program.callsAt(point.address)[from.hidden - 1];
      if (line !== null) return { ...this.halt('stayed'), line: { file, line } };
    }
    return this.halt(yield* this.line(from, false));
  }

  private halt(outcome: Outcome): Halt {
    const detail = outcome === 'gone' ? ({ code: 'processEnded' } as const) : undefined;
    return { reason: 'step', at: this.tools.history.now, hart: this.hart.id, detail };
  }

  private *out(): Coroutine<Halt> {
    const { target } = this.tools;
    const [own, ...callers] = stackOf(target, this.hart, this.shown);
    const caller = callers.at(0);
    const returns = caller !== undefined && caller.program === own.program;
    const inKernel = this.hart.privilege !== USER && target.threadOn(this.hart);
    if (!(returns && own.context.cfa !== null) && !inKernel)
      return { ...this.halt('stayed'), detail: { code: 'noCaller' } };
    const outcome = yield* this.awaitReturn(returns ? caller.pc : 0, own.context.cfa ?? 0n);
    if (outcome === 'gone' || this.request.by === 'instruction') return this.halt(outcome);
    return this.halt(yield* this.line(undefined, true));
  }

  /** Steps to another line. Once the thread has `left` its call, the middle of a line will do. */
  private *line(from: ShownPosition | undefined, left: boolean): Coroutine<Outcome> {
    const { target } = this.tools;
    const { kind } = this.request;
    const stopsInAssembly = from !== undefined && isAssembly(from);
    let prologue = { start: 0, end: 0 };
    for (let outcome: Outcome = left ? 'left' : 'stayed', moved = left; ; moved = true) {
      if (outcome === 'gone') return outcome;
      left ||= outcome === 'left';
      const point = moved ? target.codePointOf(this.hart) : undefined;
      if (point) {
        const { program, address } = point;
        const position = program.positionAt(address);
        if (outcome === 'left' && program.elf.symbolAt(address)?.address === address)
          prologue = { start: address, end: isAssembly(position) ? 0 : program.bodyOf(address) };
        const inPrologue = address >= prologue.start && address < prologue.end;
        const eligible = position.line !== null && (stopsInAssembly || !isAssembly(position));
        if (eligible && !inPrologue) {
          if (left || !from || (kind === 'out' && position.depth < from.depth)) return outcome;
          const differs = !isSameLine(position, from);
          const maxDepth = { into: Infinity, over: from.depth, out: 0 }[kind];
          if (differs && position.depth <= maxDepth && program.startsStatement(address))
            return outcome;
        }
      }
      outcome = yield* this.instruction();
    }
  }

  /** Executes one instruction, and all that it leads to unless the step goes `into` that. */
  private *instruction(): Coroutine<Outcome> {
    const { target, steps } = this.tools;
    const { kind, by, overInterrupts } = this.request;
    const entersInterrupts = kind === 'into' && by === 'instruction' && !overInterrupts;
    for (;;) {
      const { hart } = this;
      const { pc, privilege } = hart;
      const [sp, root] = [hart.register(SP), target.rootOf(hart)];
      const instruction = target.instructionOn(hart);
      const thread = target.threadOn(hart);
      const trap = yield* steps.next(hart);
      if (!trap) return yield* this.afterExecuting(instruction, Number(pc));
      if (trap.interrupt ? entersInterrupts : kind === 'into') return 'left';

      const resumed = yield* this.awaitThread(thread, (arrive) =>
        target.machine.onTrapReturn((back) => {
          if (back.privilege !== privilege) return;
          if (privilege !== USER) return back.register(SP) === sp ? arrive(back) : undefined;
          if (thread ? target.pidOn(back) === thread.pid : target.rootOf(back) === root)
            arrive(back);
        }),
      );
      if (!resumed) return 'gone';
      if (target.rootOf(this.hart) !== root) return 'left';
      if (isEcall(trap) || this.hart.pc !== pc) return 'stayed';
    }
  }

  private *afterExecuting(instruction: Instruction | undefined, pc: number): Coroutine<Outcome> {
    if (!instruction) return 'stayed';
    const { hart, request } = this;
    const { name, meaning, length } = instruction;
    if (isReturn(instruction) || name === 'sret' || name === 'mret') return 'left';
    if (isCall(instruction)) {
      if (request.kind === 'into') return 'left';
      return yield* this.awaitReturn(pc + length, hart.register(SP));
    }
    if (meaning.kind !== 'jal' && meaning.kind !== 'jalr') return 'stayed';

    const point = this.tools.target.codePointOf(hart);
    const [callee, caller] = [point?.address, pc].map((at) => point?.program.elf.symbolAt(at ?? 0));
    if (callee === caller) return 'stayed';
    const isTailCall = caller?.kind === 'function' && callee?.address === point?.address;
    if (!isTailCall || request.kind === 'into') return 'left';
    const outcome = yield* this.awaitReturn(Number(hart.register(RA)), hart.register(SP));
    return outcome === 'gone' ? outcome : 'left';
  }

  /** A call may never return, and end in user mode instead: `usertrapret` does, and `exec`. */
  private *awaitReturn(address: number, sp: bigint): Coroutine<Outcome> {
    const { target, hooks } = this.tools;
    const thread = target.threadOn(this.hart);
    const inProgram = this.hart.privilege === USER;
    const root = target.rootOf(this.hart);
    const isThread = (hart: HartView): boolean => target.pidOn(hart) === thread?.pid;
    let outcome: Outcome = 'stayed';
    const resumed = yield* this.awaitThread(thread, (arrive) => {
      const onReturn = (hart: HartView): void => {
        if (hart.register(SP) === sp && (!inProgram || target.rootOf(hart) === root)) arrive(hart);
      };
      const physical = target.memory.translate(root, address) ?? 0;
      return unhookAll([
        inProgram ? hooks.onVirtual(address, onReturn) : hooks.onPhysical(physical, onReturn),
        target.machine.onTrapReturn((hart) => {
          if (hart.privilege !== USER || !isThread(hart) || target.rootOf(hart) === root) return;
          outcome = 'left';
          arrive(hart);
        }),
      ]);
    });
    return resumed ? outcome : 'gone';
  }

  /** Runs freely until a hook says on which hart the thread has arrived. False if it ends first. */
  private *awaitThread(
    thread: Process | undefined,
    listen: (arrive: (hart: HartView) => void) => Unhook,
  ): Coroutine<boolean> {
    const { target, history } = this.tools;
    let arrived: HartView | undefined;
    const unhook = listen((hart) => {
      arrived = hart;
      target.machine.requestStop();
    });
    try {
      while (!arrived) {
        if (thread && !target.exists(thread)) return false;
        yield history.advance(Infinity);
      }
      this.hart = arrived;
      return true;
    } finally {
      unhook();
    }
  }
}
