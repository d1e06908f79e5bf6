/** Orders a region's instructions, and finds the loops and joins that WebAssembly's blocks need. */
import type { Instruction } from '../cpu/decode.ts';
import type { Edge, Node } from './discover.ts';
import { Exit } from './dispatcher.ts';

/** The most instructions that one check of the fuel pays for. */
export const FUEL_STRIDE = 32;

export interface Link {
  readonly pc: number;
  /** Undefined if the edge leaves the region. */
  readonly step: Step | undefined;
  readonly exit: number;
  /** Goes back to a loop's header. */
  readonly back: boolean;
}

/** Accesses that share one TLB check: see access-groups.ts. */
export interface AccessGroup {
  /** The access that does the check. It dominates the others. */
  readonly leader: Step;
  /** The range of all members, as offsets from their common root. */
  start: number;
  end: number;
  writes: boolean;
  /** Has one member, and on a watched frame exits only if that access touches a mark. */
  readonly careful: boolean;
}

/** An instruction with all that the passes learn about it. */
export interface Step {
  readonly pc: number;
  readonly instruction: Instruction;
  /** Its position in reverse postorder. */
  readonly index: number;
  next: Link | undefined;
  taken: Link | undefined;
  /** One for each forward edge into it. */
  readonly sources: Step[];
  dominator: Step | undefined;
  /** The joins that it immediately dominates, in order. */
  readonly joins: Step[];
  /** For a loop's header, the loop in order. */
  loop: Step[] | undefined;
  /** The fuel that must be left before it runs, or 0 if an earlier check covers it. */
  fuelCheck: number;
  /** For an access to memory: its check, and where it lies in the checked range. */
  group: AccessGroup | undefined;
  groupOffset: number;
  /** A `jalr` whose guessed target is certain. */
  certain: boolean;
}

/** Returns the steps in reverse postorder. An edge into the middle of a loop becomes an exit. */
export function analyseFlow(entry: Node): Step[] {
  const nodes = postorder(entry).reverse();
  const steps = nodes.map(({ pc, instruction }, index): Step => ({
    pc,
    instruction,
    index,
    next: undefined,
    taken: undefined,
    sources: [],
    dominator: undefined,
    joins: [],
    loop: undefined,
    fuelCheck: 0,
    group: undefined,
    groupOffset: 0,
    certain: false,
  }));
  const stepOf = new Map(nodes.map((node, index) => [node, steps[index]]));
  const latches = new Map<Step, Step[]>();

  const link = (from: Step, { pc, node, exit }: Edge): Link => {
    const step = node && stepOf.get(node);
    if (!step) return { pc, step, exit, back: false };
    const back = step.index <= from.index;
    if (!back) step.sources.push(from);
    else if (commonDominator(from, step) === step)
      latches.set(step, [...(latches.get(step) ?? []), from]);
    else return { pc, step: undefined, exit: Exit.jump, back: false };
    return { pc, step, exit, back };
  };

  // Back edges lead to dominators, so forward edges alone decide dominance, in one pass.
  for (const step of steps) {
    if (step.sources.length > 0) step.dominator = step.sources.reduce(commonDominator);
    if (step.sources.length > 1) step.dominator?.joins.push(step);
    const { next, taken } = nodes[step.index];
    step.next = next && link(step, next);
    step.taken = taken && link(step, taken);
  }
  for (const header of latches.keys()) header.loop = loopBody(header, latches);
  placeFuelChecks(steps);
  return steps;
}

function postorder(entry: Node): Node[] {
  const order: Node[] = [];
  const seen = new Set<Node>();
  const visit = (node: Node | undefined): void => {
    if (!node || seen.has(node)) return;
    seen.add(node);
    visit(node.taken?.node);
    visit(node.next?.node);
    order.push(node);
  };
  visit(entry);
  return order;
}

function commonDominator(first: Step, second: Step): Step {
  let [a, b] = [first, second];
  while (a !== b) {
    if (a.index > b.index) a = a.dominator ?? b;
    else b = b.dominator ?? a;
  }
  return a;
}

function loopBody(header: Step, latches: Map<Step, Step[]>): Step[] {
  const body = new Set([header, ...(latches.get(header) ?? [])]);
  for (const step of body) {
    if (step === header) continue;
    for (const source of step.sources) body.add(source);
    for (const latch of latches.get(step) ?? []) body.add(latch);
  }
  return [...body].sort((a, b) => a.index - b.index);
}

/** Every instruction is paid for by an earlier check, so compiled code never overshoots. */
function placeFuelChecks(steps: readonly Step[]): void {
  const longest = new Array<number>(steps.length).fill(0);
  const beyond = (link: Link | undefined): number =>
    link?.step && !link.step.loop ? longest[link.step.index] : 0;
  for (const step of steps.toReversed())
    longest[step.index] = 1 + Math.max(beyond(step.next), beyond(step.taken));

  const left = new Array<number>(steps.length).fill(0);
  for (const step of steps) {
    let paid = step.loop || step.index === 0 ? 0 : FUEL_STRIDE;
    for (const source of step.sources) paid = Math.min(paid, left[source.index]);
    if (paid === 0) paid = step.fuelCheck = Math.min(FUEL_STRIDE, longest[step.index]);
    left[step.index] = paid - 1;
  }
}
