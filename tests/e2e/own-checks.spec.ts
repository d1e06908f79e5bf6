import path from 'node:path';
import { assignmentOf } from '../electron/host/checks/own-assignment.ts';
import { xv6lab } from '../support/cli.ts';
import { jsonFile } from '../support/courses.ts';
import { applyEdits, SMALL_MEMORY } from '../support/mutations.ts';
import { scratchFolder } from '../support/scratch.ts';
import { expect, test } from './fixtures.ts';

test("an instructor's checks show partial credit, hints and prerequisites", async ({
  lab,
  page,
}) => {
  const commands = [
    { type: 'echo a', expect: 'a' },
    { type: 'echo "<b>"', expect: 'c' },
  ];
  const typing = { kind: 'command', commands };
  const assignment = assignmentOf({
    half: { ...typing, partialCredit: true, hints: ['Read echo.c.', 'Count the words.'] },
    later: { ...typing, requires: ['half'] },
    secret: { ...typing, hidden: true },
  });
  const root = path.join(scratchFolder(), 'xv6');
  await xv6lab(['new', root, '--course', jsonFile('course.json', { version: 3, assignment })]);
  await lab.open(applyEdits(root, SMALL_MEMORY));
  await lab.button('Check').click();
  await expect(page.getByRole('status', { name: 'Score' })).toHaveText('15 / 24');
  await expect(page.getByText('Grading also runs 1 hidden check.')).toBeVisible();

  const detail = page.getByRole('region', { name: 'About the selected check' });
  await lab.options('All').filter({ hasText: 'later' }).click();
  await expect(detail).toContainText('This is tried only once the check “half” passes.');
  await lab.options('All').filter({ hasText: 'half' }).click();
  await expect(detail).toContainText(/3 \/ 6.*<b>.*1 of this check’s 2 parts/s);
  await expect(detail).not.toContainText('Read echo.c.');
  await lab.button('Show a hint').click();
  await expect(detail).toContainText('Read echo.c.');
  await expect(detail).not.toContainText('Count the words.');
  await lab.button('Open in the debugger').click();
  await expect(lab.console).toContainText('echo "<b>"');
});
