import { Pte, USER } from '../cpu/architecture.ts';
import { MAXVA, NO_FRAME, pageOf } from '../inspect/guest-memory.ts';
import { pageAccessOf } from '../kernel/traps.ts';
import { FRAME_BYTES, type HartView, type Unhook, unhookAll } from '../view.ts';
import { testCondition } from './condition.ts';
import type { Halt, Label } from './halt.ts';
import type { History } from './history/history.ts';
import type { Span, VirtualHooks } from './virtual-hooks.ts';
import type { Target } from './target.ts';

export interface LineBreakpoint {
  readonly file: string;
  readonly line: number;
  /** A pid, a process's name, or null for any. */
  readonly process: number | string | null;
  /** A C expression. The breakpoint stops only where it is not zero. */
  readonly condition?: string;
}

export interface StopOn {
  readonly cowFault: boolean;
  readonly panic: boolean;
  readonly finding: boolean;
}

export interface Watched extends Span {
  /** Names the memory in messages. */
  readonly label: Label;
  /** The address by which the user knows its first byte, if that is not `address`. */
  readonly shownAs?: number;
}

type Report = (halt: Halt) => void;

/** What the user has asked to stop at. Hits are dropped while there is no listener. */
export class Triggers {
  /** The hits of other harts are dropped. */
  appliesTo: (hart: number) => boolean = () => true;
  private listener: Report | undefined;
  private breakpointHooks: Unhook[] = [];
  private eventHooks: Unhook[] = [];
  private readonly addressHooks = new Set<Unhook>();
  private readonly watches = new Set<Watched>();
  private stopsOnFindings = false;
  private readonly findings: Halt[] = [];

  constructor(
    private readonly target: Target,
    private readonly history: History,
    private readonly hooks: VirtualHooks,
  ) {}

  /** The moments at which to stop that are known without running to them. */
  get knownHalts(): readonly Halt[] {
    return this.stopsOnFindings ? this.findings : [];
  }

  listen(report: Report): Unhook {
    const listener: Report = (halt) => (this.appliesTo(halt.hart) ? report(halt) : undefined);
    this.listener = listener;
    return () => {
      if (this.listener === listener) this.listener = undefined;
    };
  }

  /** Replaces all breakpoints. Returns the line at which each stops, or null if it has no code. */
  setBreakpoints(breakpoints: readonly LineBreakpoint[]): (number | null)[] {
    const unhooks: Unhook[] = [];
    const lines = breakpoints.map((breakpoint) => this.hookLine(breakpoint, unhooks));
    unhookAll(this.breakpointHooks)();
    this.breakpointHooks = unhooks;
    return lines;
  }

  /** As on hardware, it stops whatever program has an instruction at that virtual address. */
  breakAt(address: number): Unhook {
    return this.breakWhen(() => this.hookAddress(address));
  }

  /** Stops whenever the hook that `install` sets calls `hit`. */
  breakWhen(install: (hit: (hart: HartView, more?: Partial<Halt>) => void) => Unhook): Unhook {
    const unhook = install((hart, more) => this.report('breakpoint', hart, more));
    this.addressHooks.add(unhook);
    return () => void (this.addressHooks.delete(unhook) && unhook());
  }

  watch(watched: Watched): Unhook {
    const unhook = this.onWrite(watched, (halt) => this.listener?.(halt));
    this.watches.add(watched);
    return () => void (this.watches.delete(watched) && unhook());
  }

  /** False if it is certain that no hook is hit from one moment up to another. */
  mayHit(from: number, to: number): boolean {
    if (this.breakpointHooks.length + this.eventHooks.length + this.addressHooks.size > 0)
      return true;
    return [...this.watches].some((watched) => this.mayWrite(watched, from, to));
  }

  mayWrite({ address, length, pid }: Span, from: number, to: number): boolean {
    const { memory } = this.target;
    if (pid !== undefined || !memory.contains(address, length)) return true;
    const last = memory.frameOf(address + length - 1);
    for (let frame = memory.frameOf(address); frame <= last; frame++)
      if (this.history.snapshots.mayHaveWritten(frame, from, to)) return true;
    return false;
  }

  /** Like `watch`, but reports to `report` instead of the listener. */
  onWrite(watched: Watched, report: Report): Unhook {
    const { machine, memory } = this.target;
    return this.hooks.onStore(watched, (hart, store, touched) => {
      const address = touched - watched.address + (watched.shownAs ?? watched.address);
      const old = memory.contains(store.address, store.size)
        ? memory.through(NO_FRAME).unsigned(store.address, store.size)
        : null;
      const facts = { hart: hart.id, store: { ...store }, old, label: watched.label };
      const detail = { code: 'aboutToWrite', ...facts } as const;
      report({ reason: 'write', at: machine.instructions, hart: hart.id, detail, address });
    });
  }

  setStopOn({ cowFault, panic, finding }: StopOn): void {
    const { machine, memory, kernel } = this.target;
    const unhooks: Unhook[] = [];
    const panicAddress = panic ? kernel.elf.symbol('panic')?.address : undefined;
    if (panicAddress !== undefined) {
      const detail = { code: 'aboutToPanic' } as const;
      unhooks.push(
        this.hooks.onPhysical(panicAddress, (hart) => this.report('panic', hart, { detail })),
      );
    }
    if (cowFault) {
      const unhook = machine.onTrap((hart, trap) => {
        if (pageAccessOf(trap) !== 'store' || hart.privilege !== USER) return;
        const mapping = memory.mapping(this.target.rootOf(hart), Number(trap.tval));
        if ((mapping & (Pte.U | Pte.W)) !== Pte.U) return;
        const detail = { code: 'aboutToFault', address: trap.tval } as const;
        this.report('cowFault', hart, { detail });
      });
      unhooks.push(unhook);
    }
    unhookAll(this.eventHooks)();
    this.eventHooks = unhooks;
    this.stopsOnFindings = finding;
  }

  /** A finding's moment may be earlier than the moment at which it was detected. */
  addFinding(finding: Omit<Halt, 'reason'>): void {
    const halt: Halt = { ...finding, reason: 'finding' };
    this.findings.push(halt);
    if (this.stopsOnFindings) this.listener?.(halt);
  }

  private hookAddress(address: number): Unhook {
    const { hooks, target } = this;
    const hook = (hart: HartView): void => {
      if (Number(hart.pc) === address) this.report('breakpoint', hart);
    };
    if (target.memory.contains(address)) return hooks.onPhysical(address, hook);
    // The trampoline is entered before any process has returned to user mode.
    const trampoline = target.kernel.elf.symbol('trampoline');
    if (trampoline && pageOf(address) === MAXVA - FRAME_BYTES)
      return hooks.onPhysical(trampoline.address + (address % FRAME_BYTES), hook);
    return hooks.onVirtual(address, hook);
  }

  private hookLine(breakpoint: LineBreakpoint, unhooks: Unhook[]): number | null {
    const { file, line, process, condition } = breakpoint;
    const { target } = this;
    const inKernel = target.kernel.breakpointAt(file, line);
    const found = inKernel
      ? [{ program: target.kernel, ...inKernel }]
      : target.userPrograms.flatMap((program) => {
          const inProgram = program.breakpointAt(file, line);
          return inProgram ? [{ program, ...inProgram }] : [];
        });
    if (found.length === 0) return null;

    const actual = Math.min(...found.map((each) => each.line));
    const hook = (hart: HartView): void => {
      const running = process === null ? undefined : target.processOn(hart);
      if (process !== null && process !== running?.pid && process !== running?.name) return;
      const line = { file, line: actual };
      const outcome =
        condition && this.listener ? testCondition(target, hart, line, condition) : true;
      if (outcome)
        this.report('breakpoint', hart, outcome === true ? { line } : { line, detail: outcome });
    };
    for (const { program, addresses } of found.filter((each) => each.line === actual))
      for (const address of addresses) unhooks.push(this.hooks.onCode({ program, address }, hook));
    return actual;
  }

  private report(reason: Halt['reason'], hart: HartView, more: Partial<Halt> = {}): void {
    this.listener?.({ ...more, reason, at: this.target.machine.instructions, hart: hart.id });
  }
}
