import {
  applyEdits,
  flagOnBit,
  mutatedTree,
  MUTATIONS,
  SMALL_MEMORY,
} from '../support/mutations.ts';
import { scratchTree } from '../support/scratch.ts';
import { DebuggerView } from './debugger-view.ts';
import { expect, test } from './fixtures.ts';

test('the checks explain a faulty kernel, and pass it once it is fixed', async ({ lab, page }) => {
  const root = applyEdits(scratchTree('solution'), [...SMALL_MEMORY, flagOnBit(5)]);
  lab.root = root;
  const correct = lab.readFile('kernel/vm.c');
  await lab.open(applyEdits(root, MUTATIONS['forgets-copyout'].edits));
  const debug = new DebuggerView(lab);
  const panel = page.getByRole('tabpanel', { name: /^Checks/ });
  const detail = page.getByRole('region', { name: 'About the selected check' });
  const score = page.getByRole('status', { name: 'Score' });
  const points = async () => (await score.innerText()).split('/').map(Number);
  const having = (name: string) => ({ has: page.getByRole('img', { name }) });

  await test.step('a run shows its progress, and can be cancelled', async () => {
    await lab.button('Check').click();
    await expect(panel.getByRole('progressbar')).toBeVisible();
    await lab.button('Cancel').click();
    await expect(lab.button('Run all checks')).toBeVisible();
    await expect(score).toBeHidden();
  });

  await test.step('the failure is in an extra requirement, and comes with its reason', async () => {
    await expect(lab.options('Main requirements')).toHaveCount(8);
    await lab.options('Further requirements').first().click();
    await lab.button('Run this check').click();
    await expect(score).toBeVisible();
    const [earned, max] = await points();
    expect(earned).toBeLessThan(max);
    await expect(lab.options('Further requirements').filter(having('Failed'))).toHaveCount(1);
    await expect(detail).toContainText(MUTATIONS['forgets-copyout'].cause);
    await detail
      .getByRole('button', { name: /^kernel\/vm\.c:\d+$/ })
      .first()
      .click();
    await lab.expectEditing('kernel/vm.c');
    await expect(lab.statusBar).toContainText(`Ln ${debug.lineOf('kernel/vm.c', 'pa + dstva')},`);
  });

  await test.step('the failed check opens in the debugger, at the store', async () => {
    await lab.button('Open in the debugger').click();
    await debug.expectAt('copyout', 'kernel/vm.c', debug.lineOf('kernel/vm.c', 'pa + dstva'));
    await expect(page.getByRole('banner')).toContainText('Check: ');
    await expect(lab.map).toBeVisible();
    await expect(lab.options('Findings').first()).toBeVisible();
  });

  await test.step('closing the debugger leaves the editor, and a reload leaves both', async () => {
    const line = `Ln ${debug.lineOf('kernel/vm.c', 'pa + dstva')},`;
    await lab.button('Debug').click();
    await expect(debug.bar).toBeHidden();
    await expect(lab.statusBar).toContainText(line);
    await page.reload();
    await expect(lab.tab('vm.c')).toHaveAttribute('aria-selected', 'true');
    await expect(debug.bar).toBeHidden();
  });

  await test.step('the fixed kernel earns every point, and advice costs none', async () => {
    await lab.press('Alt+2');
    await lab.replaceText(correct);
    await lab.tab(/^Checks/).click();
    await expect(panel).toContainText('Files have changed. Run the checks again.');
    await expect(lab.tab(/^Checks/).locator('.badge')).toHaveCount(0);
    await expect(lab.statusBar).toContainText('outdated finding');
    await lab.button('Run all checks').click();
    await expect(score).toBeHidden();
    await expect(score).toBeVisible({ timeout: 150_000 });
    const [earned, max] = await points();
    expect(earned).toBe(max);
    await expect(panel.getByRole('option').filter(having('Passed'))).toHaveCount(15);
    await panel.getByRole('option').filter(having('Has a suggestion')).first().click();
    await expect(detail).toContainText(/bit 5/i);
  });

  await test.step('with a tree that does not build, the other checks are skipped', async () => {
    await lab.press('Alt+2');
    await lab.replaceText(`${correct}\nnonsense`);
    await lab.press('F7');
    await expect(panel.getByRole('option').filter(having('Skipped'))).toHaveCount(14);
    await lab.options('Further requirements').first().click();
    await expect(detail).toContainText(/Fix this first.*nonsense/);
    await lab.button('What to fix').click();
    await lab.button('Show the problems').click();
    await expect(lab.options('Problems').first()).toContainText('kernel/vm.c');
  });
});

test('a full run opens with its causes, and each leads to its check', async ({ lab, page }) => {
  await lab.open(applyEdits(mutatedTree('copies-half'), SMALL_MEMORY));
  await lab.button('Check').click();
  const causes = page.getByRole('region', { name: 'What to fix' });
  await expect(causes.getByRole('listitem')).toHaveCount(1, { timeout: 150_000 });
  await expect(causes).toContainText(MUTATIONS['copies-half'].cause);
  await expect(causes).toContainText('Costs 12 checks');
  await causes.getByRole('button', { name: 'Writes stay private' }).click();
  await expect(page.getByRole('region', { name: 'About the selected check' })).toContainText(
    'Failed',
  );
  await lab.button('What to fix').click();
  await expect(causes).toBeVisible();

  const panel = page.getByRole('tabpanel', { name: /^Checks/ });
  const score = page.getByRole('status', { name: 'Score' });
  const outdated = panel.getByRole('img', { name: 'Outdated' });
  const total = await score.innerText();
  const readme = lab.readFile('README');

  await test.step('one check, run just after an edit, is current and keeps the total', async () => {
    await lab.goToFile('README');
    await page.keyboard.insertText('Edited');
    await panel.getByRole('option').first().click();
    await lab.button('Run this check').click();
    await expect(panel).toContainText('Files have changed since 14 checks ran.');
    await expect(score).toHaveText(total);
    await expect(score.locator('.success')).toHaveCount(0);
    await expect(panel.getByRole('option').first().getByRole('img')).toHaveAccessibleName('Passed');
  });

  await test.step('results stay outdated after a reload, until the edit is undone', async () => {
    await page.reload();
    await expect(outdated).toHaveCount(14);
    await expect(score).toHaveText(total);
    lab.writeFile('README', readme);
    await expect(outdated).toHaveCount(1);
  });
});

test('a race is found by one check alone, and repeated by its seed', async ({ lab, page }) => {
  await lab.open(applyEdits(mutatedTree('test-then-decrement'), SMALL_MEMORY));
  const verdict = page
    .getByRole('region', { name: 'About the selected check' })
    .locator('.verdict');
  await lab.press('Alt+7', ...Array<string>(13).fill('ArrowDown'));
  await expect(page.getByRole('listbox', { name: 'Further requirements' })).toBeFocused();
  await lab.button('Run this check').click();
  const repeat = lab.button(/^Repeat with seed \d+$/);
  const label = await repeat.innerText();
  await expect(verdict).toContainText('Failed');
  await expect(page.getByText('Only 1 of the 15 checks has run.')).toBeVisible();
  await repeat.click();
  await expect(verdict).toBeHidden();
  await expect(repeat).toHaveText(label);
  await expect(verdict).toContainText('Failed');
});
