import { Cause, USER } from '../../cpu/architecture.ts';
import { A0 } from '../../inspect/code-scan.ts';
import type { CowEvent } from '../../inspect/types.ts';
import type { HartView, MachineView, Trap } from '../../view.ts';
import type { Target } from '../target.ts';
import type { Happening, Timeline } from './timeline.ts';

const A7 = 17;
/** The numbers that every revision of xv6 gives these system calls. */
export const SYS_FORK = 1n;
const SYS_WAIT = 3n;
const SYS_EXEC = 7n;
const SYS_SBRK = 12n;

export function systemCallOf(hart: HartView, { cause, interrupt }: Trap): bigint | undefined {
  return cause === Cause.ecall && !interrupt ? hart.register(A7) : undefined;
}

/** Writes a run's events into its timeline, as they first happen. */
export class Tracer {
  /**
   * Called from a hook where memory is worth a sample: around the calls that move many frames.
   * Sharing is at a `peak` after a fork, and before the `exec` or `exit` that ends it.
   */
  onMilestone: (peak: boolean) => void = () => undefined;
  /** By pid. */
  private readonly calls = new Map<number, { number: bigint; at: number; root: number }>();
  private readonly faults = new Map<number, number>();

  constructor(
    private readonly view: MachineView,
    private readonly target: Target,
    private readonly timeline: Timeline,
  ) {
    view.onTrap((hart, trap) => this.onTrap(hart, trap));
    view.onTrapReturn((hart) => {
      if (this.calls.size > 0 && hart.privilege === USER) this.onReturn(hart);
    });
    // Not the system call, since a process that is killed makes none.
    const { elf } = target.kernel;
    const exit = (elf.symbol('kexit') ?? elf.symbol('exit'))?.address ?? 0;
    if (exit % 2 === 0 && target.memory.contains(exit, 2))
      view.onExecute(exit, (hart) => this.onExit(hart));
  }

  /** For the inspector's `onCow`. */
  noteCow({ hart, pid, fault, virtualAddress, from, to }: CowEvent): void {
    const done = this.view.instructions;
    const name = this.target.processOn(this.view.harts[hart])?.name ?? '';
    const at = fault ? (this.faults.get(pid) ?? done) : done;
    const kind = fault ? 'cowFault' : 'copy';
    this.timeline.add({ kind, at, done, hart, pid, name, value: virtualAddress, from, to });
  }

  private onTrap(hart: HartView, trap: Trap): void {
    if (trap.interrupt || hart.privilege !== USER) return;
    const { target } = this;
    const at = this.view.instructions;
    if (trap.cause === Cause.storePageFault) this.faults.set(target.pidOn(hart), at);
    const number = systemCallOf(hart, trap);
    if (number === SYS_FORK || number === SYS_EXEC) this.onMilestone(number === SYS_EXEC);
    if (number === SYS_FORK || number === SYS_EXEC || number === SYS_SBRK || number === SYS_WAIT)
      this.calls.set(target.pidOn(hart), { number, at, root: target.rootOf(hart) });
  }

  private onReturn(hart: HartView): void {
    const pid = this.target.pidOn(hart);
    const call = this.calls.get(pid);
    if (!call) return;
    this.calls.delete(pid);
    this.onMilestone(call.number === SYS_FORK);
    const result = argumentOf(hart);
    if (call.number === SYS_FORK && result > 0) this.add('fork', hart, call.at, result);
    if (call.number === SYS_EXEC && this.target.rootOf(hart) !== call.root)
      this.add('exec', hart, call.at, 0);
  }

  private onExit(hart: HartView): void {
    const pid = this.target.pidOn(hart);
    this.calls.delete(pid);
    this.faults.delete(pid);
    this.onMilestone(true);
    this.add('exit', hart, this.view.instructions, argumentOf(hart));
  }

  private add(kind: Happening['kind'], hart: HartView, at: number, value: number): void {
    const process = this.target.processOn(hart);
    if (!process) return;
    const { pid, name } = process;
    this.timeline.add({ kind, at, done: this.view.instructions, hart: hart.id, pid, name, value });
  }
}

function argumentOf(hart: HartView): number {
  return Number(BigInt.asIntN(32, hart.register(A0)));
}
