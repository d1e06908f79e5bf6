import { A7 } from '../../inspect/code-scan.ts';
import type { HartView, Unhook } from '../../view.ts';
import type { Activity } from '../activity.ts';
import type { ProcessRef } from '../process-table.ts';
import { argument, intArgument } from '../system-calls.ts';
import type { Traps } from '../traps.ts';
import { KernelEvent, Watcher } from '../watcher.ts';
import { callNameOf, findCallTable, isHandler } from './call-names.ts';
import type { GuestTime, Instant } from './guest-time.ts';

type ArgumentKind = 'int' | 'pointer' | 'string';

/** One system call. The same object comes with `began` and `ended`. */
export interface Call {
  /** With the name that it had when it made the call. */
  readonly process: ProcessRef;
  /** The address of its `struct proc`. */
  readonly processAddress: number;
  readonly number: number;
  /** Its handler's name without `sys_`. Null if the kernel has no handler for the number. */
  name: string | null;
  /** `a0` to `a5`, unsigned. */
  readonly args: readonly bigint[];
  /** How the kernel has read each argument: with `argint`, `argaddr` or `argstr`. */
  readonly kinds: (ArgumentKind | undefined)[];
  readonly start: Instant;
  end: Instant | null;
  /** `a0` on return, signed. Null until then, and if it never returns. */
  result: bigint | null;
}

/** With `noProcesses` there are no events. With `noCallTable`, a name is known only as a call ends. */
export interface CallLimit {
  code: 'noProcesses' | 'noCallTable';
}

const ARGUMENTS = [0, 1, 2, 3, 4, 5];
const FETCHERS = { argint: 'int', argaddr: 'pointer', argstr: 'string' } as const;

/** Follows each system call from its `ecall` to its return, under the name that the kernel gives it. */
export class Calls extends Watcher<{ traps: Traps; activity: Activity; time: GuestTime }> {
  /** The hart is still in the program. */
  readonly began = new KernelEvent<[call: Call, hart: HartView]>(this);
  /** The hart is back in the program, or null if the process exits instead. */
  readonly ended = new KernelEvent<[call: Call, hart: HartView | null]>(this);
  /** By the address of the `struct proc`. */
  private readonly open = new Map<number, Call>();
  private knownTable: Map<number, string> | undefined;

  /** The kernel's system calls, by number. */
  get table(): ReadonlyMap<number, string> {
    return (this.knownTable ??= findCallTable(this.kernel.elf));
  }

  get limits(): CallLimit[] {
    if (!this.kernel.seesProcesses) return [{ code: 'noProcesses' }];
    return this.table.size === 0 ? [{ code: 'noCallTable' }] : [];
  }

  /** The call that a hart's process is in, while this part is held. */
  callOn(hart: number): Call | undefined {
    return this.open.get(this.kernel.processes.current(hart));
  }

  protected override onReset(): void {
    for (const call of this.open.values()) this.end(call, null);
  }

  protected start(): Unhook[] {
    const { traps, activity, elf, seesProcesses } = this.kernel;
    if (!seesProcesses) return [];
    const during = (hook: (call: Call, hart: HartView) => void) => (hart: HartView) => {
      const call = this.callOn(hart.id);
      if (call) hook(call, hart);
    };
    // A kernel that dispatches with a `switch` shows a call's name by entering its handler.
    const handlers = this.table.size === 0 ? elf.symbols.filter(isHandler) : [];
    return [
      traps.systemCall.listen((hart) => this.begin(hart)),
      traps.toUser.listen(during((call, hart) => this.end(call, hart))),
      activity.onExit(during((call) => this.end(call, null))),
      ...Object.entries(FETCHERS).map(([name, kind]) =>
        this.kernel.onCode(
          elf.symbol(name)?.address,
          during(({ kinds }, hart) => {
            const index = intArgument(hart, 0);
            if (index in ARGUMENTS) kinds[index] ??= kind;
          }),
        ),
      ),
      ...handlers.map((handler) =>
        this.kernel.onCode(
          handler.address,
          during((call) => (call.name ??= callNameOf(handler))),
        ),
      ),
      () => this.open.clear(),
    ];
  }

  private begin(hart: HartView): void {
    const { processes, time } = this.kernel;
    const processAddress = processes.current(hart.id);
    if (!processAddress) return;
    const unfinished = this.open.get(processAddress);
    if (unfinished) this.end(unfinished, null);
    const number = Number(BigInt.asIntN(32, hart.register(A7)));
    const call: Call = {
      process: processes.refAt(processAddress),
      processAddress,
      number,
      name: this.table.get(number) ?? null,
      args: ARGUMENTS.map((index) => argument(hart, index)),
      kinds: [],
      start: time.now,
      end: null,
      result: null,
    };
    this.open.set(processAddress, call);
    this.began.emit(call, hart);
  }

  private end(call: Call, hart: HartView | null): void {
    const { processes, time } = this.kernel;
    const returning = processes.pidAt(call.processAddress) === call.process.pid ? hart : null;
    this.open.delete(call.processAddress);
    call.end = time.now;
    if (returning) call.result = BigInt.asIntN(64, argument(returning, 0));
    this.ended.emit(call, returning);
  }
}
