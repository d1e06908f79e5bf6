import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { ZipFile } from 'yazl';
import { buffer } from 'node:stream/consumers';
import { scratchTree } from '../support/scratch.ts';
import { browserStep, expect, test } from './fixtures.ts';

test('folders and zips open from the welcome screen, and are remembered', async ({ lab, page }) => {
  const zip = new ZipFile();
  zip.addBuffer(Buffer.from('// handed in\n'), 'changes/kernel/kalloc.c');
  zip.end();
  const downloads = path.join(lab.host.home, 'Downloads');
  mkdirSync(downloads);
  writeFileSync(path.join(downloads, '1_2_hw3.zip'), await buffer(zip.outputStream));
  await lab.showWelcome();

  await test.step('a folder that is not empty is refused for the starter', async () => {
    await lab.press('Enter');
    await lab.dialog.getByLabel('Folder').fill(downloads);
    await lab.press('Enter');
    await expect(lab.dialog.getByRole('alert')).toContainText('empty');
    await lab.press('Escape');
    await expect(lab.button(/^Start the assignment/)).toBeFocused();
  });

  await test.step('a zip of changed files asks for its base, and the notes say so', async () => {
    await lab.button(/^Open a zip/).click();
    await lab.options('Contents of the folder').filter({ hasText: 'Downloads' }).click();
    await lab.options('Contents of the folder').filter({ hasText: '1_2_hw3.zip' }).click();
    await lab.button('Choose this zip').click();
    await lab.button(/^The lab’s starter/).click();
    await expect(lab.editor).toContainText('// handed in');
    await expect(lab.treeItem('vm.c')).toBeVisible();
    await lab.button(/^\d+ notes?$/).click();
    await expect(lab.dialog).toContainText('The rest come from the starter');
    await lab.press('Escape');
  });

  await test.step('another folder takes its place', async () => {
    await lab.press('ControlOrMeta+O');
    await expect(lab.dialog.getByLabel('Location')).toHaveValue(downloads);
    await lab.dialog.getByLabel('Location').fill(scratchTree('starter', 'تمرین سوم'));
    await lab.button('Choose this folder').click();
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('تمرین سوم');
    await expect(lab.editor).not.toContainText('// handed in');
  });

  await test.step('a recent tree reopens, or is forgotten', async () => {
    await lab.chooseFromMenu('Close Folder');
    const recent = page.getByRole('list', { name: 'Recent' }).getByRole('listitem');
    await expect(recent).toHaveCount(2);
    await lab.button('Remove تمرین سوم from the list').click();
    await expect(recent).toHaveCount(1);
    await recent.getByRole('button').first().click();
    await expect(lab.editor).toContainText('// handed in');
  });

  await test.step('the doctor reports on this computer', async () => {
    await lab.chooseFromMenu('Check This Computer');
    await expect(
      lab.dialog
        .getByRole('listitem')
        .filter({ hasText: /^Embedded toolchain/ })
        .first(),
    ).toContainText('Ready');
  });
});

test('tabs, sizes and the theme survive a restart of the lab', async ({ lab, page }) => {
  await lab.open();
  for (const part of [lab.editor, page.getByRole('tabpanel', { name: /^(Console|Physical)/ })]) {
    for (const each of await part.all()) await expect(each).toBeInViewport({ ratio: 1 });
  }
  const width = async () => Math.round((await lab.editor.boundingBox())!.width);
  const before = await width();
  await page.getByRole('separator', { name: 'Resize: Workspace' }).press('ArrowRight');
  await expect.poll(width).toBeLessThan(before);
  const resized = await width();

  await lab.goToFile('kernel/trap.c:40');
  await lab.goToFile('kernel/vm.c');
  await lab.press('Alt+PageDown');
  await lab.expectEditing('kernel/kalloc.c');
  await lab.press('Alt+W');
  await lab.expectEditing('kernel/trap.c');
  await lab.button('Theme').click();
  await page.getByRole('menuitemradio', { name: 'Dark' }).click();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await lab.chooseFromMenu('Keyboard Shortcuts');
  await expect(lab.dialog).toContainText('Leave the console');
  await lab.press('Escape');

  await lab.host.stop();
  await browserStep('the page says that the lab has stopped', () =>
    expect(lab.dialog).toContainText('The lab has stopped'),
  );
  await lab.open(lab.root);
  await expect(lab.editor.getByRole('tab')).toHaveText(['trap.c', 'vm.c']);
  await lab.expectEditing('kernel/trap.c');
  await expect(lab.statusBar).toContainText('Ln 40,');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  expect(await width()).toBe(resized);

  await browserStep('a second window takes over, and the first says so', async () => {
    const second = await page.context().newPage();
    await second.goto(page.url());
    await expect(lab.dialog).toContainText('open in another window');
    await lab.press('Escape');
    await lab.button('Use this window').click();
    await expect(second.getByRole('dialog')).toContainText('open in another window');
    await lab.expectEditing('kernel/trap.c');
  });
});
