import { MACHINE, USER } from '../cpu/architecture.ts';
import type { Instruction } from '../cpu/decode.ts';
import { instructionAt, SP } from '../inspect/code-scan.ts';
import { DebugInfo } from '../inspect/dwarf/debug-info.ts';
import { parseElf, SHF_EXECINSTR } from '../inspect/elf.ts';
import { type GuestMemory, NO_FRAME } from '../inspect/guest-memory.ts';
import { unlessDamaged } from '../inspect/byte-reader.ts';
import type { KernelModel } from '../kernel/model.ts';
import type { ProcessRef } from '../kernel/process-table.ts';
import type { Machine } from '../machine.ts';
import { FRAME_BYTES, type HartView, RAM_BASE } from '../view.ts';
import { Program } from './program.ts';
import { Macros } from './macros.ts';

export interface Process extends ProcessRef {
  /** The address of its `struct proc`. */
  readonly address: number;
}

/** An instruction, by its link address. The trampoline runs elsewhere than it was linked. */
export interface CodePoint {
  readonly program: Program;
  readonly address: number;
}

/** The machine being debugged, seen as a kernel, its programs and their processes. */
export class Target {
  readonly kernel: Program;
  readonly memory: GuestMemory;
  readonly macros: Macros;
  private knownPrograms: Program[] | undefined;

  /** `programFiles` holds the ELF file of each user program, by name. */
  constructor(
    readonly machine: Machine,
    readonly state: KernelModel,
    private readonly programFiles: Readonly<Record<string, Uint8Array>> = {},
    sources?: ReadonlyMap<string, string>,
  ) {
    this.macros = new Macros(sources);
    this.kernel = new Program(null, state.debug);
    this.memory = state.memory;
  }

  get userPrograms(): readonly Program[] {
    return (this.knownPrograms ??= Object.entries(this.programFiles).flatMap(
      ([name, bytes]) =>
        unlessDamaged(() => new Program(name, new DebugInfo(parseElf(bytes)))) ?? [],
    ));
  }

  /** The frame of the table that translates the hart's addresses, or `NO_FRAME`. */
  rootOf(hart: HartView): number {
    return hart.privilege === MACHINE ? NO_FRAME : this.state.rootOn(hart);
  }

  /** What the kernel says that the hart is running. */
  processOn(hart: HartView): Process | undefined {
    const { processes } = this.state;
    const address = processes.current(hart.id);
    return address ? { address, ...processes.refAt(address) } : undefined;
  }

  /** Like `processOn`, but undefined for the scheduler, whose stack is a kernel variable. */
  threadOn(hart: HartView): Process | undefined {
    const inScheduler =
      hart.privilege !== USER && this.kernel.elf.symbolAt(Number(hart.register(SP)) - 1);
    return inScheduler ? undefined : this.processOn(hart);
  }

  pidOn(hart: HartView): number {
    return this.state.processes.pidOn(hart.id);
  }

  exists({ address, pid }: Process): boolean {
    return this.state.processes.pidAt(address) === pid;
  }

  rootOfProcess(pid: number): number {
    return this.state.processes.withPid(pid)?.root ?? NO_FRAME;
  }

  /** Matches by code, since a process's name may be truncated, or be that of a link. */
  programIn(root: number): Program | undefined {
    return this.userPrograms.find((program) => this.holds(root, program));
  }

  /** Whether an address space has a program's code, wherever it has a page for it. */
  holds(root: number, { elf }: Program): boolean {
    const { memory } = this;
    let compared = false;
    for (const { flags, address, data } of elf.sections) {
      if (!(flags & SHF_EXECINSTR)) continue;
      for (let done = 0; done < data.length;) {
        const step = Math.min(data.length - done, FRAME_BYTES - ((address + done) % FRAME_BYTES));
        const physical = memory.translate(root, address + done);
        if (physical !== null && memory.contains(physical, step)) {
          for (let index = 0; index < step; index++)
            if (memory.ram[physical - RAM_BASE + index] !== data[done + index]) return false;
          compared = true;
        }
        done += step;
      }
    }
    return compared;
  }

  /** Undefined in a user program whose ELF file is not known. */
  codePointOf(hart: HartView): CodePoint | undefined {
    const [root, pc] = [this.rootOf(hart), Number(hart.pc)];
    if (hart.privilege !== USER || root === NO_FRAME)
      return { program: this.kernel, address: this.memory.translate(root, pc) ?? pc };
    const program = this.programIn(root);
    return program && { program, address: pc };
  }

  /** The instruction that the hart is about to execute, if it can be fetched. */
  instructionOn(hart: HartView): Instruction | undefined {
    return instructionAt(this.memory, this.rootOf(hart), Number(hart.pc));
  }
}
