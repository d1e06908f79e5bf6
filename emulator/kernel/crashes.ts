import { Cause, MACHINE, USER } from '../cpu/architecture.ts';
import {
  backtrace,
  type StackFrame,
  stackFrame,
  threadOf,
  type ThreadState,
} from '../inspect/backtrace.ts';
import { A0, haltsIn, SP } from '../inspect/code-scan.ts';
import { CSR } from '../inspect/csr-numbers.ts';
import { FRAME_BYTES, type HartView, type Trap, type Unhook, type Unsupported } from '../view.ts';
import { isEcall, pageAccessOf } from './traps.ts';
import { KernelEvent, Watcher } from './watcher.ts';

export interface CrashFacts {
  /**
   * What the kernel gave to `panic`, or the vector at which it traps for ever. Or else it has not
   * crashed at all, but cannot go on without something that the machine lacks.
   */
  readonly end:
    | { readonly panic: string }
    | { readonly register: string; readonly vector: bigint }
    | { readonly unsupported: Unsupported };
  readonly trap: Omit<Trap, 'to'> | null;
  readonly stackOverflowed: boolean;
}

export interface Crash {
  facts: CrashFacts;
  hart: number;
  /** The instruction count at the first trap, or else at the call of `panic`. */
  at: number;
  backtrace: StackFrame[];
}

/** The first exception that the kernel took on a hart and has not returned from. */
interface KernelFault {
  readonly trap: Trap;
  readonly thread: ThreadState;
  readonly at: number;
  /** How many more it has taken since. */
  repeats: number;
}

/** An overflowing stack takes 32 traps at most to get past a guard page and reach `panic`. */
const MAX_REPEATS = 500;
/** Far more instructions than printing a message takes. */
const PANIC_TIMEOUT = 20_000_000;
const MAX_MESSAGE = 200;

/** Reports the first panic, or the first trap from which the kernel can never recover. */
export class Crashes extends Watcher {
  readonly crashed = new KernelEvent<[crash: Crash]>(this);
  private readonly faults: (KernelFault | undefined)[] = [];
  private readonly unhooks: Unhook[] = [];
  private panic: { crash: Crash; deadline: number } | undefined;

  /** Gives up waiting for a `panic` that is stuck before its end, such as on a lock. */
  poll(): void {
    if (this.panic && this.kernel.machine.instructions > this.panic.deadline)
      this.report(this.panic.crash);
  }

  protected override onReset(): void {
    this.faults.length = 0;
    // Some kernels reboot from `panic`.
    if (this.panic) this.report(this.panic.crash);
  }

  protected start(): Unhook[] {
    const { kernel } = this;
    this.unhooks.push(
      kernel.machine.onTrap((hart, trap) => this.onTrap(hart, trap)),
      kernel.machine.onTrapReturn((hart) => this.onReturn(hart)),
      kernel.onCode(kernel.elf.symbol('panic')?.address, (hart) => this.onPanic(hart)),
    );
    return [() => this.stop()];
  }

  private stop(): void {
    this.panic = undefined;
    for (const unhook of this.unhooks.splice(0)) unhook();
  }

  private report(crash: Crash): void {
    this.stop();
    this.crashed.emit(crash);
  }

  private onTrap(hart: HartView, trap: Trap): void {
    this.poll();
    if (trap.unsupported) return this.onUnsupported(hart, trap, trap.unsupported);
    const isFault = !trap.interrupt && !isEcall(trap) && hart.privilege !== USER;
    if (!isFault || this.unhooks.length === 0) return;

    const vector = hart.csr(trap.to === MACHINE ? CSR.mtvec : CSR.stvec) & ~3n;
    const atVector = hart.pc === vector && hart.privilege === trap.to;
    let fault = this.faults[hart.id];
    if (fault) fault.repeats++;
    else fault = this.faults[hart.id] = this.firstFault(hart, trap, atVector);
    // A store at the vector may be to a stack that has run out; anything else fails there for ever.
    if ((atVector && trap.cause !== Cause.storePageFault) || fault.repeats > MAX_REPEATS) {
      const register = trap.to === MACHINE ? 'mtvec' : 'stvec';
      this.report(this.panic?.crash ?? this.crashOf(hart, { register, vector }, fault));
    }
  }

  private onUnsupported(hart: HartView, trap: Trap, unsupported: Unsupported): void {
    const { memory, machine } = this.kernel;
    const where = { trap, thread: threadOf(hart, memory), at: machine.instructions };
    const crash = this.crashOf(hart, { unsupported }, where);
    this.report(this.panic?.crash ?? { ...crash, facts: { ...crash.facts, trap: null } });
  }

  /** A fault in the very first instruction of a handler is blamed on the trap that led there. */
  private firstFault(hart: HartView, trap: Trap, atVector: boolean): KernelFault {
    const thread = threadOf(hart, this.kernel.memory);
    const at = this.kernel.machine.instructions;
    const csrs =
      trap.to === MACHINE ? [CSR.mepc, CSR.mcause, CSR.mtval] : [CSR.sepc, CSR.scause, CSR.stval];
    const [pc, cause, tval] = csrs.map((csr) => hart.csr(csr));
    if (!atVector || cause === 0n || trap.cause === Cause.storePageFault)
      return { trap, thread, at, repeats: 0 };
    const earlier = { ...trap, cause: Number(cause & 0xffn), interrupt: cause >> 63n === 1n, tval };
    return { trap: earlier, thread: { ...thread, pc: Number(pc) }, at, repeats: 0 };
  }

  /** M mode has only the timer's handler, which returns to an exception without handling it. */
  private onReturn(hart: HartView): void {
    if (this.faults[hart.id]?.trap.to !== MACHINE || hart.privilege === USER)
      this.faults[hart.id] = undefined;
  }

  private onPanic(hart: HartView): void {
    if (this.panic) return;
    const { elf, memory, machine } = this.kernel;
    const thread = threadOf(hart, memory);
    const text = memory.translate(thread.root, Number(hart.register(A0)));
    const end = { panic: memory.string(text ?? 0, MAX_MESSAGE).trim() };
    const crash = this.crashOf(
      hart,
      end,
      this.faults[hart.id] ?? { thread, at: machine.instructions },
    );
    this.panic = { crash, deadline: machine.instructions + PANIC_TIMEOUT };

    // The message has been printed once panic freezes the console, or reaches its last loop.
    const panic = elf.symbol('panic');
    for (const halt of panic ? haltsIn(elf, panic) : [])
      this.unhooks.push(this.kernel.onCode(halt, () => this.report(crash)));
    const panicked = elf.symbol('panicked');
    if (panicked && memory.contains(panicked.address)) {
      this.unhooks.push(machine.onStore(panicked.address, 1, () => this.report(crash)));
    }
  }

  private crashOf(
    hart: HartView,
    end: CrashFacts['end'],
    { trap, thread, at }: { trap?: Trap; thread: ThreadState; at: number },
  ): Crash {
    const frames = backtrace(this.kernel.debug, this.kernel.memory, thread).map(stackFrame);
    // The line that called panic is the one to open, not panic's own first line.
    if (!trap && frames.length > 1) frames.shift();
    const stackOverflowed = trap !== undefined && this.hasOverflowed(trap, thread);
    const facts = { end, trap: trap ?? null, stackOverflowed };
    return { facts, hart: hart.id, at, backtrace: frames };
  }

  private hasOverflowed(trap: Trap, { registers, root }: ThreadState): boolean {
    const sp = Number(registers[SP]);
    const distance = Number(trap.tval) - sp;
    const onStack = pageAccessOf(trap) !== undefined && distance >= 0 && distance < 4 * FRAME_BYTES;
    return onStack && this.kernel.memory.translate(root, sp) === null;
  }
}
