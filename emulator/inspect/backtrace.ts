import { MACHINE, USER } from '../cpu/architecture.ts';
import { hex } from '../hex.ts';
import type { HartView } from '../view.ts';
import { FP, instructions, isCode, RA, rulesFromCode, SP } from './code-scan.ts';
import { CSR } from './csr-numbers.ts';
import type { FrameRules, RegisterRule } from './dwarf/call-frames.ts';
import { type DebugInfo, type SourceFrame, UNKNOWN_SOURCE } from './dwarf/debug-info.ts';
import { evaluateNumber, type ExpressionContext } from './dwarf/expression.ts';
import type { ElfSymbol } from './elf.ts';
import { type GuestMemory, NO_FRAME } from './guest-memory.ts';
import { unlessDamaged } from './byte-reader.ts';
import { numberOf, readVariable, type Viewpoint } from './values.ts';

/** What a backtrace starts from. A null register is one whose value is not known. */
export interface ThreadState {
  readonly pc: number;
  readonly registers: readonly (bigint | null)[];
  /** The frame of the root page table, or `NO_FRAME` with paging off. */
  readonly root: number;
  /** Where the latest trap came from; used if its handler has not yet saved that anywhere. */
  readonly sepc: number | null;
}

/** A call in progress. Inlined calls share `pc` and `context` with the frame that holds them. */
export interface UnwoundFrame extends Viewpoint {
  /** Where it continues: a return address, unless it is the innermost or was interrupted. */
  readonly pc: number;
  readonly function: string | null;
  readonly source: SourceFrame;
}

export interface StackFrame {
  address: string;
  function: string | null;
  file: string | null;
  line: number | null;
}

const MAX_FRAMES = 256;
const MAX_VECTOR_BYTES = 1024;
/** DWARF numbers the floating-point registers after the integer ones. */
const [F0, REGISTERS] = [32, 64];
const SAVED = [8, 9, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27];
/** `sp`, `gp`, `tp`, `s0` to `s11` and `fs0` to `fs11`: what a call leaves as it was. */
const PRESERVED = new Set([2, 3, 4, ...SAVED, ...SAVED.map((index) => F0 + index)]);

/** A copy of a hart's state, which stays valid for as long as its stack is unchanged. */
export function threadOf(hart: HartView, memory: GuestMemory): ThreadState {
  return {
    pc: Number(hart.pc),
    registers: Array.from({ length: REGISTERS }, (_, index) =>
      index < F0 ? hart.register(index) : hart.floatRegister(index - F0),
    ),
    root: hart.privilege === MACHINE ? NO_FRAME : memory.rootOf(hart.csr(CSR.satp)),
    sepc: hart.privilege === USER ? null : Number(hart.csr(CSR.sepc)),
  };
}

export function stackFrame({ pc, function: name, source }: UnwoundFrame): StackFrame {
  return { address: hex(pc), function: name, file: source.file, line: source.line };
}

/** The calls in progress, innermost first. With damaged debug information, some are missing. */
export function backtrace(
  debug: DebugInfo,
  memory: GuestMemory,
  thread: ThreadState,
  maxFrames = MAX_FRAMES,
): UnwoundFrame[] {
  const { elf } = debug;
  const space = memory.through(thread.root);
  const read = (address: bigint, size: number): bigint | null =>
    space.unsigned(Number(address), size);
  const frames: UnwoundFrame[] = [];
  let { pc, registers, sepc } = thread;
  let returning = false;
  let callee: UnwoundFrame | undefined;

  while (frames.length < maxFrames) {
    // The trampoline runs at an address other than the one that it was linked at.
    const linked = isCode(elf, pc) ? pc : (memory.translate(thread.root, pc) ?? pc);
    // A return address may already belong to the next line, or even the next function.
    const address: number = returning ? linked - 1 : linked;
    const symbol = isCode(elf, address) ? elf.symbolAt(address) : undefined;
    const vector: boolean = symbol !== undefined && isTrapVector(debug, symbol);
    const rules: FrameRules =
      symbol && vector
        ? rulesFromCode(elf, symbol.address, linked)
        : rulesAt(debug, symbol, address, returning);
    const context = contextOf(rules, registers, read);

    for (const source of unlessDamaged(() => debug.framesAt(address)) ?? [UNKNOWN_SOURCE]) {
      const name = source.function?.name || symbol?.name || null;
      frames.push({ pc, address, context, function: name, source });
    }
    if (context.cfa === null || symbol?.name === 'main' || linked !== pc) break;

    const caller = callerRegisters(rules, context, vector);
    const next = vector ? (savedPc(debug, callee) ?? sepc) : caller[rules.returnRegister];
    if (next === null || next === undefined) break;
    if (vector) sepc = null;
    else {
      // A new thread "returns" into its first function, and a user's `ra` leads out of the kernel.
      if (!isCode(elf, Number(next) - 1) || Number(next) === symbol?.address) break;
      const sp = registers[SP] ?? 0n;
      if (returning ? context.cfa <= sp : context.cfa < sp) break;
      caller[RA] = null;
    }
    [pc, registers, returning, callee] = [Number(next), caller, !vector, frames.at(-1)];
    if (returning && elf.symbolAt(pc - 1)?.name === 'uservec') break;
  }
  return frames;
}

/** Assembly that makes room on the stack first and ends in `sret`, as `kernelvec` does. */
function isTrapVector({ elf }: DebugInfo, { address, size }: ElfSymbol): boolean {
  const end = address + (size || MAX_VECTOR_BYTES);
  for (const [at, { name, rd, rs1 }] of instructions(elf, address, end)) {
    if (at === address && !(name === 'addi' && rd === SP && rs1 === SP)) return false;
    if (name === 'sret') return true;
    if (name === 'mret' || (name === 'jalr' && rd === 0)) return false;
  }
  return false;
}

/** A handler that may yield keeps `sepc` in a local: the one that holds an address of code. */
function savedPc(debug: DebugInfo, handler: UnwoundFrame | undefined): number | undefined {
  return unlessDamaged(() =>
    handler?.source
      .variables()
      .filter(({ type }) => type.kind === 'integer')
      .map((variable) => Number(numberOf(readVariable(variable, handler)) ?? -1))
      .find((value) => isCode(debug.elf, value)),
  );
}

function rulesAt(
  debug: DebugInfo,
  symbol: ElfSymbol | undefined,
  address: number,
  returning: boolean,
): FrameRules {
  const described = symbol && unlessDamaged(() => debug.callFrames.rulesAt(address));
  if (described) return described;
  // A jump to nowhere, or a routine in assembly, has made no frame: `ra` still names the caller.
  if (!returning && symbol?.kind !== 'function') return rulesFromCode(debug.elf, 0, 0);
  const start = symbol?.address ?? address;
  const code = Array.from(instructions(debug.elf, start, address), ([, each]) => each);
  const hasFramePointer = code.some(
    ({ name, rd, rs1 }) => name === 'addi' && rd === FP && rs1 === SP,
  );
  if (!hasFramePointer) return rulesFromCode(debug.elf, start, address);

  // The frame pointer is `sp` as it was on entry. GCC's leaf functions keep only `s0` below it.
  const keepsRa = code.some(({ name, rs2 }) => name === 'sd' && rs2 === RA);
  const registers = new Map<number, RegisterRule>();
  for (const register of PRESERVED)
    if (register > FP) registers.set(register, { kind: 'undefined' });
  if (keepsRa) registers.set(RA, { kind: 'offset', offset: -8 });
  registers.set(FP, { kind: 'offset', offset: keepsRa ? -16 : -8 });
  return { cfa: { register: FP, offset: 0 }, registers, returnRegister: RA };
}

function contextOf(
  { cfa }: FrameRules,
  registers: ThreadState['registers'],
  read: ExpressionContext['read'],
): ExpressionContext {
  const context = { register: (index: number) => registers[index] ?? null, read, cfa: null };
  const { expression } = cfa;
  if (expression)
    return { ...context, cfa: unlessDamaged(() => evaluateNumber(expression, context)) ?? null };
  const base = context.register(cfa.register);
  return { ...context, cfa: base === null ? null : base + BigInt(cfa.offset) };
}

/** A trap, unlike a call, leaves every register as it was. */
function callerRegisters(
  rules: FrameRules,
  context: ExpressionContext,
  trapped: boolean,
): (bigint | null)[] {
  const cfa = context.cfa ?? 0n;
  return Array.from({ length: REGISTERS }, (_, index) => {
    if (index === 0) return 0n;
    if (index === SP) return cfa;
    const rule = rules.registers.get(index);
    const kept = trapped || index === RA || PRESERVED.has(index);
    if (!rule) return kept ? context.register(index) : null;
    switch (rule.kind) {
      case 'undefined':
        return null;
      case 'offset':
        return context.read(cfa + BigInt(rule.offset), 8);
      case 'valueOffset':
        return cfa + BigInt(rule.offset);
      case 'register':
        return context.register(rule.register);
      default: {
        const value =
          unlessDamaged(() => evaluateNumber(rule.expression, context, { initial: cfa })) ?? null;
        return value === null || rule.kind === 'valueExpression' ? value : context.read(value, 8);
      }
    }
  });
}
