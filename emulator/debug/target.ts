import { MACHINE, USER } from '../cpu/architecture.ts';
import { decode, type Instruction } from '../cpu/decode.ts';
import { SP } from '../inspect/code-scan.ts';
import { CSR } from '../inspect/csr-numbers.ts';
import { DebugInfo } from '../inspect/dwarf/debug-info.ts';
import { parseElf, SHF_EXECINSTR } from '../inspect/elf.ts';
import { type GuestMemory, NO_FRAME } from '../inspect/guest-memory.ts';
import type { Inspector } from '../inspect/inspector.ts';
import { unlessDamaged } from '../inspect/unless-damaged.ts';
import type { Machine } from '../machine.ts';
import { FRAME_BYTES, type HartView, RAM_BASE } from '../view.ts';
import { Program } from './program.ts';

export interface Process {
  /** The address of its `struct proc`. */
  readonly address: number;
  readonly pid: number;
  readonly name: string;
}

/** An instruction, by its link address. The trampoline runs elsewhere than it was linked. */
export interface CodePoint {
  readonly program: Program;
  readonly address: number;
}

const MAX_NAME = 64;

/** The machine being debugged, seen as a kernel, its programs and their processes. */
export class Target {
  readonly kernel: Program;
  readonly memory: GuestMemory;
  private knownPrograms: Program[] | undefined;

  /** `programFiles` holds the ELF file of each user program, by name. */
  constructor(
    readonly machine: Machine,
    readonly inspector: Inspector,
    private readonly programFiles: Readonly<Record<string, Uint8Array>> = {},
  ) {
    this.kernel = new Program(null, inspector.debug);
    this.memory = inspector.memory;
  }

  get userPrograms(): readonly Program[] {
    return (this.knownPrograms ??= Object.entries(this.programFiles).flatMap(
      ([name, bytes]) =>
        unlessDamaged(() => new Program(name, new DebugInfo(parseElf(bytes)))) ?? [],
    ));
  }

  /** The frame of the table that translates the hart's addresses, or `NO_FRAME`. */
  rootOf(hart: HartView): number {
    return hart.privilege === MACHINE ? NO_FRAME : this.memory.rootOf(hart.csr(CSR.satp));
  }

  /** What the kernel says that the hart is running. */
  processOn(hart: HartView): Process | undefined {
    const { processes, layout } = this.inspector;
    const address = processes?.current(hart.id);
    if (!processes || !address) return undefined;
    const field = layout.processes?.name;
    const name = field
      ? this.memory.string(address + field.offsets[0], Math.min(field.type.size, MAX_NAME))
      : '';
    return { address, pid: processes.pidAt(address), name };
  }

  /** Like `processOn`, but undefined for the scheduler, whose stack is a kernel variable. */
  threadOn(hart: HartView): Process | undefined {
    const inScheduler =
      hart.privilege !== USER && this.kernel.elf.symbolAt(Number(hart.register(SP)) - 1);
    return inScheduler ? undefined : this.processOn(hart);
  }

  pidOn(hart: HartView): number {
    const { processes } = this.inspector;
    const address = processes?.current(hart.id);
    return processes && address ? processes.pidAt(address) : 0;
  }

  exists({ address, pid }: Process): boolean {
    return this.inspector.processes?.pidAt(address) === pid;
  }

  rootOfProcess(pid: number): number {
    const process = this.inspector.processes?.read().find((each) => each.pid === pid);
    return process?.root ?? NO_FRAME;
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
    const space = this.memory.through(this.rootOf(hart));
    const bits = space.unsigned(Number(hart.pc), 4) ?? space.unsigned(Number(hart.pc), 2);
    return bits === null ? undefined : decode(Number(bits) | 0);
  }
}
