/** Replays a run, and notes who stored to one variable. */
import type { Recipe } from '../../../../emulator/debug/recipe.ts';
import type { ElfFile } from '../../../../emulator/inspect/elf.ts';
import type { Blame } from '../../../../emulator/kernel/blame.ts';
import { KernelModel } from '../../../../emulator/kernel/model.ts';
import type { Machine } from '../../../../emulator/machine.ts';
import { replayer } from './trace.ts';
import type { Cell } from './value-trace.ts';

export interface CellStore extends Blame {
  /** What the variable held until then. */
  readonly before: number;
  /** The kernel's `ticks` then. */
  readonly ticks: number | null;
  /** The process that the variable belongs to was asleep at that tick, and has been woken since. */
  readonly isAfterWakeup: boolean;
}

/**
 * The stores in a span, and the `value` at its end. `machine` is at its start.
 * `process` is the address of the `struct proc` that holds the cell, if one does.
 */
export function storesTo(
  machine: Machine,
  elf: ElfFile,
  { stimuli }: Recipe,
  { address, size }: Cell,
  { from, to, process }: { from: number; to: number; process?: number },
): { stores: CellStore[]; value: number } {
  const { blame, time, processes, memory } = new KernelModel(machine, elf);
  const advanceTo = replayer(machine, stimuli);
  const isAsleep = (): boolean =>
    process !== undefined && /SLEEP/i.test(processes.stateAt(process));
  const read = (): number => memory.unsigned(address, Math.min(size, 8));
  const stores: CellStore[] = [];
  let wasAsleep = false;
  advanceTo(from);
  const clock = elf.symbol('ticks');
  if (clock) machine.onStore(clock.address, 1, () => (wasAsleep = isAsleep()));
  machine.onStore(address, size, (hart) => {
    const isAfterWakeup = wasAsleep && !isAsleep();
    stores.push({ ...blame.hart(hart), before: read(), ticks: time.now.ticks, isAfterWakeup });
  });
  advanceTo(to);
  return { stores, value: read() };
}
