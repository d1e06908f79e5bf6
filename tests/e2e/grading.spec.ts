import { readFileSync } from 'node:fs';
import path from 'node:path';
import { edited, folderOf, RAR, zipOf } from '../electron/host/grading/submissions.ts';
import { MUTATIONS, SMALL_MEMORY } from '../support/mutations.ts';
import { expect, test } from './fixtures.ts';

test('a grader grades a folder, through a stop and a reload', async ({ lab, page }) => {
  const folder = folderOf({
    '40012345_40012346_hw3.zip': await zipOf(
      edited(...SMALL_MEMORY, ...MUTATIONS['forgets-copyout'].edits),
    ),
    '40012346_hw3.rar': RAR,
  });
  await lab.showWelcome();
  await lab.button('Menu').click();
  await page.getByRole('menuitem', { name: /^Grade/ }).click();
  const field = lab.dialog.getByRole('textbox', { name: 'Submissions' });
  await field.fill(path.join(folder, 'gone'));
  await field.press('Enter');
  await expect(lab.dialog.getByRole('alert')).toContainText('no such file or folder');

  await field.fill(folder);
  await lab.button('Start grading').click();
  await lab.button('Stop').click();
  await expect(lab.dialog.getByRole('status')).toHaveText(/^Stopped: [01] of 2 done$/);
  await lab.button('Resume').click();
  await expect(lab.button('Stop')).toBeVisible();

  await page.reload();
  await expect(field).toHaveValue(folder);
  await expect(lab.dialog.getByRole('status')).toHaveText('Finished: 2 submissions', {
    timeout: 150_000,
  });
  const rows = lab.options('Graded submissions');
  await expect(rows).toHaveText([/40012345 40012346.*Duplicate93 \/ 100/, /Duplicate.*Unreadable/]);
  const detail = page.getByRole('region', { name: 'About the selected submission' });
  await expect(detail).toContainText(/Where: kernel\/vm\.c:\d+.*Why it is wrong/);
  await rows.last().click();
  await expect(detail.getByRole('alert')).toContainText('RAR archive');

  await lab.button('Copy the path of the HTML report').click();
  const report = await page.evaluate(() => navigator.clipboard.readText());
  expect(report).toBe(path.join(folder, 'grades', 'report.html'));
  expect(readFileSync(report, 'utf8')).toContain('93 of 100');
});
