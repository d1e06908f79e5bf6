/** Recognises, by their instructions alone, loops that fill or copy memory. */
import type { Condition } from '../cpu/alu.ts';
import type { Step } from './flow.ts';

const MAX_BODY = 16;

/** A sum of registers as they are at the loop's header, each times a factor, plus a constant. */
export interface Sum {
  readonly terms: readonly (readonly [register: number, factor: number])[];
  readonly constant: number;
}

export interface BulkLoop {
  /** Instructions in one iteration. */
  readonly length: number;
  /** The registers that each iteration advances, and by how much. */
  readonly strides: ReadonlyMap<number, number>;
  /** How far both addresses move in an iteration: the size of the access, or minus that. */
  readonly stride: number;
  readonly destination: Sum;
  readonly store: Step;
  readonly source:
    | { readonly kind: 'copy'; readonly address: Sum; readonly load: Step }
    | { readonly kind: 'fill'; readonly value: Sum };
  /** The loop goes on while `left condition right`. */
  readonly condition: Condition;
  readonly left: Sum;
  readonly right: Sum;
  /** The distance between `left` and `right`, and by how much an iteration shrinks it. */
  readonly distance: Sum;
  readonly approach: number;
  /** Results of `addiw`, which is a plain sum only while they are small. */
  readonly words: readonly Sum[];
}

const LOADED = Symbol('the value loaded');
const OPPOSITE: Record<Condition, Condition> = {
  eq: 'ne',
  ne: 'eq',
  lt: 'ge',
  ge: 'lt',
  ltu: 'geu',
  geu: 'ltu',
};

/** What one pass over the body finds. */
interface Iteration {
  readonly values: Map<number, Sum | typeof LOADED>;
  /** Registers read before they were written. */
  readonly inputs: Set<number>;
  readonly words: Sum[];
  load?: { step: Step; address: Sum; size: number };
  store?: { step: Step; address: Sum; size: number; value: Sum | typeof LOADED };
  test?: { condition: Condition; left: Sum; right: Sum };
}

export function recogniseBulkLoop(body: readonly Step[]): BulkLoop | undefined {
  const iteration: Iteration = { values: new Map(), inputs: new Set(), words: [] };
  if (body.length > MAX_BODY || !body.every((step) => trace(step, body, iteration)))
    return undefined;
  const { load, store, test, words } = iteration;
  const strides = stridesOf(iteration);
  if (!store || !test || !strides) return undefined;
  const strideOf = ({ terms }: Sum): number =>
    terms.reduce((sum, [register, factor]) => sum + factor * (strides.get(register) ?? 0), 0);

  const stride = strideOf(store.address);
  if (Math.abs(stride) !== store.size) return undefined;
  let source: BulkLoop['source'];
  if (store.value === LOADED) {
    if (load?.size !== store.size || strideOf(load.address) !== stride) return undefined;
    source = { kind: 'copy', address: load.address, load: load.step };
  } else {
    if (load || strideOf(store.value) !== 0) return undefined;
    source = { kind: 'fill', value: store.value };
  }

  // One side must stand still, and the other move towards it.
  const { condition, left, right } = test;
  const rise = strideOf(left) - strideOf(right);
  const towards =
    condition === 'ne' || (condition.startsWith('lt') ? rise > 0 : condition !== 'eq' && rise < 0);
  if (rise === 0 || !towards || (strideOf(left) !== 0 && strideOf(right) !== 0)) return undefined;
  if (words.some((word) => Math.abs(strideOf(word)) > 2 ** 16) || Math.abs(rise) > 2 ** 16)
    return undefined;
  const distance = rise > 0 ? add(right, left, -1) : add(left, right, -1);
  return {
    ...test,
    length: body.length,
    strides,
    stride,
    destination: store.address,
    store: store.step,
    source,
    distance,
    approach: Math.abs(rise),
    words,
  };
}

/** Follows one instruction, or returns false if a bulk loop cannot contain it. */
function trace(step: Step, body: readonly Step[], iteration: Iteration): boolean {
  const { meaning, rd, rs1, rs2, imm } = step.instruction;
  const first = read(rs1, iteration);
  const second = read(rs2, iteration);
  if (first === LOADED || (step.loop && step !== body[0])) return false;
  const offset = { terms: first.terms, constant: first.constant + imm };
  if (meaning.kind === 'store' && !iteration.store) {
    iteration.store = { step, address: offset, size: meaning.size, value: second };
    return true;
  }
  if (second === LOADED) return false;

  if (meaning.kind === 'load' && !iteration.load && rd !== 0) {
    iteration.load = { step, address: offset, size: meaning.size };
    iteration.values.set(rd, LOADED);
    return true;
  }
  if (meaning.kind === 'branch' && !iteration.test) {
    const [taken, next] = [step.taken?.step, step.next?.step].map(
      (to) => to !== undefined && body.includes(to),
    );
    iteration.test = {
      condition: taken ? meaning.condition : OPPOSITE[meaning.condition],
      left: first,
      right: second,
    };
    return taken !== next;
  }
  if (meaning.kind === 'alu' && ['add', 'sub', 'addw'].includes(meaning.operation) && rd !== 0) {
    const result = meaning.immediate
      ? offset
      : add(first, second, meaning.operation === 'sub' ? -1 : 1);
    if (meaning.operation === 'addw') iteration.words.push(result);
    iteration.values.set(rd, result);
    return true;
  }
  return meaning.kind === 'jal' && rd === 0;
}

function read(register: number, { values, inputs }: Iteration): Sum | typeof LOADED {
  if (register === 0) return { terms: [], constant: 0 };
  if (!values.has(register)) inputs.add(register);
  return values.get(register) ?? { terms: [[register, 1]], constant: 0 };
}

/** Nothing may carry over from one iteration to the next, but a constant stride. */
function stridesOf({ values, inputs }: Iteration): Map<number, number> | undefined {
  const strides = new Map<number, number>();
  for (const register of inputs) {
    const value = values.get(register);
    if (!value) continue;
    if (value === LOADED || value.terms.length !== 1) return undefined;
    if (value.terms[0][0] !== register || value.terms[0][1] !== 1) return undefined;
    strides.set(register, value.constant);
  }
  return strides;
}

function add(a: Sum, b: Sum, sign: number): Sum {
  const factors = new Map(a.terms);
  for (const [register, factor] of b.terms)
    factors.set(register, (factors.get(register) ?? 0) + sign * factor);
  return {
    terms: [...factors].filter(([, factor]) => factor !== 0),
    constant: a.constant + sign * b.constant,
  };
}
