import { expect, test } from 'vitest';
import { explain } from '../../../../electron/host/checks/reasons.ts';
import { readCourse } from '../../../../electron/host/course/course.ts';

test('another check is named by its id, and for the window by its title', async () => {
  const { assignment } = await readCourse();
  const say = (naming?: 'title') =>
    explain({ key: 'blocked', by: 'isolation' }, assignment.checks[0], assignment, naming);
  expect(say()).toContain('the mistake that isolation reports');
  expect(say('title')).toContain('the mistake that the check “Writes stay private” reports');
});
