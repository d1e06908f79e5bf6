import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { readZip } from '../../electron/host/workspace/zip.ts';
import { examPolicy, PROCTOR_CODE } from '../support/courses.ts';
import { expect, test } from './fixtures.ts';
import { accessibilityFaults } from './screen-faults.ts';

test('a student takes an exam, and the proctor resets the lab for the next', async ({ lab }) => {
  // So short that the first deadline passes by itself. The proctor then gives time to work in.
  const { file, folder } = await examPolicy({ minutes: 0.02, checks: false });
  const zip = path.join(folder, 'hand-ins', '40011111_hw3.zip');
  const receipt = () => lab.page.getByRole('region', { name: 'Receipt' });
  const expectReceipt = async () => {
    await expect(receipt()).toContainText('40011111_hw3.zip');
    const sha256 = createHash('sha256').update(readFileSync(zip)).digest('hex');
    await expect(receipt().getByLabel('SHA-256 checksum')).toHaveText(sha256);
  };
  const expectAccessible = async (part: string) =>
    expect(await accessibilityFaults(lab.page, { part })).toEqual([]);
  const askProctor = async (action: string, code: string) => {
    await lab.dialog.getByRole('radio', { name: action }).click();
    await lab.dialog.getByLabel('Proctor’s code').fill(code);
    await lab.press('Enter');
  };

  await test.step('the deadline hands in by itself', async () => {
    lab.host.env.XV6LAB_POLICY = file;
    const address = await lab.host.start();
    await lab.page.goto(address);
    await lab.page.getByLabel('Student number').fill('۴۰۰۱۱۱۱۲');
    await expectAccessible('.app');
    await lab.button('Begin the exam').click();
    await expect(receipt()).toContainText('40011112_hw3.zip');
    await expect(lab.editor).toBeHidden();
    await expect(receipt().getByRole('alert')).toContainText('holds no code');
    await expectAccessible('main');
  });

  await test.step('more time needs the code', async () => {
    await lab.button('Proctor').click();
    await askProctor('More time', 'a guess');
    await expect(lab.dialog.getByRole('alert')).toContainText("not the proctor's code");
    await expectAccessible('dialog');
    await askProctor('More time', PROCTOR_CODE);
    await expect(lab.page.getByRole('timer')).toHaveText(/^00:0\d:\d\d$/);
    await expectAccessible('.title-bar');
  });

  await test.step('no other folder, and no check, is available', async () => {
    await lab.button('Menu').click();
    await expect(lab.page.getByRole('menuitem', { name: 'Hand In' })).toBeVisible();
    await expect(lab.page.getByRole('menuitem', { name: /Open|Grade|Close|Phases/ })).toHaveCount(
      0,
    );
    await lab.press('Escape');
    await expect(lab.button('Check')).toBeHidden();
  });

  await test.step('a zip with no code gets a warning, not a tick', async () => {
    await lab.button('Hand in').click();
    await expect(lab.dialog.getByLabel('Text of the report')).toBeEnabled();
    await expectAccessible('dialog');
    await lab.button('Write and check the zip').click();
    await expect(lab.dialog.getByRole('img', { name: 'The zip holds no code' })).toBeVisible();
    await expectAccessible('dialog');
    await lab.button('Keep working').click();
  });

  await test.step('the student works', async () => {
    await lab.goToFile('kernel/kalloc.c:1');
    await lab.page.keyboard.type('// my answer\n');
  });

  await test.step('the proctor corrects the number, and the student finishes early', async () => {
    await lab.page.getByRole('timer').click();
    await lab.dialog.getByRole('radio', { name: 'Wrong number' }).click();
    await lab.dialog.getByLabel('Student number').fill('40011111');
    await askProctor('Wrong number', PROCTOR_CODE);
    await expect(lab.page.getByText('40011111', { exact: true })).toBeVisible();
    await lab.button('Hand in').click();
    await lab.dialog.getByLabel('Text of the report').fill('Only a comment.');
    await lab.button('Write and check the zip').click();
    await expect(lab.dialog).toContainText('It builds.');
    await lab.button('Finish the exam…').click();
    await lab.button('Finish').click();
    await expectReceipt();
    expect(readdirSync(path.dirname(zip))).toEqual(['40011111_hw3.zip']);
    const files = await readZip(zip);
    expect(files.get('40011111_hw3/kernel/kalloc.c')?.toString()).toMatch(/^\/\/ my answer\n/);
    expect(files.get('report.md')?.toString()).toBe('Only a comment.');
  });

  await test.step('the reset archives the work, and empties the clipboard', async () => {
    await lab.button('Proctor').click();
    const reloaded = lab.page.waitForEvent('load');
    await askProctor('Next student', PROCTOR_CODE);
    await reloaded;
    await expect(lab.page.getByLabel('Student number')).toBeEmpty();
    expect(await lab.page.evaluate(() => navigator.clipboard.readText())).toBe('');
    expect(readdirSync(path.join(folder, 'archive'))).toEqual([
      expect.stringMatching(/_40011111$/),
    ]);
  });
});
