/**
 * Lets accesses at known distances from each other share one TLB lookup. A stack frame, or
 * the fields of a structure, then cost one check in all.
 *
 * This is safe because the TLB never changes while compiled code runs, and because a failed check
 * only hands its first access to the interpreter: checking too much can cost time, but never
 * raises a fault.
 */
import { FRAME_BYTES } from '../view.ts';
import type { AccessGroup, Step } from './flow.ts';

/** The wider a range, the likelier it is to straddle two pages and fail its check. */
const MAX_SPAN = 384;
/** The root of constants. */
const CONSTANT = 0;

/** A register holds some unknown value, its root, plus a known offset. */
interface Value {
  readonly root: number;
  readonly offset: number;
}

interface Facts {
  readonly values: Value[];
  /** By root; for constants, by page. */
  readonly groups: Map<number, AccessGroup>;
}

/** Sets `group`, `groupOffset` and `certain`. `isCareful` names the checks that kept failing. */
export function groupAccesses(
  steps: readonly Step[],
  inBulkLoop: ReadonlySet<Step>,
  isCareful: (pc: number) => boolean,
): void {
  let roots = CONSTANT;
  const unknown = (): Value => ({ root: ++roots, offset: 0 });
  const after: Facts[] = [];

  for (const step of steps) {
    const known = factsBefore(step, after, unknown);
    const { meaning, rd, rs1, imm } = step.instruction;
    const base = known.values[rs1];
    if ('size' in meaning) {
      const alone = inBulkLoop.has(step) || (meaning.kind !== 'load' && meaning.kind !== 'store');
      joinGroup(step, meaning.size, base, alone ? new Map() : known.groups, isCareful(step.pc));
    }
    if (meaning.kind === 'jalr')
      step.certain = base.root === CONSTANT && base.offset + imm === step.next?.pc;
    if (rd !== 0) known.values[rd] = resultOf(step, known.values) ?? unknown();
    after.push(known);
  }
}

function factsBefore(step: Step, after: readonly Facts[], unknown: () => Value): Facts {
  if (step.sources.length === 0) {
    const values = Array.from({ length: 32 }, (_, index) =>
      index === 0 ? { root: CONSTANT, offset: 0 } : unknown(),
    );
    return { values, groups: new Map() };
  }
  const first = after[step.sources[0].index];
  const known = step.sources[0].taken
    ? { values: [...first.values], groups: new Map(first.groups) }
    : first;
  for (const source of step.sources.slice(1)) {
    const other = after[source.index];
    known.values.forEach(({ root, offset }, index) => {
      if (root !== other.values[index].root || offset !== other.values[index].offset)
        known.values[index] = unknown();
    });
    for (const [key, group] of known.groups)
      if (other.groups.get(key) !== group) known.groups.delete(key);
  }
  for (const { instruction } of step.loop ?? [])
    if (instruction.rd !== 0) known.values[instruction.rd] = unknown();
  return known;
}

function resultOf({ pc, instruction }: Step, values: readonly Value[]): Value | undefined {
  const { meaning, rs1, rs2, imm, length } = instruction;
  switch (meaning.kind) {
    case 'lui':
      return { root: CONSTANT, offset: imm };
    case 'auipc':
      return { root: CONSTANT, offset: pc + imm };
    case 'jal':
    case 'jalr':
      return { root: CONSTANT, offset: pc + length };
    case 'alu':
      if (meaning.operation !== 'add') return undefined;
      if (meaning.immediate) return { root: values[rs1].root, offset: values[rs1].offset + imm };
      return rs1 === 0 ? values[rs2] : undefined;
    default:
      return undefined;
  }
}

function joinGroup(
  step: Step,
  size: number,
  base: Value,
  groups: Map<number, AccessGroup>,
  careful: boolean,
): void {
  const { kind } = step.instruction.meaning;
  const start = (step.groupOffset = base.offset + step.instruction.imm);
  const end = start + size;
  const writes = kind !== 'load' && kind !== 'lr';
  // Adding 0.5 stops a page number from equalling a root, which is a whole number.
  const key = base.root === CONSTANT ? Math.floor(start / FRAME_BYTES) + 0.5 : base.root;
  const group = groups.get(key);
  const span = group ? Math.max(end, group.end) - Math.min(start, group.start) : Infinity;
  const fits = span <= (base.root === CONSTANT ? FRAME_BYTES : MAX_SPAN);
  if (group && fits && !group.careful) {
    group.start = Math.min(start, group.start);
    group.end = Math.max(end, group.end);
    group.writes ||= writes;
    step.group = group;
    return;
  }
  step.group = {
    leader: step,
    start,
    end,
    writes,
    careful: careful || (fits && group?.careful === true),
  };
  groups.set(key, step.group);
}
