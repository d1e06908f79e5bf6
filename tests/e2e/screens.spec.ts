import path from 'node:path';
import { folderOf, RAR } from '../electron/host/grading/submissions.ts';
import { applyEdits, mutatedTree, SMALL_MEMORY } from '../support/mutations.ts';
import { DebuggerView } from './debugger-view.ts';
import { expect, test } from './fixtures.ts';
import { accessibilityFaults, clippedParts } from './screen-faults.ts';

const SMALL_WINDOW = { width: 1024, height: 640 };
const PERSIAN = { handIn: 'تحویل', menu: 'منو', grade: /^نمره‌دهی/ };

test('the main screens are accessible and whole, in both languages and themes', async ({
  lab,
  page,
}) => {
  test.slow();
  /** `part` is what the screen adds to those before it. */
  const inspect = (screen: string, part?: string) =>
    test.step(screen, async () => {
      expect.soft(await clippedParts(page)).toEqual([]);
      expect.soft(await accessibilityFaults(page, { part })).toEqual([]);
      await page.emulateMedia({ colorScheme: 'dark' });
      await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
      expect.soft(await accessibilityFaults(page, { part, coloursOnly: true })).toEqual([]);
      await page.emulateMedia({ colorScheme: 'light' });
      await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');
    });
  const submissions = folderOf({ 'تمرین سوم/40012346_hw3.rar': RAR });

  /** It finds things by their keys and ids, which are the same in both languages. */
  async function tour(words: { handIn: string; menu: string; grade: RegExp }) {
    await lab.press('F1', 'Alt+8');
    await expect(page.locator('.handout-checks')).toBeVisible();
    await expect(page.locator('#panel-debug').getByRole('treeitem').first()).toBeVisible();
    await inspect('the handout, the debugger, a finding and the map');

    await lab.press('Alt+1', 'Alt+3', 'Alt+7', 'Alt+9', '[');
    await expect(page.locator('#panel-events').getByRole('option').first()).toBeAttached();
    await expect(page.locator('.verdict')).toBeAttached();
    await inspect('files, the console, checks and events', '#side, #bottom, #end');

    await lab.press('ControlOrMeta+Shift+G', 'ControlOrMeta+Shift+F');
    await page.keyboard.insertText('uvmcopy');
    await page.locator('#tab-processes').click();
    await page.locator('#panel-processes').getByRole('option').first().click();
    await expect(page.locator('.search-line').first()).toBeVisible();
    await inspect('search, changes and processes', '#side, #end');
    await lab.press('Alt+4', 'Alt+6');

    await lab.button(words.handIn).click();
    await expect(lab.dialog.locator('textarea')).toBeEnabled();
    await inspect('the hand-in', 'dialog');
    await lab.press('Escape');

    await lab.button(words.menu).click();
    await page.getByRole('menuitem', { name: words.grade }).click();
    const folder = lab.dialog.getByRole('textbox').first();
    await folder.fill(path.join(submissions, 'تمرین سوم'));
    await expect(lab.dialog.getByPlaceholder(/grades$/)).toHaveCSS('direction', 'ltr');
    await folder.press('Enter');
    await expect(lab.dialog.locator('.detail').getByRole('alert')).toContainText('RAR');
    await inspect('grading', 'dialog');
    await lab.press('Escape');
  }

  await lab.open(applyEdits(mutatedTree('forgets-copyout'), SMALL_MEMORY));
  await lab.press('Alt+7');
  await lab.options('Further requirements').first().click();
  await lab.button('Run this check').click();
  await lab.button('Open in the debugger').click();
  await expect(new DebuggerView(lab).selectedCall).toContainText('copyout');

  await test.step('at 1366 by 768, the debugger leaves the code 20 lines of 80 columns', async () => {
    await lab.tab('Console').click();
    const code = async () => (await lab.editor.locator('.editor-scrollable').boundingBox())!;
    await expect.poll(async () => (await code()).height).toBeGreaterThan(20 * 18);
    expect((await code()).width).toBeGreaterThan(80 * 7.2);
    await lab.press('Alt+6');
  });

  await page.setViewportSize(SMALL_WINDOW);
  await test.step('tabs that do not fit are in a list', async () => {
    await lab.press('F1');
    await expect
      .poll(async () => (await page.locator('#side').boundingBox())!.width)
      .toBeGreaterThan(270);
    await lab.button('All tabs: Memory details').click();
    await page.getByRole('menuitemradio', { name: 'Processes' }).click();
    await expect(lab.tab('Processes')).toBeInViewport({ ratio: 0.95 });
  });

  await tour({ handIn: 'Hand in', menu: 'Menu', grade: /^Grade/ });
  lab.writeFile('README', 'Edited');
  await lab.button('فارسی').click();
  await test.step('an outdated result is still outdated in the other language', async () => {
    await expect(page.locator('#panel-checks')).toContainText('فایل‌ها تغییر کرده‌اند');
    await lab.press('Alt+7');
    await page.locator('.check-groups .row:has(.check-fail)').click();
    await lab.press('Alt+4');
  });
  await tour(PERSIAN);

  await lab.button(PERSIAN.menu).click();
  await page.getByRole('menuitem', { name: 'بستن پوشه' }).click();
  await expect(page.getByRole('tablist')).toHaveCount(0);
  await inspect('the welcome screen, in Persian');
  await lab.button('English').click();
  await expect(lab.button(/^Start the assignment/)).toBeVisible();
  await inspect('the welcome screen');
});
