import { beforeAll, expect, test } from 'vitest';
import type { BuildProducts } from '../../../electron/host/toolchain/core/types.ts';
import { KernelModel } from '../../../emulator/kernel/model.ts';
import { Auditor } from '../../../emulator/rules/auditor.ts';
import type { Unhook } from '../../../emulator/view.ts';
import { addProgram } from '../../support/edit-tree.ts';
import { buildGuest, Guest } from '../../support/guest.ts';
import { applyEdits, SMALL_MEMORY } from '../../support/mutations.ts';
import { scratchTree } from '../../support/scratch.ts';

const HOOKS = ['onTrap', 'onTrapReturn', 'onExecute', 'onStore'] as const;

const root = applyEdits(scratchTree('solution'), SMALL_MEMORY);
let products: BuildProducts;
beforeAll(async () => {
  addProgram(root, 'probe', 'getpid();\nuptime();\nsysinfo(0);');
  products = await buildGuest(root);
});

/** Gives a function that lists the kinds of hook that are now on a guest's machine. */
function spyOnHooks({ machine }: Guest) {
  const live = new Map<Unhook, string>();
  for (const name of HOOKS) {
    const add = machine[name].bind(machine) as (...all: unknown[]) => Unhook;
    machine[name] = (...all: unknown[]) => {
      const unhook = add(...all);
      live.set(unhook, name);
      return () => {
        live.delete(unhook);
        unhook();
      };
    };
  }
  return () => [...live.values()];
}

test('the model has hooks only while something listens, and its readers share them', () => {
  const guest = new Guest(products);
  const hooks = spyOnHooks(guest);
  const model = new KernelModel(guest.machine, guest.kernel);
  expect(hooks()).toEqual([]);

  const { traps, activity } = model;
  const readers = [
    traps.systemCall.listen(() => undefined),
    activity.entered.listen(() => undefined),
  ];
  expect(hooks()).toEqual(['onTrap', 'onTrapReturn']);

  const auditor = new Auditor(model);
  guest.boot();
  expect(new Set(hooks())).toEqual(new Set(HOOKS));
  auditor.dispose();
  expect(hooks()).toEqual(['onTrap', 'onTrapReturn']);
  for (const unhook of readers) unhook();
  expect(hooks()).toEqual([]);
});

test('system calls have their names, and one that xv6 lacks is called added', () => {
  const guest = new Guest(products).boot();
  const { traps, processes } = new KernelModel(guest.machine, guest.kernel);
  const calls: string[] = [];
  traps.systemCall.listen((hart, call) => {
    if (processes.refAt(processes.current(hart.id)).name === 'probe') calls.push(call);
  });
  guest.exec('probe');
  expect(calls).toEqual(['getpid', 'uptime', 'added', 'exit']);
});
