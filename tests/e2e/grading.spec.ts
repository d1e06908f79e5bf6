import { readFileSync } from 'node:fs';
import path from 'node:path';
import {
  changes,
  edited,
  folderOf,
  PDF,
  RAR,
  zipOf,
} from '../electron/host/grading/submissions.ts';
import { MUTATIONS, SMALL_MEMORY } from '../support/mutations.ts';
import { expect, test } from './fixtures.ts';
import { shortCourse } from './short-course.ts';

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
  await expect(rows).toHaveText([/40012345 40012346.*Duplicate95 \/ 100/, /Duplicate.*Unreadable/]);
  const detail = page.getByRole('region', { name: 'About the selected submission' });
  await expect(detail).toContainText(/Where: kernel\/vm\.c:\d+.*Why it is wrong/);
  await rows.last().click();
  await expect(detail.getByRole('alert')).toContainText('RAR archive');

  await lab.button('Copy the path of the HTML report').click();
  const report = await page.evaluate(() => navigator.clipboard.readText());
  expect(report).toBe(path.join(folder, 'grades', 'report.html'));
  expect(readFileSync(report, 'utf8')).toContain('95 of 100');
});

test('from a bulk download and a roster, through review and marks, to a gradebook file', async ({
  lab,
  page,
}) => {
  const [jane, ali, sam, mina] = ['40010060', '40010061', '40010062', '40010063'];
  const work = await zipOf(changes, { 'report.pdf': PDF });
  const folder = folderOf({
    'OS-HW3-482913.zip': await zipOf({
      [`Jane Doe_7654321_assignsubmission_file/${jane}_${ali}_hw3.zip`]: work,
      [`علی رضایی_7654322_assignsubmission_file/${jane}_${ali}_hw3.zip`]: work,
      'S. Roe_7654323_assignsubmission_file/hw3.zip': await zipOf(changes),
    }),
    'roster.csv': `Full name,ID number\nJane Doe,${jane}\nعلی رضایی,${ali}\nSam Roe,${sam}\nMina Sol,${mina}\n`,
    ...shortCourse({
      points: { build: 30, boot: 40 },
      marks: { report: 10, defence: 20 },
      late: { deadline: '2027-01-12T23:59+03:30', percentPerDay: 10 },
    }),
  });
  const field = (name: string | RegExp) => lab.dialog.getByRole('textbox', { name });
  const show = (name: RegExp) => lab.dialog.getByRole('radio', { name }).click();
  await lab.showWelcome();
  await lab.button('Menu').click();
  await page.getByRole('menuitem', { name: /^Grade/ }).click();
  await field('Submissions').fill(path.join(folder, 'OS-HW3-482913.zip'));
  await field('Roster').fill(path.join(folder, 'roster.csv'));
  await field('Course file').fill(path.join(folder, 'course.json'));
  await lab.button('Start grading').click();
  await expect(lab.dialog.getByRole('status')).toHaveText('Finished: 3 submissions', {
    timeout: 150_000,
  });

  await show(/^Students/);
  const students = lab.options('Students');
  await expect(students).toHaveText([
    /40010060Jane DoeNeeds marks/,
    /40010061علی رضاییNeeds marks/,
    /\?S\. RoeNeeds review/,
    /40010062Sam RoeNothing handed in/,
    /40010063Mina SolNothing handed in/,
  ]);
  const detail = page.getByRole('region', { name: 'About the selected student' });
  await expect(detail).toContainText(/counts, and not.*same code.*Questions for the oral defence/);
  await students.nth(2).click();
  await detail.getByRole('button', { name: /^S\. Roe/ }).click();
  const owners = lab.dialog.getByRole('combobox', { name: 'Student numbers' });
  await owners.fill('40019999');
  await owners.press('Enter');
  await expect(lab.dialog.getByRole('alert')).toContainText('40019999 is not on the roster');
  await owners.fill(sam);
  await lab.button('Assign').click();
  await expect(lab.options('Graded submissions').nth(1)).toContainText(sam);

  await show(/^Similar \(1\)/);
  await expect(lab.options('Similar')).toHaveText([/100%.*40010060 40010061.*40010062/]);
  await expect(page.getByRole('region', { name: 'The matching code' })).toContainText('kref.lock');

  await show(/^Students/);
  await students.first().click();
  await field(/^Report out of/).fill('12');
  await field(/^Oral defence/).fill('۱۷٫۵');
  await lab.dialog.getByRole('checkbox', { name: `Also for ${ali}` }).check();
  await lab.button('Save marks').click();
  await expect(detail.getByRole('alert')).toContainText('from 0 to 10');
  await field(/^Report out of/).fill('8');
  await lab.button('Save marks').click();
  await expect(students.nth(1)).toContainText('95.5 / 100');

  await students.nth(2).click();
  await field(/^Report out of/).fill('0');
  await field(/^Oral defence/).fill('10');
  await field('Days late').fill('2');
  await detail.getByText('Override checks').click();
  await field('Points for boot').fill('20');
  await field('Reason for boot').fill('Could not explain it.');
  await field('Reason for boot').press('Enter');
  await expect(students.nth(2)).toContainText('48 / 100');

  await lab.button('Grade new and changed').click();
  await page.reload();
  await expect(lab.dialog).toContainText('3 of 4 marks are final');
  const out = path.join(folder, 'OS-HW3-482913-grades');
  expect(readFileSync(path.join(out, 'moodle.csv'), 'utf8').split('\r\n')).toEqual([
    'ID number,Full name,hw3,Feedback',
    `${jane},Jane Doe,95.5,`,
    `${ali},علی رضایی,95.5,`,
    `${sam},Sam Roe,48,`,
    '',
  ]);
  expect(readFileSync(path.join(out, 'feedback', `${sam}.html`), 'utf8')).toContain(
    'Could not explain it.',
  );
});
