/** Replays a part of a run one instruction at a time, and follows each value from the code that made it. */
import { MACHINE, USER } from '../../../../emulator/cpu/architecture.ts';
import { decode, type Instruction } from '../../../../emulator/cpu/decode.ts';
import type { Recipe } from '../../../../emulator/debug/recipe.ts';
import type { StackFrame } from '../../../../emulator/inspect/backtrace.ts';
import { SP } from '../../../../emulator/inspect/code-scan.ts';
import type { ElfFile } from '../../../../emulator/inspect/elf.ts';
import { isOwnCode } from '../../../../emulator/kernel/blame.ts';
import { KernelModel } from '../../../../emulator/kernel/model.ts';
import type { Machine } from '../../../../emulator/machine.ts';
import type { HartView } from '../../../../emulator/view.ts';
import { replayer } from './trace.ts';

/** Memory that was read, and had been written before the trace began. */
export interface Cell {
  readonly address: number;
  readonly size: number;
}

/** Where a value comes from. The numbers are addresses of instructions. */
export interface Origin {
  /** The last to compute it. Moving it, masking it or shifting it does not count. */
  readonly computed: number;
  readonly cells: readonly Cell[];
  /** The last to multiply or divide it by a power of two. */
  readonly scaled?: number;
  /** The last in the student's own code to store it. */
  readonly stored?: number;
  /** The branch before its first move, which is the test that picked it out of a loop. */
  readonly picked?: number;
}

export interface TracedStep {
  readonly hart: number;
  readonly pc: number;
  readonly instruction: Instruction;
  /** The physical address that it loads or stores, or else 0. */
  readonly address: number;
}

/** Enough to walk a free list of 256 MB. */
const MAX_STEPS = 600_000;
const MAX_CELLS = 8;
/** A longer shift only widens or narrows a number. */
const MAX_SCALE = 31;
const RESHAPES = /^(s[lr][la]iw?|andi)$/;
/** Code that every xv6 has, and that only hands values on. */
const CARRIES =
  /^(arg(raw|int|addr)|copy(in|out)|either_copy\w+|syscall|serve_system_call|sys_uptime|usertrap(ret)?|prepare_return|user(vec|ret)|kernelvec)$/;

/** Whether a line could be what made a value wrong. */
export function isAuthor(frame: StackFrame): boolean {
  return isOwnCode(frame) && !CARRIES.test(frame.function ?? '');
}

function isMove({ name, rs1, rs2, imm }: Instruction): boolean {
  return name === 'add' ? rs1 === 0 || rs2 === 0 : /^addiw?$/.test(name) && imm === 0;
}

export class ValueTrace {
  /** As of the last instruction replayed. */
  readonly model: KernelModel;
  /** In the kernel, on every hart. */
  readonly steps: TracedStep[] = [];
  /** Whether the student's own code stored to one of the kernel's variables. */
  changesVariable = false;
  private readonly registers: (Origin | undefined)[][];
  private readonly bytes = new Map<number, Origin>();
  private readonly lastBranches: number[] = [];

  /** `machine` is at its start. Of a long span, only the end is traced. */
  constructor(machine: Machine, elf: ElfFile, { stimuli }: Recipe, from: number, to: number) {
    this.model = new KernelModel(machine, elf);
    this.registers = machine.harts.map(() => []);
    const advanceTo = replayer(machine, stimuli);
    const first = Math.max(0, from, to - MAX_STEPS);
    advanceTo(first);
    let isTrapped: boolean;
    machine.onTrap(() => (isTrapped = true));
    for (let count = first + 1; count <= to; count++) {
      const apply = machine.currentHart && this.prepare(machine.currentHart);
      isTrapped = false;
      advanceTo(count);
      if (!isTrapped) apply?.();
    }
  }

  inRegister(hart: number, index: number): Origin | undefined {
    return this.registers[hart][index];
  }

  /** `address` is physical. */
  inMemory(address: number): Origin | undefined {
    return this.bytes.get(address);
  }

  /** The calls at an instruction: inlined ones, then the real one. */
  framesAt(pc: number | undefined): StackFrame[] {
    return pc === undefined ? [] : this.model.blame.framesAt(pc, false);
  }

  /** The line of the first of these instructions that is in the student's own code. */
  authorOf(...instructions: (number | undefined)[]): StackFrame | undefined {
    return instructions.flatMap((pc) => this.framesAt(pc)).find(isAuthor);
  }

  /** The line that last called one of the functions that write to a program's memory. */
  get copier(): StackFrame | undefined {
    const copyout = this.model.elf.symbol('copyout')?.address;
    const index = this.steps.findLastIndex(({ pc }) => pc === copyout);
    const before = this.steps.slice(0, Math.max(0, index));
    const isCaller = ({ hart, pc }: TracedStep): boolean =>
      hart === this.steps[index].hart && this.authorOf(pc) !== undefined;
    return this.authorOf(before.findLast(isCaller)?.pc);
  }

  /** Reads what an instruction depends on. What it gives notes the effect, if no trap comes instead. */
  private prepare(hart: HartView): (() => void) | undefined {
    const { memory } = this.model;
    if (hart.privilege === USER || hart.privilege === MACHINE) return undefined;
    const physical = (address: number): number =>
      memory.contains(address)
        ? address
        : (memory.translate(this.model.rootOn(hart), address) ?? 0);
    const pc = physical(Number(hart.pc));
    if (!memory.contains(pc, 4)) return undefined;
    const instruction = decode(memory.unsigned(pc, 4) | 0);
    const { meaning, rs1, imm } = instruction;
    const address = 'size' in meaning ? physical(Number(hart.register(rs1)) + imm) : 0;
    return () => this.note({ hart: hart.id, pc, instruction, address });
  }

  private note(step: TracedStep): void {
    const { hart, pc, instruction, address } = step;
    const { meaning, rd, rs1, rs2 } = instruction;
    const registers = this.registers[hart];
    this.steps.push(step);
    if (meaning.kind === 'branch') this.lastBranches[hart] = pc;
    if (!('size' in meaning)) {
      if (rd !== 0) registers[rd] = this.resultOf(step);
      return;
    }
    const { kind, size } = meaning;
    const old = this.bytes.get(address) ?? { computed: pc, cells: [{ address, size }] };
    if (kind !== 'load' && kind !== 'lr') {
      let origin = registers[rs2] ?? { computed: pc, cells: [] };
      if (rs1 !== SP && this.authorOf(pc)) {
        origin = { ...origin, stored: pc };
        this.changesVariable ||= address !== 0 && this.model.variables.isGlobal(address);
      }
      for (let byte = 0; byte < size; byte++) this.bytes.set(address + byte, origin);
    }
    if (rd !== 0) registers[rd] = old;
  }

  private resultOf({ hart, pc, instruction }: TracedStep): Origin {
    const { name, meaning, rs1, rs2, imm } = instruction;
    const operands = meaning.kind === 'csr' ? [] : [rs1, rs2];
    const sources = operands.flatMap((index) => this.registers[hart][index] ?? []);
    const source = sources.at(0);
    if (source && isMove(instruction))
      return { ...source, picked: source.picked ?? this.lastBranches[hart] };
    if (source && RESHAPES.test(name))
      return name !== 'andi' && imm <= MAX_SCALE ? { ...source, scaled: pc } : source;
    const cells = [...new Set(sources.flatMap((each) => each.cells))].slice(-MAX_CELLS);
    return { computed: pc, cells };
  }
}
