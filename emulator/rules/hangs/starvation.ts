/** Finds a process that could run while every hart is idle. */

import type { LookAhead } from '../../inspect/look-ahead.ts';
import type { KernelModel } from '../../kernel/model.ts';
import type { ProcessRecord } from '../../kernel/process-table.ts';
import { isLockType } from '../../kernel/variables.ts';
import { partiesAt, partyOfCode, partyOn } from '../parties.ts';
import type { RuleContext } from '../rule.ts';
import { forecastLoop, type Tick } from './forecast.ts';

/** A scheduler that counts or draws lots cannot be proved wrong, so it gets this long. */
export const UNPROVED_SECONDS = 5;

/** Returns false if it is too early to tell. */
export function checkStarvation(
  { kernel, suspect }: RuleContext,
  process: ProcessRecord,
  tick: Tick | undefined,
  seconds: number,
): boolean {
  const { machine, threads } = kernel;
  const forecasts = machine.harts.map((hart) => forecastLoop(kernel, hart));
  const stops =
    tick !== undefined &&
    forecasts.every(
      ({ ahead, isEndless }) => isEndless && !ahead.decidingBytes.some(tick.mayChange),
    );
  if (!stops && seconds < UNPROVED_SECONDS) return false;

  const { ahead } = forecasts[0];
  const now = { at: machine.instructions, hart: 0 };
  const tested = lastTested(kernel, ahead, process);
  const pc = ahead.deciding.get(tested ?? 0);
  const scheduler = pc
    ? partyOfCode(kernel, { ...now, pc }, 'passed-over')
    : partyOn(kernel, machine.harts[0], 'passed-over');
  const { state } = process;
  const facts = { kind: 'starved', state, stops } as const;
  suspect(facts, { processes: [process], parties: [scheduler] }, function* (past) {
    const stateAt = threads.stateAddress(process.address);
    const skips = (name: string): boolean => /^(allocproc|setkilled|mem\w+)$/.test(name);
    if (state !== 'RUNNABLE') {
      const set = yield* past.lastStore(stateAt, 4, now.at);
      const setter = yield* partiesAt(kernel, past, set, 'set-state', { skips });
      return { facts, parties: [...setter, scheduler] };
    }
    const isField =
      tested !== undefined && isWithin(kernel, process, tested) && tested >> 2 !== stateAt >> 2;
    const subject = kernel.variables.nameAt(tested ?? 0);
    const set = isField ? yield* past.lastStore(tested, 1, now.at) : undefined;
    return {
      facts,
      parties: [
        scheduler,
        ...(yield* partiesAt(kernel, past, set, 'set-value', { skips, subject })),
      ],
    };
  });
  return true;
}

function isWithin({ layout }: KernelModel, { address }: ProcessRecord, byte: number): boolean {
  return byte >= address && byte < address + (layout.processes?.size ?? 0);
}

/** The last byte that the scheduler tests of this process, or failing that of any other. */
function lastTested(
  kernel: KernelModel,
  ahead: LookAhead,
  process: ProcessRecord,
): number | undefined {
  const isData = (byte: number): boolean =>
    !ahead.hasWritten(byte) &&
    !kernel.variables.partsAt(byte).some(({ type, path }) => isLockType(type) || path === 'cpus');
  const bytes = ahead.decidingBytes;
  const byte =
    bytes.findLast((each) => isWithin(kernel, process, each) && isData(each)) ??
    bytes.findLast(isData);
  return byte && (kernel.variables.partsAt(byte).at(-1)?.address ?? byte);
}
