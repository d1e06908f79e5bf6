/** Finds harts that loop in the kernel for ever, on a lock or otherwise. */

import { SP } from '../../inspect/code-scan.ts';
import { pageOf } from '../../inspect/guest-memory.ts';
import type { LookAhead } from '../../inspect/look-ahead.ts';
import type { ProcessRecord } from '../../kernel/process-table.ts';
import { LOOK_SECONDS, type Stall } from '../../kernel/stalls.ts';
import type { HartView } from '../../view.ts';
import type { Party } from '../bug-facts.ts';
import { junkFrom } from '../crashes/origin.ts';
import { takerOf } from '../lock-takers.ts';
import { partyOn, sleepingParty, sourceIn } from '../parties.ts';
import type { RuleContext } from '../rule.ts';
import { forecastLoop } from './forecast.ts';
import { waitsOf } from './waits.ts';

/** A loop that is proved to go on while `inputs`, which others could change, stay as they are. */
interface Loop {
  readonly hart: HartView;
  readonly party: Party;
  readonly inputs: readonly number[];
  readonly lock: number | undefined;
}

/** How long a loop's inputs must have stayed the same. */
const UNCHANGED_SECONDS = 2 * LOOK_SECONDS;
const LONG_CALL_SECONDS = 2;
const MAX_NAMED = 3;

export class Loops {
  private nextTry = 0;
  private suspected: { key: string; since: number; ticks: number } | undefined;

  constructor(private readonly context: RuleContext) {}

  /** `harts` are doing something other than looking for a process to run. */
  look(stall: Stall, harts: readonly HartView[]): void {
    const longest = Math.max(stall.quiet, ...stall.busy.values());
    if (longest < UNCHANGED_SECONDS || (stall.now < this.nextTry && !stall.isFinal)) return;
    // A try takes milliseconds, so long and honest work is looked at less and less often.
    this.nextTry = stall.now + Math.min(longest, 100) / 4;

    const { kernel, report } = this.context;
    const loops: Loop[] = [];
    let long: { seconds: number; party: Party } | undefined;
    for (const hart of harts) {
      const { ahead, isEndless } = forecastLoop(kernel, hart);
      const seconds = Math.floor(stall.busy.get(hart) ?? stall.quiet);
      if (isEndless) loops.push(this.loopOf(hart, ahead));
      if (
        seconds >= LONG_CALL_SECONDS &&
        (stall.busy.has(hart) || !kernel.activity.hasBooted) &&
        kernel.locks.awaitedBy(hart) === undefined
      )
        long ??= { seconds, party: this.partyIn(hart, ahead) };
    }
    const closed = loops.find(({ inputs }) => inputs.length === 0);
    if (closed) return this.reportLoop(closed);
    if (loops.length > 0 && loops.length === harts.length && this.isForGood(stall, loops)) {
      // The other harts wait in `main` for the first, and a lock's waiters for its holder.
      const cause = loops.find(
        ({ lock, party }) => lock === undefined && party.source?.function !== 'main',
      );
      const waiters = loops.filter(({ lock }) => lock !== undefined);
      const waiter = waiters.find(({ party }) => party.process) ?? waiters.at(0);
      if (cause || !waiter) this.reportLoop(cause ?? loops[0]);
      else this.reportLock(waiter);
    } else if (long && !stall.isFinal && !this.hasReported('long-call')) {
      report({ kind: 'long-call', seconds: long.seconds }, { parties: [long.party] });
    }
  }

  private hasReported(kind: string): boolean {
    return this.context.findings.some((finding) => finding.kind === kind);
  }

  /** Whether nobody is left who could change what the loops depend on. */
  private isForGood({ quiet, now, isFinal }: Stall, loops: readonly Loop[]): boolean {
    const { kernel } = this.context;
    const { memory, elf } = kernel;
    const inputs = [...new Set(loops.flatMap((loop) => loop.inputs))].sort((a, b) => a - b);
    const key = inputs.map((byte) => `${byte}:${memory.unsigned(byte, 1)}`).join();
    const ticks = memory.unsigned(elf.symbol('ticks')?.address ?? 0, 4);
    if (this.suspected?.key !== key || this.suspected.since < now - quiet)
      this.suspected = { key, since: now, ticks };
    if (!isFinal && now - this.suspected.since < UNCHANGED_SECONDS) return false;
    // Whoever waits for the clock or the keyboard may yet end a loop, if interrupts still come.
    const isTicking = ticks !== this.suspected.ticks;
    if (!isTicking || loops.some(({ lock }) => lock !== undefined)) return true;
    if (inputs.some((byte) => /^cons\b/.test(kernel.variables.nameAt(byte)))) return false;
    const waits = waitsOf(kernel, kernel.processes.read());
    return !waits.some(({ what }) => what === 'time' || what === 'input');
  }

  private loopOf(hart: HartView, ahead: LookAhead): Loop {
    const { kernel } = this.context;
    const { memory, dataSections, imageFrames } = kernel;
    const stack = memory.translate(kernel.rootOn(hart), Number(hart.register(SP))) ?? 0;
    const isShared = (byte: number): boolean =>
      !ahead.hasWritten(byte) &&
      memory.frameOf(byte) !== memory.frameOf(stack) &&
      (memory.frameOf(byte) >= imageFrames ||
        dataSections.some(({ address, size }) => byte >= address && byte < address + size));
    const lock = kernel.locks.awaitedBy(hart);
    const inputs = [...ahead.decidingBytes.filter(isShared), ...(lock === undefined ? [] : [lock])];
    return { hart, party: this.partyIn(hart, ahead), inputs, lock };
  }

  /** The hart may be deep in a call that the loop makes. */
  private partyIn(hart: HartView, ahead: LookAhead): Party {
    const { kernel } = this.context;
    // A loop that yields goes through the scheduler, and the hart may be there.
    const isOwner = ({ kernelStack }: ProcessRecord): boolean =>
      kernelStack === pageOf((ahead.otherSp ?? 1) - 1);
    const yielded = kernel.threads.processOn(hart)
      ? undefined
      : kernel.processes.read().find(isOwner);
    if (yielded) return sleepingParty(kernel, yielded, 'loops');
    const party = partyOn(kernel, hart, 'loops');
    const outermost = party.backtrace.findLast(({ address }) => ahead.hasRun(Number(address)));
    const first = party.backtrace.findIndex(({ address }) => address === outermost?.address);
    return {
      ...party,
      source:
        sourceIn(party.backtrace.slice(Math.max(0, first)), (name) =>
          /^kernel(trap|vec)$/.test(name),
        ) ?? party.source,
    };
  }

  private reportLoop({ party, inputs }: Loop): void {
    const { kernel, report } = this.context;
    const names = new Set(inputs.map((byte) => kernel.variables.partsAt(byte).at(-1)?.path ?? ''));
    const variables = [...names].filter(
      (name) => name && !/^(cpus|proc)\[|\.(locked|cpu)$/.test(name),
    );
    report(
      {
        kind: 'endless-loop',
        variables: variables.length > MAX_NAMED ? [] : variables,
        stops: true,
      },
      { processes: party.process ? [party.process] : [], parties: [party] },
    );
  }

  private reportLock({ hart, lock: address = 0 }: Loop): void {
    const { kernel, suspect } = this.context;
    if (this.hasReported('deadlock') || this.hasReported('panic')) return;
    const lock = kernel.variables.lockName(address);
    const waiter = partyOn(kernel, hart, 'waits', { subject: lock });
    const facts = { kind: 'lock-never-released', lock, holder: 'other', stops: true } as const;
    const hasHolder = kernel.machine.harts[kernel.locks.holderOf(address)] !== undefined;
    const processes = waiter.process ? [waiter.process] : [];
    suspect(facts, { processes, parties: [waiter] }, function* (past) {
      if (hasHolder) {
        const taker = yield* takerOf(kernel, past, address, waiter.at);
        return taker && { facts, parties: [taker, waiter] };
      }
      const written = yield* past.lastStore(address, 4, waiter.at, ({ atomic }) => !atomic);
      const junk = yield* junkFrom(kernel, past, written);
      return {
        facts: { ...facts, holder: junk?.kind === 'freed' ? 'freed' : 'uninitialised' },
        parties: junk ? [junk.party, waiter] : [waiter],
      };
    });
  }
}
