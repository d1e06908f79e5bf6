/** Follows a wrong value back to where it came from, through registers and memory. */

import { A0, FP, RA, SP } from '../../inspect/code-scan.ts';
import { pageOf } from '../../inspect/guest-memory.ts';
import type { KernelModel } from '../../kernel/model.ts';
import type { Coroutine, Moment, Past, PastStep, PastStore } from '../../kernel/past.ts';
import type { Party } from '../bug-facts.ts';
import { AS_CALLER, partiesAt } from '../parties.ts';

/** How the value got from its origin to the place where it did harm. */
interface Route {
  /** It was shifted or multiplied, as an index is. */
  readonly isScaled: boolean;
  /** The last function that returned it. */
  readonly returnedBy: string | null;
  /** The function that last got it, as a result or from a variable. */
  readonly receiver: string | null;
  /** The last variable that held it, and the store that put it there. */
  readonly variable: string | null;
  readonly store: PastStore | undefined;
}

export type Origin = Route & { readonly value: bigint } & (
    | { readonly kind: 'constant'; readonly step: PastStep }
    /** `variable` is as far as it was followed. */
    | { readonly kind: 'variable' | 'user' }
    | { readonly kind: 'freed' | 'unwritten' | 'smashed'; readonly party: Party }
  );

interface Lead extends Route {
  readonly register: number;
  readonly before: Moment;
  readonly value: bigint;
}

const NO_ROUTE: Route = {
  isScaled: false,
  returnedBy: null,
  receiver: null,
  variable: null,
  store: undefined,
};
const MAX_LEADS = 400;
/** Each may replay seconds of the run. */
const MAX_SEARCHES = 16;
const COMBINING = /^(add|sub|or|and|xor)/;

/** The origins of what a step has in `rs1` (0) and `rs2` (1). Of the operands of a sum, the larger comes first. */
export function* originsOf(
  kernel: KernelModel,
  past: Past,
  step: PastStep,
  operands: readonly (0 | 1)[],
): Coroutine<Origin[]> {
  const tracer = new Tracer(kernel, past);
  tracer.follow(step, operands, NO_ROUTE);
  return yield* tracer.run();
}

/** If a store is the junk with which `kfree` or `kalloc` fills a page, who asked for that. */
export function* junkFrom(
  kernel: KernelModel,
  past: Past,
  store: PastStore | undefined,
): Coroutine<{ kind: 'freed' | 'unwritten'; party: Party } | undefined> {
  if (!store || store.value === 0n || kernel.memory.frameOf(store.address) < kernel.imageFrames)
    return undefined;
  const [party] = yield* partiesAt(kernel, past, store, 'freed', AS_CALLER);
  // The allocator's own link in a free page is no junk.
  if (party.backtrace.at(0)?.function !== 'memset') return undefined;
  const filler = party.backtrace.find(({ function: name }) => name !== 'memset')?.function ?? '';
  if (/^k\w*free/.test(filler)) return { kind: 'freed', party };
  if (!/^k\w*alloc/.test(filler)) return undefined;
  return { kind: 'unwritten', party: { ...party, role: 'allocated' } };
}

class Tracer {
  private readonly leads: Lead[] = [];
  private readonly origins: Origin[] = [];
  private searches = 0;

  constructor(
    private readonly kernel: KernelModel,
    private readonly past: Past,
  ) {}

  follow(step: PastStep, operands: readonly (0 | 1)[], route: Route): void {
    const { rs1, rs2 } = step.instruction;
    const leads = operands
      .map((n) => ({ ...route, register: n ? rs2 : rs1, value: step.operands[n], before: step }))
      .filter(({ register }) => register !== 0 && register !== SP);
    // The last is taken first.
    this.leads.push(...leads.sort((a, b) => Number(a.value - b.value)));
  }

  *run(): Coroutine<Origin[]> {
    for (let count = 0; count < MAX_LEADS; count++) {
      const lead = this.leads.pop();
      if (!lead) break;
      yield* this.takeStep(lead);
    }
    return this.origins;
  }

  private *takeStep({ register, before, value, ...route }: Lead): Coroutine<void> {
    const { elf } = this.kernel;
    let ret: PastStep | undefined;
    const step = yield* this.past.lastStep(before, (each) => {
      const { name, rd, rs1 } = each.instruction;
      if (register === A0 && name === 'jalr' && rd === 0 && rs1 === RA) ret ??= each;
      // A pointer that walks through an array is still the same pointer.
      return rd === register && !(name === 'addi' && rs1 === rd && isInLoop(each, value));
    });
    if (!step) return;
    if (ret && !route.receiver) {
      route.returnedBy = elf.symbolAt(ret.pc)?.name ?? null;
      route.receiver = elf.symbolAt(Number(ret.operands[0]) - 1)?.name ?? null;
    }
    const { meaning, rs1, rs2 } = step.instruction;
    if (meaning.kind === 'load') return yield* this.followLoad(step, value, route);
    if (meaning.kind !== 'alu' || (rs1 === 0 && rs2 === 0))
      return void this.origins.push({ ...route, kind: 'constant', value, step });
    const isScaled = route.isScaled || !COMBINING.test(meaning.operation);
    this.follow(step, [0, 1], { ...route, isScaled });
  }

  private *followLoad(load: PastStep, value: bigint, from: Route): Coroutine<void> {
    const { kernel, past } = this;
    const { address, instruction } = load;
    if (address === null || !('size' in instruction.meaning) || ++this.searches > MAX_SEARCHES)
      return;
    const hart = yield* past.visit(load);
    const process = kernel.processes
      .read()
      .find(({ pid }) => pid === kernel.processes.pidOn(hart.id));
    if (process?.trapframe === pageOf(address))
      return void this.origins.push({ ...from, kind: 'user', value });
    const stack = kernel.memory.translate(kernel.rootOn(hart), Number(hart.register(SP)));
    const isLocal = stack !== null && pageOf(stack) === pageOf(address);
    const variable = kernel.variables.partsAt(address).at(-1)?.path ?? null;

    const store = yield* past.lastStore(address, instruction.meaning.size, load.at);
    const receiver = kernel.elf.symbolAt(load.pc)?.name ?? null;
    const route = isLocal || from.receiver ? from : { ...from, receiver, variable, store };
    const junk = isLocal ? undefined : yield* junkFrom(kernel, past, store);
    if (junk) return void this.origins.push({ ...route, ...junk, value });
    const writer = store && past.stepOf(yield* past.visit(store));
    if (writer && isRestore(load) && writer.instruction.rs1 !== SP) {
      const [party] = yield* partiesAt(kernel, past, writer, 'overwrote', AS_CALLER);
      return void this.origins.push({ ...route, kind: 'smashed', value, party });
    }
    if (!writer || (value === 0n && !isLocal) || writer.instruction.rs2 === 0)
      return void this.origins.push({ ...route, kind: 'variable', value });
    if (!isLocal) this.origins.push({ ...route, kind: 'variable', value });
    this.follow(writer, [1], route);
  }
}

/** Whether the step only moved the value a little, so that earlier steps still explain it. */
function isInLoop({ operands, instruction }: PastStep, value: bigint): boolean {
  return Math.abs(instruction.imm) <= 8 && operands[0] !== value && operands[0] > 8n;
}

/** A function's epilogue loads `ra` and the saved registers through `sp`. */
function isRestore({ instruction: { rd, rs1, name } }: PastStep): boolean {
  return (
    name === 'ld' && rs1 === SP && (rd === RA || rd === FP || rd === 9 || (rd >= 18 && rd <= 27))
  );
}
