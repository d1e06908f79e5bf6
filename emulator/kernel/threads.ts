import { USER } from '../cpu/architecture.ts';
import { REGISTER_NAMES } from '../cpu/disassemble.ts';
import type { ThreadState } from '../inspect/backtrace.ts';
import { unlessDamaged } from '../inspect/byte-reader.ts';
import { SP } from '../inspect/code-scan.ts';
import { NO_FRAME } from '../inspect/guest-memory.ts';
import type { HartView } from '../view.ts';
import type { KernelState } from './kernel-state.ts';
import { offsetOf } from './layout.ts';
import type { ProcessRecord } from './process-table.ts';

/** Reads the threads that no hart is running, from where the kernel saved their registers. */
export class Threads {
  private readonly offsets = new Map<string, number | undefined>();

  constructor(private readonly kernel: KernelState) {}

  /** Whether it can tell where a process sleeps, and on what. */
  get areKnown(): boolean {
    const { seesProcesses } = this.kernel;
    const members = [this.offset('proc', 'chan'), this.offset('proc', 'context')];
    return (
      seesProcesses && this.stateValue('RUNNABLE') !== undefined && !members.includes(undefined)
    );
  }

  /** Where a member is in one of the kernel's structures. */
  offset(struct: string, member: string): number | undefined {
    const key = `${struct}.${member}`;
    if (!this.offsets.has(key)) {
      const find = (): number | undefined =>
        offsetOf(this.kernel.debug.type(`struct ${struct}`), member);
      this.offsets.set(key, unlessDamaged(find));
    }
    return this.offsets.get(key);
  }

  /** A member of the structure at an address. It is 0 if there is no such member. */
  read(struct: string, address: number, member: string, size = 8): number {
    const offset = this.offset(struct, member);
    return offset === undefined ? 0 : this.kernel.memory.unsigned(address + offset, size);
  }

  stateValue(name: string): number | undefined {
    const type = this.kernel.layout.processes?.state?.type;
    if (type?.kind !== 'enum') return undefined;
    return [...type.names].find(([, each]) => each === name)?.[0];
  }

  /** The address of a process's `state`. */
  stateAddress(process: number): number {
    return process + (this.kernel.layout.processes?.state?.offsets[0] ?? 0);
  }

  /** The process on a hart, or 0 in the scheduler, whose stack is one of the kernel's variables. */
  processOn(hart: HartView): number {
    const { elf, processes } = this.kernel;
    const inScheduler = hart.privilege !== USER && elf.symbolAt(Number(hart.register(SP)) - 1);
    return inScheduler ? 0 : processes.current(hart.id);
  }

  /** A process's kernel thread, as its last `swtch` left it. */
  switchedOut({ address }: ProcessRecord): ThreadState | undefined {
    const context = this.offset('proc', 'context');
    if (context === undefined) return undefined;
    return this.saved('context', address + context, 'ra', this.kernel.kernelRoot);
  }

  /** A process's program, as its last trap left it. */
  inProgram({ trapframe, root }: ProcessRecord): ThreadState | undefined {
    return this.saved('trapframe', trapframe, 'epc', root);
  }

  private saved(
    struct: string,
    at: number,
    pcMember: string,
    root: number,
  ): ThreadState | undefined {
    const value = (member: string): bigint | null => {
      const offset = this.offset(struct, member);
      return offset === undefined
        ? null
        : this.kernel.memory.through(NO_FRAME).unsigned(at + offset, 8);
    };
    const pc = value(pcMember);
    if (pc === null) return undefined;
    return { pc: Number(pc), registers: REGISTER_NAMES.map(value), root, sepc: null };
  }
}
