/** Finds the instructions of a region: what is reached from its entry, small callees included. */
import { SUPERVISOR, USER } from '../cpu/architecture.ts';
import { findCsr, csrNumberAllows, SATP, SSTATUS } from '../cpu/csrs.ts';
import type { Instruction } from '../cpu/decode.ts';
import { Slot } from '../cpu/slots.ts';
import type { Privilege } from '../view.ts';
import { Exit } from './dispatcher.ts';

/** Room for a loop around `acquire` and `release`. Compile time grows faster than size. */
const MAX_NODES = 500;
const MAX_CALLEE_NODES = 160;
const RA = 1;

/** An edge without a node leaves the region, for the reason in `exit`. */
export interface Edge {
  readonly pc: number;
  node: Node | undefined;
  exit: number;
}

/** An instruction in one calling context: a callee is copied for each of its call sites. */
export interface Node {
  readonly pc: number;
  readonly instruction: Instruction;
  /** For `jalr` this is a guess, to be checked, and there may be none. */
  next: Edge | undefined;
  /** Where a branch goes when taken. */
  taken: Edge | undefined;
}

export interface CodeSource {
  readonly privilege: Privilege;
  /** Returns undefined where compiled code must not go. */
  fetch(pc: number): Instruction | undefined;
  hasRun(pc: number, instruction: Instruction): boolean;
}

/** The body of the region, or of one inlined call. */
interface Context {
  readonly callers: readonly number[];
  readonly limit: number;
  /** Shared by all of a callee's returns. */
  readonly onReturn: Edge | undefined;
}

export function isCompilable({ meaning, imm, rs1 }: Instruction, privilege: Privilege): boolean {
  switch (meaning.kind) {
    case 'ecall':
    case 'ebreak':
    case 'sret':
    case 'mret':
    case 'wfi':
    case 'illegal':
    case 'bits':
    case 'float':
    case 'floatLoad':
    case 'floatStore':
      return false;
    // Nothing is run compiled while `mstatus.TVM` is set, so `sfence.vma` and `satp` cannot trap.
    case 'sfence':
      return privilege !== USER;
    case 'csr': {
      const writes = meaning.operation === 'write' || rs1 !== 0;
      if (!csrNumberAllows(imm, privilege, writes)) return false;
      if (imm === SSTATUS) return privilege === SUPERVISOR;
      if (imm === SATP) return !writes;
      const csr = findCsr(imm);
      if (!csr?.plain || csr.external) return false;
      return csr.plain.slot !== Slot.mie && csr.plain.slot !== Slot.mideleg;
    }
    default:
      return true;
  }
}

/** Returns the entry node, unless not even the first instruction can be compiled. */
export function discover(entry: number, source: CodeSource): Node | undefined {
  const start = edgeTo(entry);
  new Explorer(entry, source).explore(start, {
    callers: [],
    limit: MAX_NODES,
    onReturn: undefined,
  });
  return start.node;
}

function edgeTo(pc: number): Edge {
  return { pc, node: undefined, exit: Exit.jump };
}

class Explorer {
  private count = 0;
  private readonly refused = new Set<number>();

  constructor(
    private readonly entry: number,
    private readonly source: CodeSource,
  ) {}

  /** Returns false for a callee that cannot be inlined whole. */
  explore(start: Edge, context: Context): boolean {
    const nodes = new Map<number, Node>();
    const queue = [start];
    for (const edge of queue) {
      edge.node = nodes.get(edge.pc);
      if (edge.node) continue;
      const instruction = this.admit(edge);
      if (!instruction) continue;
      if (this.count >= context.limit) {
        if (context.onReturn) return false;
        continue;
      }
      this.count++;
      const node: Node = { pc: edge.pc, instruction, next: undefined, taken: undefined };
      nodes.set(edge.pc, (edge.node = node));
      if (!this.follow(node, nodes.get(edge.pc - 4), context, queue) && context.onReturn)
        return false;
    }
    return true;
  }

  /** Paths that have never run, such as those to `panic`, stay out. */
  private admit(edge: Edge): Instruction | undefined {
    const instruction = this.source.fetch(edge.pc);
    if (!instruction) return undefined;
    if (!isCompilable(instruction, this.source.privilege)) edge.exit = Exit.interpret;
    else if (edge.pc === this.entry || this.source.hasRun(edge.pc, instruction)) return instruction;
    return undefined;
  }

  /** Adds the node's edges. False means that it leaves by a call or a computed jump. */
  private follow(node: Node, before: Node | undefined, context: Context, queue: Edge[]): boolean {
    const { pc, instruction } = node;
    const { kind } = instruction.meaning;
    if (kind !== 'jal' && kind !== 'jalr') {
      queue.push((node.next = edgeTo(pc + instruction.length)));
      if (kind === 'branch') queue.push((node.taken = edgeTo(pc + instruction.imm)));
      return true;
    }
    const target = targetOf(node, before);
    if (target === undefined) {
      if (instruction.rd === 0 && instruction.rs1 === RA) node.next = context.onReturn;
      return node.next !== undefined;
    }
    node.next = edgeTo(target);
    if (instruction.rd === RA)
      return this.inline(node.next, edgeTo(pc + instruction.length), context, queue);
    queue.push(node.next);
    return true;
  }

  private inline(call: Edge, onReturn: Edge, { callers, limit }: Context, queue: Edge[]): boolean {
    if (this.refused.has(call.pc) || callers.includes(call.pc)) return false;
    const before = this.count;
    const callee = {
      callers: [...callers, call.pc],
      limit: Math.min(limit, before + MAX_CALLEE_NODES),
      onReturn,
    };
    if (this.explore(call, callee)) {
      // A callee that has never run has no node, and so nothing that returns.
      if (call.node) queue.push(onReturn);
      return true;
    }
    this.count = before;
    this.refused.add(call.pc);
    call.node = undefined;
    return false;
  }
}

/** Where a `jal`, or a `jalr` that follows its `auipc`, goes. */
function targetOf({ pc, instruction }: Node, before: Node | undefined): number | undefined {
  if (instruction.meaning.kind === 'jal') return pc + instruction.imm;
  if (before?.instruction.meaning.kind !== 'auipc' || before.instruction.rd !== instruction.rs1)
    return undefined;
  return before.pc + before.instruction.imm + (instruction.imm & ~1);
}
