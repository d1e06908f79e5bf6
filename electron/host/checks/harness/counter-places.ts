/** Follows where the counters are as the boot frees each frame, to find an index that is wrong. */
import type { ElfFile } from '../../../../emulator/inspect/elf.ts';
import type { Blame } from '../../../../emulator/kernel/blame.ts';
import { KernelModel } from '../../../../emulator/kernel/model.ts';
import { recordStore } from '../../../../emulator/kernel/store-record.ts';
import { argument } from '../../../../emulator/kernel/system-calls.ts';
import type { Machine } from '../../../../emulator/machine.ts';

/** A counter that lies outside its array, or that an earlier frame has too. */
export interface MisplacedCounter {
  readonly frame: number;
  readonly address: number;
  readonly sharedWith: number | undefined;
  readonly blame: Blame;
}

/** What one instruction of `kfree` has done so far. */
interface Site {
  readonly variable: string;
  /** The frame that each address was lowered for. */
  readonly frames: Map<number, number>;
}

const COUNTERS = /ref|cnt|count|^rc|kmem/i;
/** A number that is lowered for each frame may be a total. A counter moves on. */
const MIN_COUNTERS = 16;
const SLICE = 5_000_000;

/** `machine` is at its start, and has booted or crashed after `instructions`. */
export function findMisplacedCounter(
  machine: Machine,
  elf: ElfFile,
  instructions: number,
): MisplacedCounter | undefined {
  const model = new KernelModel(machine, elf);
  const { memory } = model;
  const sites = new Map<number, Site>();
  let frame: number | undefined;
  let found: MisplacedCounter | undefined;

  model.onCode(elf.symbol('kfree')?.address, (hart) => {
    frame = memory.frameOf(Number(argument(hart, 0)));
  });
  // The first allocation ends the freeing.
  model.onCode(elf.symbol('kalloc')?.address, () => machine.requestStop());
  for (const section of model.dataSections)
    machine.onStore(section.address, section.size, (hart, { address, size, value }) => {
      if (found || frame === undefined || value !== 0n || memory.unsigned(address, size) !== 1)
        return;
      const pc = Number(hart.pc);
      if (/^(release|pop_off)$/.test(elf.symbolAt(pc)?.name ?? '')) return;
      const variable = elf.symbolAt(address)?.name ?? '';
      const site = sites.get(pc) ?? { variable, frames: new Map<number, number>() };
      sites.set(pc, site);
      const sharedWith = site.frames.get(address);
      site.frames.set(address, frame);
      const isMisplaced = variable !== site.variable || (sharedWith ?? frame) !== frame;
      if (isMisplaced && COUNTERS.test(site.variable) && site.frames.size >= MIN_COUNTERS)
        found = {
          frame,
          address,
          sharedWith,
          blame: model.blame.store(recordStore(model, hart, null)),
        };
    });

  for (let result = 'budget'; result === 'budget' && !found && machine.instructions < instructions;)
    result = machine.run(Math.min(SLICE, instructions - machine.instructions));
  return found;
}
