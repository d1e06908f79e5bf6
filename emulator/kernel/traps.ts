import { Cause, MACHINE, USER } from '../cpu/architecture.ts';
import { A7, codeOf } from '../inspect/code-scan.ts';
import { CSR } from '../inspect/csr-numbers.ts';
import { SHF_EXECINSTR } from '../inspect/elf.ts';
import { type HartView, type Trap, type Unhook, unhookAll } from '../view.ts';
import { type SystemCall, systemCallNamed } from './system-calls.ts';
import { KernelEvent, Watcher } from './watcher.ts';

/** Why a hart leaves user mode. `fault` is any exception other than a system call. */
export type TrapReason = SystemCall | 'fault' | 'interrupt';
export type PageAccess = 'fetch' | 'load' | 'store';

const ACCESSES: Partial<Record<number, PageAccess>> = {
  [Cause.fetchPageFault]: 'fetch',
  [Cause.loadPageFault]: 'load',
  [Cause.storePageFault]: 'store',
};

/** The kind of access that failed, if a trap is a page fault. */
export function pageAccessOf({ cause, interrupt }: Trap): PageAccess | undefined {
  return interrupt ? undefined : ACCESSES[cause];
}

export function isEcall({ cause, interrupt }: Trap): boolean {
  return !interrupt && cause >= Cause.ecall && cause <= Cause.ecall + MACHINE;
}

/**
 * Decodes traps, and needs no debug information. Traps to machine mode are left out: only an older
 * xv6's timer handler runs there, and it passes each tick on to the kernel.
 */
export class Traps extends Watcher {
  /** These three come before the trap is taken, while the hart is still where it was. */
  readonly fromUser = new KernelEvent<[hart: HartView, reason: TrapReason, trap: Trap]>(this);
  readonly systemCall = new KernelEvent<[hart: HartView, call: SystemCall]>(this);
  readonly fromKernel = new KernelEvent<[hart: HartView, trap: Trap]>(this);
  /** These two come after `sret`, with the hart at its destination. */
  readonly toUser = new KernelEvent<[hart: HartView]>(this);
  readonly toKernel = new KernelEvent<[hart: HartView]>(this);
  private readonly inMachineMode: boolean[] = [];
  private stvalReads: number[] | undefined;

  /** Calls `hook` before each instruction that reads `stval`, the address of a fault. */
  onStvalRead(hook: (hart: HartView) => void): Unhook {
    const { elf } = this.kernel;
    this.stvalReads ??= elf.sections
      .filter(({ flags }) => flags & SHF_EXECINSTR)
      .flatMap((section) => codeOf(elf, section))
      .filter(([, { meaning, imm }]) => meaning.kind === 'csr' && imm === CSR.stval)
      .map(([address]) => address);
    return unhookAll(this.stvalReads.map((address) => this.kernel.onCode(address, hook)));
  }

  protected start(): Unhook[] {
    return [
      this.kernel.machine.onTrap((hart, trap) => this.onTrap(hart, trap)),
      this.kernel.machine.onTrapReturn((hart) => this.onReturn(hart)),
    ];
  }

  private onTrap(hart: HartView, trap: Trap): void {
    this.inMachineMode[hart.id] = trap.to === MACHINE;
    if (trap.to === MACHINE) return;
    if (hart.privilege !== USER) return this.fromKernel.emit(hart, trap);
    if (!isEcall(trap))
      return this.fromUser.emit(hart, trap.interrupt ? 'interrupt' : 'fault', trap);
    const call = systemCallNamed(Number(hart.register(A7)));
    this.fromUser.emit(hart, call, trap);
    this.systemCall.emit(hart, call);
  }

  private onReturn(hart: HartView): void {
    if (this.inMachineMode[hart.id]) this.inMachineMode[hart.id] = false;
    else (hart.privilege === USER ? this.toUser : this.toKernel).emit(hart);
  }
}
