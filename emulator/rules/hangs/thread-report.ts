/** What each hart and process is doing, for a run that was cut short. */

import { USER } from '../../cpu/architecture.ts';
import type { KernelModel } from '../../kernel/model.ts';
import type { ProcessRef } from '../../kernel/process-table.ts';
import type { Party } from '../bug-facts.ts';
import { partyOn, programParties, sleepingParty } from '../parties.ts';
import type { AuditOptions } from '../rule.ts';
import { type Wait, waitsOf } from './waits.ts';

export interface HartReport {
  readonly hart: number;
  readonly doing: 'program' | 'kernel' | 'idle';
  readonly process: ProcessRef | null;
  /** The lock that it spins on. */
  readonly lock: string | null;
  readonly place: Party | null;
}

export interface ProcessReport {
  readonly process: ProcessRef;
  readonly state: string;
  readonly wait: Pick<Wait, 'name' | 'what'> | null;
  readonly place: Party | null;
  readonly inProgram: Party | null;
}

export interface ThreadReport {
  readonly harts: readonly HartReport[];
  /** Those that no hart is running. */
  readonly processes: readonly ProcessReport[];
}

export function reportThreads(kernel: KernelModel, options: AuditOptions): ThreadReport {
  const all = kernel.processes.read();
  const waits = waitsOf(kernel, all);
  const running = kernel.machine.harts.map((hart) => kernel.threads.processOn(hart));
  const harts = kernel.machine.harts.map((hart): HartReport => {
    const process = all.find(({ address }) => address === running[hart.id]) ?? null;
    if (hart.privilege === USER) {
      const place = (process && programParties(kernel, process, options, hart).at(0)) ?? null;
      return { hart: hart.id, doing: 'program', process, lock: null, place };
    }
    const awaited = kernel.locks.awaitedBy(hart);
    const isHeld = awaited !== undefined && kernel.locks.holderOf(awaited) >= 0;
    const lock = isHeld ? kernel.variables.lockName(awaited) : null;
    const place = partyOn(kernel, hart, 'loops');
    const isIdle = !lock && place.backtrace.some((frame) => frame.function === 'scheduler');
    return { hart: hart.id, doing: isIdle ? 'idle' : 'kernel', process, lock, place };
  });
  const processes = all
    .filter(({ address }) => !running.includes(address))
    .map((process): ProcessReport => {
      const wait = waits.find((each) => each.process === process) ?? null;
      const place = wait && sleepingParty(kernel, process, 'sleeps');
      const isAlive = process.state !== 'ZOMBIE';
      const inProgram = (isAlive && programParties(kernel, process, options).at(0)) || null;
      return { process, state: process.state, wait, place, inProgram };
    });
  return { harts, processes };
}
