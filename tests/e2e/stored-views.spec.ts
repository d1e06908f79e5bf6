import { releasedFiles } from '../stored-formats/released.ts';
import { DebuggerView } from './debugger-view.ts';
import { expect, test } from './fixtures.ts';

test('the window opens as release 0.1.0 left it', async ({ lab, page }) => {
  const { root, at } = releasedFiles();
  lab.host.env.XV6LAB_HOME = root;
  await lab.open(at('course-workspace'));

  await lab.expectEditing('kernel/vm.c');
  await expect(lab.statusBar).toContainText('Ln 3,');
  await expect(lab.tab(/^Makefile/)).toBeVisible();
  await expect(new DebuggerView(lab).breakpointMarks).toHaveText('3');

  await expect(lab.tab(/^Problems/)).toHaveAttribute('aria-selected', 'true');
  const handout = page.getByRole('tabpanel', { name: 'Handout' });
  await expect(handout.getByRole('heading', { level: 2 })).toHaveText('Share pages');
  await lab.tab('Files').click();
  await expect(lab.treeItem('kernel')).toHaveAttribute('aria-expanded', 'true');
  await expect(page.getByRole('separator').first()).toHaveAttribute('aria-valuenow', '16.8');
  await lab.tab(/^Changes/).click();
  await expect(page.getByRole('textbox', { name: 'Commit message' })).toHaveValue('Half a message');
});
