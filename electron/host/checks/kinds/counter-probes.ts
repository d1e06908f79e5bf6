/**
 * Finds counters by what the kernel does to them, wherever it keeps them, and tries whether `kfree`
 * obeys them. The check library has the guest's side of each probe.
 */
import { USER } from '../../../../emulator/cpu/architecture.ts';
import { SP } from '../../../../emulator/inspect/code-scan.ts';
import { addressOf } from '../../../../emulator/inspect/guest-memory.ts';
import { mappedFrame } from '../../../../emulator/inspect/page-tables.ts';
import type { Blame } from '../../../../emulator/kernel/blame.ts';
import { KernelModel } from '../../../../emulator/kernel/model.ts';
import { recordStore, type StoreRecord } from '../../../../emulator/kernel/store-record.ts';
import { blameCaller } from '../../../../emulator/rules/evidence.ts';
import { FRAME_BYTES, type HartView, RAM_BASE, type Store } from '../../../../emulator/view.ts';
import type { Controls, Run, Script } from '../harness/run.ts';
import type { TestKernel } from '../test-kernel.ts';

/** A counter may be a few bits of a word. */
interface Counter {
  readonly address: number;
  readonly size: number;
  /** What adds one to it. */
  readonly unit: bigint;
}

/** One instruction, and the counters that it changed, in order. */
interface Site {
  readonly store: StoreRecord;
  readonly isGuarded: boolean;
  readonly counters: Map<string, Counter>;
}

/** Gives the `unit` of a store that looks like the change wanted. */
type Change = (before: bigint, after: bigint) => bigint | undefined;

const BOOT_SLICE = 1_000_000;
/** Enough for a kernel to set every counter under a lock, and then begin to free. */
const MAX_BOOT_STEPS = 12_000_000;
/** More than one instruction changes by chance, as it does the word of a lock. */
const MIN_COUNTERS = 16;

const ifPowerOfTwo = (step: bigint): bigint | undefined =>
  step > 0n && (step & (step - 1n)) === 0n ? step : undefined;
const RISE: Change = (before, after) => (before > 0n ? ifPowerOfTwo(after - before) : undefined);
const FALL: Change = (before, after) => RISE(after, before);
const START: Change = (before, after) => (after === 1n ? 1n : ifPowerOfTwo(after - before));

function valueAt({ memory }: KernelModel, { address, size }: Omit<Counter, 'unit'>): bigint {
  const bytes = memory.ram.subarray(address - RAM_BASE, address - RAM_BASE + size);
  return bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
}

/** Watches every store of the kernel. The result stops that, and gives the sites that it saw. */
function watchSites(
  { machine, model }: Pick<Controls, 'machine' | 'model'>,
  change: Change,
): () => Site[] {
  const sites = new Map<number, Site>();
  const onStore = (hart: HartView, { address, size, value, atomic }: Store): void => {
    if (hart.privilege === USER) return;
    const unit = change(valueAt(model, { address, size }), BigInt.asUintN(8 * size, value));
    if (unit === undefined) return;
    const stack = model.kernelFrameOf(Number(hart.register(SP)));
    if (model.memory.frameOf(address) === stack) return;
    let site = sites.get(Number(hart.pc));
    if (!site) {
      const store = recordStore(model, hart, null);
      const isGuarded = atomic || model.locks.mayGuard(store, model.processes.pidOn(hart.id));
      sites.set(Number(hart.pc), (site = { store, isGuarded, counters: new Map() }));
    }
    site.counters.set(`${address} ${unit}`, { address, size, unit });
  };
  const unhook = machine.onStore(RAM_BASE, machine.ram.length, onStore);
  return () => {
    unhook();
    const isLocking = ({ store }: Site): boolean =>
      /^(acquire|release|(push|pop)_off|mem\w+)$/.test(
        model.elf.symbolAt(store.stack[0])?.name ?? '',
      );
    return [...sites.values()].filter((site) => !isLocking(site));
  };
}

/** For a boot that frees no frame: the code in `kfree` that takes counters from 1 to 0 all the same. */
export function findLastDecrement(kernel: TestKernel, atLeast = MIN_COUNTERS): Blame | undefined {
  const machine = kernel.locator.newMachine(kernel.boot);
  const model = new KernelModel(machine, kernel.elf);
  const toZero: Change = (before, after) => (before === 1n && after === 0n ? 1n : undefined);
  for (let done = 0; done < Math.min(kernel.boot.at, MAX_BOOT_STEPS); done += BOOT_SLICE) {
    const stop = watchSites({ machine, model }, toZero);
    machine.run(BOOT_SLICE);
    const found = stop()
      .filter(({ counters }) => counters.size >= atLeast)
      .map(({ store }) => model.blame.store(store))
      .find(({ backtrace }) => backtrace.some((frame) => frame.function === 'kfree'));
    if (found) return found;
  }
  return undefined;
}

export interface CountingCode {
  readonly run: Run;
  /** The stores that raise a counter for each page of a fork, and that lower those again. */
  readonly stores: readonly StoreRecord[];
  readonly raiser: Blame | undefined;
  readonly unguarded: Blame | undefined;
}

/** For a kernel that shares pages. Any of the checks' programs will do. */
export function findCountingCode(kernel: TestKernel, program: string): CountingCode {
  return kernel.once('counting code', () => {
    const sites: Site[] = [];
    let [raiser, unguarded]: (Blame | undefined)[] = [];
    const script = (controls: Controls): Script => {
      let stop = (): Site[] => [];
      controls.untilEnd(() => void stop());
      return {
        onNote: ({ text, second: pages }) => {
          const raised = new Set(sites.flatMap(({ counters }) => [...counters.keys()]));
          const isCounting = ({ counters }: Site): boolean =>
            counters.size >= pages &&
            (raised.size === 0 || [...counters.keys()].some((key) => raised.has(key)));
          const found = stop().filter(isCounting);
          stop = (): Site[] => [];
          if (text === 'sharing') stop = watchSites(controls, RISE);
          if (text === 'dropping' && found.length > 0) stop = watchSites(controls, FALL);
          sites.push(...found);
          const { blame } = controls.model;
          const careless = found.find(({ isGuarded }) => !isGuarded);
          if (found.length > 0) raiser ??= blame.store(found[0].store);
          if (careless) unguarded ??= blame.store(careless.store);
        },
      };
    };
    const run = kernel.run(program, { argument: '@share', script });
    return { run, stores: sites.map(({ store }) => store), raiser, unguarded };
  });
}

export interface FreeingProbe {
  readonly run: Run;
  /** How many kinds of number rose with each allocation. */
  readonly candidates: number;
  /** What became of a frame with two owners when one of them freed it. Undefined if not seen. */
  readonly outcome: 'kept' | 'freed' | 'overwritten' | 'not-lowered' | undefined;
  readonly blame: Blame | null;
}

/**
 * For a kernel that shares no page yet. It gives a frame a second owner by raising its counter,
 * and has the first owner free it. No recipe can repeat that, so the run cannot be replayed.
 */
export function probeFreeing(kernel: TestKernel, program: string, choice: number): FreeingProbe {
  let result: Omit<FreeingProbe, 'run'> = { candidates: 0, outcome: undefined, blame: null };
  const script = (controls: Controls): Script => {
    const { model, machine, pause, untilEnd, end } = controls;
    let stop = (): Site[] => [];
    untilEnd(() => void stop());
    let judge: ((hart: HartView) => void) | undefined;

    const raise = (frame: number, counter: Counter, page: number): void => {
      const before = valueAt(model, counter);
      const contents = model.memory.wordsOf(frame)?.slice() ?? [];
      const bytes = Buffer.alloc(8);
      bytes.writeBigUInt64LE(BigInt.asUintN(64, before + counter.unit));
      pause(() => machine.load(counter.address, bytes.subarray(0, counter.size)));
      let [writer, lowerer, entered]: (StoreRecord | undefined)[] = [];
      const record = (hart: HartView): StoreRecord => recordStore(model, hart, null);
      untilEnd(machine.onStore(addressOf(frame), FRAME_BYTES, (hart) => (writer ??= record(hart))));
      untilEnd(
        machine.onStore(counter.address, counter.size, (hart) => (lowerer ??= record(hart))),
      );
      untilEnd(
        model.onCode(model.elf.symbol('kfree')?.address, (hart) => (entered ??= record(hart))),
      );
      judge = (hart) => {
        const isReused = mappedFrame(model.memory.mapping(model.rootOn(hart), page)) === frame;
        model.scanner.update();
        const isFreed = isReused || Boolean(model.scanner.owners.free?.listOf[frame]);
        const isChanged = model.memory.wordsOf(frame)?.some((word, at) => word !== contents[at]);
        // Other counters in the same word may have changed meanwhile.
        const isLowered = ((valueAt(model, counter) ^ before) / counter.unit) % 4n === 0n;
        const kept = isLowered ? 'kept' : 'not-lowered';
        const outcome = isFreed ? 'freed' : isChanged ? 'overwritten' : kept;
        const store = writer ?? lowerer ?? entered;
        const blame = store ? blameCaller(model.blame.store(store), /^kfree$/) : null;
        result = { ...result, outcome, blame };
      };
    };

    return {
      onNote: ({ text, first, second }, hart) => {
        if (text === 'allocating' && !model.counters.layout) stop = watchSites(controls, START);
        if (text === 'freed') judge?.(hart);
        if (text !== 'allocated') return;
        const [page, pages] = [Number(first), Number(second)];
        const frame = mappedFrame(model.memory.mapping(model.rootOn(hart), page));
        const inArray = model.counters.locate(frame);
        const candidates = inArray
          ? [{ ...inArray, unit: 1n }]
          : stop()
              .filter(({ counters }) => counters.size >= pages && counters.size <= 2 * pages)
              .flatMap(({ counters }) => [...counters.values()].slice(-1));
        stop = (): Site[] => [];
        result = { ...result, candidates: candidates.length };
        if (choice < candidates.length) raise(frame, candidates[choice], page);
        else end({ kind: 'stopped' });
      },
    };
  };
  const run = kernel.run(program, { argument: '@free', script });
  return { run, ...result };
}
