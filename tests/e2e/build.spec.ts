import { editFile } from '../support/edit-tree.ts';
import { scratchTree } from '../support/scratch.ts';
import { expect, test } from './fixtures.ts';

test('a tree remembers its make variables, and its listings open', async ({ lab, page }) => {
  const root = scratchTree();
  editFile(root, 'Makefile', 'all: ', '$K/main.o: CFLAGS += -DPOLICY=\\"$(POLICY)\\"\nall: ');
  editFile(root, 'kernel/main.c', 'kernel is booting', '" POLICY " $&');
  await lab.open(root);
  const field = page.getByRole('textbox', { name: 'Make variables' });
  await lab.tab('Build').click();
  await expect(lab.button('Listings')).toBeDisabled();
  await field.fill('FCFS');
  await expect(field).toHaveAccessibleDescription(/NAME=VALUE/);
  await field.fill('POLICY=FCFS CPUS=1');
  await lab.runToPrompt();
  await expect(lab.console).toContainText('FCFS kernel is booting');
  await expect(lab.statusBar).toContainText('POLICY=FCFS');

  await page.reload();
  await lab.tab('Build').click();
  await expect(field).toHaveValue('POLICY=FCFS CPUS=1');
  await lab.button('Listings').click();
  await page.getByRole('menuitem', { name: 'kernel/kernel.asm' }).click();
  await expect(lab.editor).toContainText('<_entry>:');
});
