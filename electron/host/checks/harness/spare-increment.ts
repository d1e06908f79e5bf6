/** Replays a run to find who counted a frame once too often, before the lab knew where the counters are. */
import type { Recipe } from '../../../../emulator/debug/recipe.ts';
import { RA } from '../../../../emulator/inspect/code-scan.ts';
import type { ElfFile } from '../../../../emulator/inspect/elf.ts';
import type { Blame } from '../../../../emulator/kernel/blame.ts';
import { roleOf } from '../../../../emulator/kernel/counter-helpers.ts';
import { KernelModel } from '../../../../emulator/kernel/model.ts';
import { recordStore } from '../../../../emulator/kernel/store-record.ts';
import { argument } from '../../../../emulator/kernel/system-calls.ts';
import type { Machine } from '../../../../emulator/machine.ts';
import { type HartView, unhookAll } from '../../../../emulator/view.ts';
import { replayer } from './trace.ts';

const LOCKING = /^(acquire|push_off)$/;
const MAY_COUNT = /^(uvmcopy|k?fork|kalloc)/;

/** The last call before `at`, outside fork and `kalloc`, that took the frame's counter from 1 to 2. */
export function findSpareIncrement(
  machine: Machine,
  elf: ElfFile,
  { stimuli }: Recipe,
  frame: number,
  at: number,
): Blame | undefined {
  const model = new KernelModel(machine, elf);
  const { memory } = model;
  const file = model.blame.allocatorFile();
  let found: Blame | undefined;

  const onCall = (caller: HartView): void => {
    if (memory.frameOf(Number(argument(caller, 0))) !== frame) return;
    const stop = unhookAll([
      model.onCode(Number(caller.register(RA)), (hart) => hart === caller && stop()),
      ...model.dataSections.map((section) =>
        machine.onStore(section.address, section.size, (hart, { address, size, value }) => {
          if (hart !== caller || value !== 2n || memory.unsigned(address, size) !== 1) return;
          const blame = model.blame.store(recordStore(model, hart, null));
          const names = blame.backtrace.map((each) => each.function ?? '');
          if (names.some((name) => LOCKING.test(name) || MAY_COUNT.test(name))) return;
          const source = blame.backtrace.at(
            blame.backtrace.findLastIndex((each) => each.file === file) + 1,
          );
          found = { ...blame, source: source ?? blame.source };
        }),
      ),
    ]);
  };
  for (const { kind, name, address } of elf.symbols) {
    const isRaiser = kind === 'function' && roleOf(name) === 'raises';
    if (isRaiser && model.blame.framesAt(address, false).at(-1)?.file === file)
      model.onCode(address, onCall);
  }
  replayer(machine, stimuli)(at);
  return found;
}
