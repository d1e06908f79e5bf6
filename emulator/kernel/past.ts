/** Looks into a run's past, by replaying its recording. */

import type { Instruction } from '../cpu/decode.ts';
import { A0, instructionAt, SP } from '../inspect/code-scan.ts';
import { pageOf } from '../inspect/guest-memory.ts';
import type { Machine, RunResult } from '../machine.ts';
import {
  FRAME_BYTES,
  type HartView,
  type MachineView,
  RAM_BASE,
  type Store,
  type Unhook,
} from '../view.ts';
import type { KernelState } from './kernel-state.ts';

/** Work that may take long. It yields after each piece, and may be dropped there with `return`. */
export type Coroutine<Result> = Generator<RunResult, Result, void>;

export interface Search<Hit> {
  /** Installs the hooks that report hits. */
  listen(report: (hit: Hit) => void): Unhook;
  /** True if no hit can lie from one moment up to another. */
  canSkip?(from: number, to: number): boolean;
  /** True if no hit can lie before the machine's moment. */
  isTooEarly?(): boolean;
}

/** A machine that can go to any moment from `start` to `present`. */
export interface Recording {
  readonly machine: Machine;
  readonly start: number;
  readonly present: number;
  readonly snapshots: { mayHaveWritten(frame: number, from: number, to: number): boolean };
  seek(moment: number): Coroutine<void>;
  runTo(moment: number): Coroutine<void>;
  findLast<Hit extends { readonly at: number }>(
    moment: number,
    search: Search<Hit>,
  ): Coroutine<Hit | undefined>;
}

/** The state just before a hart takes a step. */
export interface Moment {
  readonly at: number;
  readonly hart: number;
}

export interface PastStore extends Moment, Store {
  /** What the bytes held before. */
  readonly old: number;
}

/** An instruction that was executed. */
export interface PastStep extends Moment {
  readonly pc: number;
  readonly instruction: Instruction;
  /** The values of `rs1` and `rs2`. */
  readonly operands: readonly [bigint, bigint];
  /** For an access to memory, its physical address. */
  readonly address: number | null;
}

/** A few seconds of replay. */
const MAX_DISTANCE = 8_000_000_000;
/** Steps are read in windows of this many instructions, which takes some 30 ms. */
const WINDOW = 8192;
const MAX_WINDOWS = 64;

/** Each method leaves the machine at some moment of its own: `visit` one before reading state. */
export class Past {
  private readonly windows = new Map<number, PastStep[]>();

  constructor(
    private readonly recording: Recording,
    private readonly kernel: KernelState,
  ) {}

  *visit({ at, hart }: Moment): Coroutine<HartView> {
    yield* this.recording.seek(at);
    return this.recording.machine.harts[hart];
  }

  /** The last moment before `before` at which a hook calls `hit`. `within` is in instructions. */
  *last<Value extends object>(
    before: number,
    listen: (machine: MachineView, hit: (hart: HartView, value: Value) => void) => Unhook,
    { within = MAX_DISTANCE, frame }: { within?: number; frame?: number } = {},
  ): Coroutine<(Moment & Value) | undefined> {
    const { recording } = this;
    const { machine, snapshots } = recording;
    yield* recording.seek(before);
    const found = yield* recording.findLast<Moment & Value>(before, {
      listen: (report) =>
        listen(machine, ({ id }, value) =>
          report({ ...value, at: machine.instructions, hart: id }),
        ),
      canSkip: (from, to) => frame !== undefined && !snapshots.mayHaveWritten(frame, from, to),
      isTooEarly: () => before - machine.instructions > within,
    });
    return found && before - found.at <= within ? found : undefined;
  }

  /** `accepts` is called while memory still has the old value. */
  *lastStore(
    address: number,
    length: number,
    before: number,
    accepts: (store: Store, hart: HartView) => boolean = () => true,
  ): Coroutine<PastStore | undefined> {
    const { memory } = this.kernel;
    if (!memory.contains(address, length)) return undefined;
    return yield* this.last<Store & { old: number }>(
      before,
      (machine, hit) =>
        machine.onStore(address, length, (hart, store) => {
          if (accepts(store, hart))
            hit(hart, { ...store, old: memory.unsigned(store.address, store.size) });
        }),
      { frame: memory.frameOf(address) },
    );
  }

  /**
   * The first arguments of the last call of a function by the code that runs at a moment, or by its
   * callers. It goes by the stack, since an interrupt may call it too, or move the thread to another hart.
   */
  *lastCall(name: string, moment: Moment, within: number): Coroutine<bigint[] | undefined> {
    const sp = Number((yield* this.visit(moment)).register(SP));
    // The harts' first stacks lie side by side, and need not start at a page.
    const top =
      sp < RAM_BASE + this.kernel.memory.ram.length
        ? sp + FRAME_BYTES / 2
        : pageOf(sp) + FRAME_BYTES;
    const isCaller = (other: number): boolean => other >= sp && other <= top;
    const symbol = this.kernel.elf.symbol(name);
    if (symbol?.kind !== 'function') return undefined;
    const call = yield* this.last<{ values: bigint[] }>(
      moment.at,
      (machine, hit) =>
        machine.onExecute(symbol.address, (each) => {
          if (isCaller(Number(each.register(SP))))
            hit(each, { values: [0, 1].map((n) => each.register(A0 + n)) });
        }),
      { within },
    );
    return call?.values;
  }

  /** A hart's last instruction before a moment that passes a test. It gives up after some 500,000. */
  *lastStep(
    { at, hart }: Moment,
    test: (step: PastStep) => boolean,
  ): Coroutine<PastStep | undefined> {
    const first = Math.floor(this.recording.start / WINDOW);
    for (let index = Math.floor((at - 1) / WINDOW); index >= first; index--) {
      if (!this.windows.has(index) && this.windows.size === MAX_WINDOWS) break;
      const steps = this.windows.get(index) ?? (yield* this.readWindow(index));
      const step = steps.findLast((each) => each.at < at && each.hart === hart && test(each));
      if (step) return step;
    }
    return undefined;
  }

  /** The instruction that a hart is about to execute. */
  stepOf(hart: HartView): PastStep | undefined {
    const { memory, machine } = this.kernel;
    const [root, pc] = [this.kernel.rootOn(hart), Number(hart.pc)];
    const instruction = instructionAt(memory, root, pc);
    if (!instruction) return undefined;
    const operands = [hart.register(instruction.rs1), hart.register(instruction.rs2)] as const;
    const virtual = Number(BigInt.asUintN(64, operands[0] + instruction.imm64));
    const address = 'size' in instruction.meaning ? memory.translate(root, virtual) : null;
    return { at: machine.instructions, hart: hart.id, pc, instruction, operands, address };
  }

  private *readWindow(index: number): Coroutine<PastStep[]> {
    const { recording } = this;
    const { machine } = recording;
    const steps: PastStep[] = [];
    yield* recording.seek(Math.max(index * WINDOW, recording.start));
    const end = Math.min((index + 1) * WINDOW, recording.present);
    // A step that traps executes no instruction.
    const unhook = machine.onTrap(() => {
      if (steps.at(-1)?.at === machine.instructions) steps.pop();
    });
    try {
      while (machine.instructions < end) {
        const step = machine.currentHart && this.stepOf(machine.currentHart);
        if (step) steps.push(step);
        finish(recording.runTo(machine.instructions + 1));
      }
    } finally {
      unhook();
    }
    this.windows.set(index, steps);
    return steps;
  }
}

/** Does all of a coroutine's work now. */
export function finish<Result>(coroutine: Coroutine<Result>): Result {
  for (;;) {
    const piece = coroutine.next();
    if (piece.done) return piece.value;
  }
}
