import { applyEdits, SMALL_MEMORY } from '../support/mutations.ts';
import { scratchTree } from '../support/scratch.ts';
import { expect, test } from './fixtures.ts';

test('the handout leads into the code, runs a step’s check, and remembers the position', async ({
  lab,
  page,
}) => {
  await lab.open(applyEdits(scratchTree(), SMALL_MEMORY));
  const panel = page.getByRole('tabpanel', { name: 'Handout' });
  const title = panel.getByRole('heading', { level: 2 });
  const checks = panel.getByRole('region', { name: 'Checks of this step' });
  const state = (name: string) => checks.getByRole('img', { name });

  await test.step('a step has its diagram, and its answers folded away', async () => {
    await lab.press('F1');
    await lab.button('Steps').click();
    await panel.getByRole('button', { name: /3\. Share on fork/ }).click();
    await expect(panel.getByRole('article')).toBeFocused();
    await expect(panel.getByRole('img', { name: /^Before the fork/ })).toContainText('After fork');
    const answer = panel.getByText(/^The child must see/);
    await expect(answer).toBeHidden();
    await panel.getByText(/^Why must the parent lose/).click();
    await expect(answer).toBeVisible();
  });

  await test.step('a link finds the definition where it is now', async () => {
    const source = `\n\n\n${lab.readFile('kernel/vm.c')}`;
    lab.writeFile('kernel/vm.c', source);
    await panel.getByRole('link', { name: 'uvmcopy' }).click();
    await lab.expectEditing('kernel/vm.c');
    const line = source.split('\n').findIndex((each) => each.startsWith('int uvmcopy(')) + 1;
    await expect(lab.statusBar).toContainText(new RegExp(`\\b${line}\\b`));
  });

  await test.step('the check runs without leaving the handout', async () => {
    await expect(state('Not run')).toBeVisible();
    await checks.getByRole('button', { name: 'Run this check' }).click();
    await expect(state('Running')).toBeVisible();
    await expect(state('Failed')).toBeVisible();
    await expect(checks).toContainText('There is no copy-on-write');
    await expect(checks).toContainText('0 / 15');
  });

  await test.step('an edit marks it as outdated, and another step’s run does not hide that', async () => {
    lab.writeFile('README', 'Edited');
    await expect(state('Outdated')).toBeVisible();
    await panel.getByRole('radio').first().click();
    await checks.getByRole('button', { name: 'Run these checks' }).click();
    await expect(state('Passed')).toHaveCount(2);
    await panel.getByRole('radio', { name: '3. Share on fork (Outdated)' }).click();
  });

  await test.step('the step is remembered', async () => {
    await page.reload();
    await expect(title).toHaveText('3. Share on fork');
  });
});
