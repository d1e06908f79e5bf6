import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { Replay } from '../../../../electron/host/checks/check-tree.ts';
import { bootMachine } from '../../../../electron/host/machine/boot.ts';
import { CheckResult } from '../../../../electron/protocol/checks.ts';
import { applyStimulus } from '../../../../emulator/debug/recipe.ts';
import { parseElf } from '../../../../emulator/inspect/elf.ts';
import { KernelModel } from '../../../../emulator/kernel/model.ts';
import { flagOnBit, KALLOC, type Mutation, MUTATIONS } from '../../../support/mutations.ts';
import { checked, smallTree } from './checked.ts';
import { MISTAKES } from './mistakes.ts';

/** Runs a recipe on a new machine, from its start to the moment of the failure. */
function replay({ products, recipe, at }: Replay) {
  const kernel = parseElf(readFileSync(products.kernel));
  const machine = bootMachine(kernel, { ...recipe.options, disk: readFileSync(products.disk) });
  for (const stimulus of recipe.stimuli.filter((each) => each.at <= at)) {
    machine.run(stimulus.at - machine.instructions);
    expect(machine.instructions).toBe(stimulus.at);
    applyStimulus(machine, stimulus);
  }
  machine.run(at - machine.instructions);
  return new KernelModel(machine, kernel).blame.hart(machine.currentHart!);
}

for (const { mistake, edits, check, cause, culprit, spares = [] } of Object.values<Mutation>({
  ...MUTATIONS,
  ...MISTAKES,
})) {
  test(`${check} fails a kernel that ${mistake}`, async () => {
    const spared = [spares].flat();
    const { results, report } = await checked(smallTree(edits), [check, ...spared]);
    expect(spared.map((id) => results[id])).toMatchObject(
      spared.map(() => ({ status: 'pass', advice: [expect.stringContaining(`${check} reports`)] })),
    );
    const { status, earned, reason, file, line } = CheckResult.parse(results[check]);
    expect({ status, earned }).toEqual({ status: 'fail', earned: 0 });
    expect(reason).toMatch(cause);
    expect(report.causes![0]).toMatchObject({ file, line, checks: [check] });
    expect(file).toMatch(/^(kernel|user)\//);
    expect(String(report.causes![0].function)).toMatch(new RegExp(`^(${culprit})$`));
  });
}

test.each(['forgets-copyout', 'decrement-then-test'] as const)(
  'the recipe of %s stops at the store to blame, and its seed finds the same one again',
  async (name) => {
    const { edits, check } = MUTATIONS[name];
    const root = smallTree(edits);
    const { results, replays } = await checked(root, [check]);
    const { file, line, seed } = results[check];
    expect(replay(replays.get(check)!).source).toMatchObject({ file, line });
    const again = await checked(root, [check], { seed: seed ?? undefined });
    expect(again.results[check]).toEqual(results[check]);
  },
);

test('a flag on bit 5 and a lock without initlock get advice, not a failure', async () => {
  const root = smallTree([flagOnBit(5), [KALLOC, 'initlock(&kref.lock, "kref");', '']]);
  const { results, failures } = await checked(root, ['kref', 'cow-flag']);
  expect(failures).toEqual({});
  expect(results['cow-flag']).toMatchObject({
    reason: 'PTE_COW is on bit 5.',
    file: 'kernel/riscv.h',
    advice: [expect.stringContaining('Global bit')],
  });
  expect(results.kref.advice).toEqual([
    expect.stringContaining('kref.lock is never passed to initlock'),
  ]);
});
