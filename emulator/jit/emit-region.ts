/**
 * Writes a region as structured WebAssembly. Each instruction is nested in its dominator: a join
 * follows the end of a block that its sources break out of, and a header opens a loop.
 */
import { groupAccesses } from './access-groups.ts';
import { recogniseBulkLoop, type BulkLoop } from './bulk-loop.ts';
import { COMPARISONS, emitAlu } from './emit-alu.ts';
import { emitBulkPrelude } from './emit-bulk.ts';
import { emitCsr } from './emit-csr.ts';
import {
  emitAtomic,
  emitLoad,
  emitLoadReserved,
  emitStore,
  emitStoreConditional,
} from './emit-memory.ts';
import type { Link, Step } from './flow.ts';
import { RegionWriter, type Path } from './region-writer.ts';
import { Control, I64, type Assembler } from './wasm.ts';

/** A longer loop uses more registers than the host has, and gains nothing by keeping them. */
const MAX_CACHING_LOOP = 80;

export function emitRegion(
  steps: readonly Step[],
  marksStart: number,
  isCareful: (pc: number) => boolean,
  isReported: (step: Step) => boolean,
): Assembler {
  const bulkLoops = new Map(steps.map((step) => [step, step.loop && recogniseBulkLoop(step.loop)]));
  const inBulkLoop = new Set(steps.flatMap((step) => (bulkLoops.get(step) && step.loop) ?? []));
  groupAccesses(steps, inBulkLoop, isCareful);
  const writer = new RegionWriter(steps[0].pc, marksStart, isReported);
  new RegionEmitter(writer, bulkLoops).emitFrom(steps[0]);
  return writer.finish();
}

class RegionEmitter {
  /** For each join, what all the paths to it so far have in common. */
  private readonly arrivals = new Map<Step, Path>();
  /** For each open loop, the registers that are cached at its header. It also labels the loop. */
  private readonly headers = new Map<Step, { cached: number }>();

  constructor(
    private readonly writer: RegionWriter,
    private readonly bulkLoops: ReadonlyMap<Step, BulkLoop | undefined>,
  ) {}

  /** Writes a step and all that it dominates. Control never runs off the end. */
  emitFrom(step: Step): void {
    const { writer } = this;
    const { code } = writer;
    if (step.loop) this.openLoop(step, step.loop);
    for (const join of step.joins.toReversed()) code.block(join);
    if (step.fuelCheck > 0) writer.checkFuel(step.pc, step.fuelCheck);
    this.emitInstruction(step);
    if (step.next) this.follow(step.next);
    for (const join of step.joins) {
      code.end();
      writer.path = this.arrivals.get(join) ?? writer.path;
      this.emitFrom(join);
    }
    if (step.loop) code.end().op(Control.unreachable);
  }

  private openLoop(step: Step, body: readonly Step[]): void {
    const { writer } = this;
    const bulk = this.bulkLoops.get(step);
    const header = { cached: bulk || body.length > MAX_CACHING_LOOP ? 0 : inputsOf(body) };
    this.headers.set(step, header);
    writer.countInstructions();
    writer.cache(header.cached);
    writer.path.cached = header.cached;
    writer.code.loop(header);
    if (bulk) emitBulkPrelude(writer, step.pc, bulk);
  }

  private follow({ pc, step, exit, back }: Link): void {
    const { writer } = this;
    if (!step) return writer.exit(pc, exit);
    if (!back && step.sources.length === 1) return this.emitFrom(step);
    writer.countInstructions();
    const header = back ? this.headers.get(step) : undefined;
    if (header) {
      writer.cache(header.cached);
    } else {
      const { cached, flagged } = this.arrivals.get(step) ?? writer.path;
      this.arrivals.set(step, {
        cached: cached & writer.path.cached,
        uncounted: 0,
        flagged: flagged.filter((group) => writer.path.flagged.includes(group)),
      });
    }
    writer.code.br(header ?? step);
  }

  /** Emits the instruction, and every edge out of it but `next`. */
  private emitInstruction(step: Step): void {
    const { writer } = this;
    const { code } = writer;
    const { meaning, rd, rs1, rs2, imm } = step.instruction;
    if (meaning.kind === 'jalr' && !step.certain)
      writer.read(rs1).i64(imm).op(I64.add).i64(-2).op(I64.and).set(writer.wide('target'));
    if (this.emitEffect(step)) writer.write(rd, !isOverwrittenUnseen(step, writer));
    writer.path.uncounted++;

    if (meaning.kind === 'jalr' && !step.certain) {
      if (step.next) code.get(writer.wide('target')).i64(step.next.pc).op(I64.ne).if();
      writer.jumpTo(writer.wide('target'));
      if (step.next) code.end();
    } else if (meaning.kind === 'branch' && step.taken) {
      writer.read(rs1);
      writer.read(rs2).op(COMPARISONS[meaning.condition]).if();
      const untaken = { ...writer.path };
      this.follow(step.taken);
      writer.path = untaken;
      code.end();
    }
  }

  /** Returns whether it pushed a value for `rd`. */
  private emitEffect(step: Step): boolean {
    const { writer } = this;
    const { pc, instruction } = step;
    const { meaning } = instruction;
    switch (meaning.kind) {
      case 'alu':
        emitAlu(writer, instruction, meaning.operation, meaning.immediate);
        return true;
      case 'lui':
      case 'auipc':
        writer.code.i64(instruction.imm + (meaning.kind === 'lui' ? 0 : pc));
        return true;
      case 'jal':
      case 'jalr':
        writer.code.i64(pc + instruction.length);
        return true;
      case 'load':
        emitLoad(writer, step, meaning.size, meaning.signed);
        return true;
      case 'store':
        emitStore(writer, step, meaning.size);
        return false;
      case 'lr':
        emitLoadReserved(writer, step, meaning.size);
        return true;
      case 'sc':
        emitStoreConditional(writer, step, meaning.size);
        return true;
      case 'amo':
        emitAtomic(writer, step, meaning.operation, meaning.size);
        return true;
      case 'csr':
        emitCsr(writer, step, meaning.operation, meaning.immediate);
        return true;
      case 'branch':
      case 'fence':
      case 'sfence':
        return false;
      default:
        throw new Error(`The translator cannot compile ${instruction.name}.`);
    }
  }
}

/** The registers that a loop reads before it writes them, as a mask. */
function inputsOf(body: readonly Step[]): number {
  let [inputs, written] = [0, 0];
  for (const { instruction } of body) {
    inputs |= ((1 << instruction.rs1) | (1 << instruction.rs2)) & ~written;
    written |= 1 << instruction.rd;
  }
  return inputs;
}

/** Whether a step's result is replaced before anything could look for it in memory. */
function isOverwrittenUnseen(step: Step, writer: RegionWriter): boolean {
  for (let at = step; ;) {
    const next = at.next?.step;
    const mayLeave =
      at.taken !== undefined || (at.instruction.meaning.kind === 'jalr' && !at.certain);
    if (mayLeave || !next || next.loop || next.sources.length > 1) return false;
    if (
      next.fuelCheck > 0 ||
      next.group?.leader === next ||
      writer.isReported(next) ||
      next.instruction.meaning.kind === 'csr'
    )
      return false;
    if (next.instruction.rd === step.instruction.rd) return true;
    at = next;
  }
}
