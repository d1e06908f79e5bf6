import { USER } from '../cpu/architecture.ts';
import { backtrace, type UnwoundFrame, threadOf, type ThreadState } from '../inspect/backtrace.ts';
import { instructions } from '../inspect/code-scan.ts';
import { CSR } from '../inspect/csr-numbers.ts';
import { REGISTER_NAMES } from '../cpu/disassemble.ts';
import { type SourcePosition, UNKNOWN_SOURCE } from '../inspect/dwarf/debug-info.ts';
import { NO_FRAME } from '../inspect/guest-memory.ts';
import { unlessDamaged } from '../inspect/byte-reader.ts';
import type { HartView } from '../view.ts';
import type { Program } from './program.ts';
import type { Target } from './target.ts';

/** An active call, in the kernel or in a user program. */
export interface Call extends UnwoundFrame {
  /** Undefined for a user program whose ELF file is not known. */
  readonly program: Program | undefined;
  /** The page table through which its addresses are read. */
  readonly root: number;
}

/** Where a process's kernel stack begins. */
const KERNEL_ENTRIES = new Set(['usertrap', 'forkret']);

/** A hart's calls, innermost first, followed by those of the user program that trapped. */
export function stackOf(target: Target, hart: HartView, line?: SourcePosition): Call[] {
  const own = callsOf(target, threadOf(hart, target.memory), isInProgram(target, hart), line);
  const outermost = own[own.length - 1];
  if (outermost.program !== target.kernel || !KERNEL_ENTRIES.has(outermost.function ?? ''))
    return own;
  const user = unlessDamaged(() => savedUserThread(target, hart, outermost));
  return user ? [...own, ...callsOf(target, user, true)] : own;
}

/** The first of `stackOf`, without the cost of finding its callers. */
export function innermostCall(target: Target, hart: HartView, line?: SourcePosition): Call {
  return callsOf(target, threadOf(hart, target.memory), isInProgram(target, hart), line, 1)[0];
}

function isInProgram(target: Target, hart: HartView): boolean {
  return hart.privilege === USER && target.rootOf(hart) !== NO_FRAME;
}

function callsOf(
  target: Target,
  thread: ThreadState,
  inProgram: boolean,
  line?: SourcePosition,
  maxFrames?: number,
): Call[] {
  const { root, pc, registers } = thread;
  const program = inProgram ? target.programIn(root) : target.kernel;
  if (!program) {
    const space = target.memory.through(root);
    const context = {
      register: (index: number) => registers[index] ?? null,
      read: (address: bigint, size: number) => space.unsigned(Number(address), size),
      cfa: null,
    };
    return [{ pc, address: pc, context, function: null, source: UNKNOWN_SOURCE, program, root }];
  }
  const frames = backtrace(program.debug, target.memory, thread, maxFrames);
  const position = program.shownAt(frames[0].address, line);
  const [top, ...callers] = frames.slice(Math.min(position.hidden, frames.length - 1));
  const shown = { ...top, source: { ...top.source, file: position.file, line: position.line } };
  return [shown, ...callers].map((frame) => ({ ...frame, program, root }));
}

/** The registers that the trampoline left in the process's trapframe. */
function savedUserThread(
  target: Target,
  hart: HartView,
  entry: UnwoundFrame,
): ThreadState | undefined {
  const { memory, state, kernel } = target;
  const process = state.processes.withPid(target.pidOn(hart));
  const type = kernel.debug.type('struct trapframe');
  if (!process?.trapframe || type?.kind !== 'struct') return undefined;
  const { trapframe, root } = process;
  const members = type.members();
  const saved = (wanted: string): bigint | null => {
    const member = members.find(({ name }) => name === wanted);
    return member ? memory.through(NO_FRAME).unsigned(trapframe + member.offset, 8) : null;
  };
  const pc = hasSavedPc(kernel, entry) ? saved('epc') : hart.csr(CSR.sepc);
  if (pc === null || root === NO_FRAME) return undefined;
  const registers = REGISTER_NAMES.map((name, index) => (index === 0 ? 0n : saved(name)));
  return { pc: Number(pc), registers, root, sepc: null };
}

/** It is `usertrap` itself that copies `sepc` to the trapframe, a few lines in. */
function hasSavedPc({ elf }: Program, { function: name, address }: UnwoundFrame): boolean {
  const symbol = elf.symbolAt(address);
  if (name !== 'usertrap' || !symbol) return true;
  let holder: number | undefined;
  for (const [, { name, meaning, imm, rd, rs2 }] of instructions(elf, symbol.address, address)) {
    if (meaning.kind === 'csr' && imm === CSR.sepc) holder = rd;
    else if (name === 'sd' && rs2 === holder) return true;
  }
  return false;
}
