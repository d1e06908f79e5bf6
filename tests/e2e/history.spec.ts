import { existsSync } from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '../support/scratch.ts';
import { expect, test } from './fixtures.ts';

test('a student reviews changes, commits some, restores a commit and gets their work back', async ({
  lab,
  page,
}) => {
  const settings = path.join(scratchFolder(), 'none');
  Object.assign(lab.host.env, { GIT_CONFIG_GLOBAL: settings, GIT_CONFIG_SYSTEM: settings });
  await lab.open();
  const original = lab.readFile('kernel/vm.c');
  const lines = original.split('\n');
  const edited = lines.toSpliced(99, 0, '// second change').toSpliced(19, 0, '// first change');
  lab.writeFile('kernel/vm.c', edited.join('\n'));
  lab.writeFile('user/cow.c', '// آزمون\n');
  await expect(lab.tab('Changes 2')).toBeVisible();

  await lab.press('ControlOrMeta+Shift+G');
  await lab.button('kernel/vm.c changed').click();
  await expect(lab.dialog.getByText('2 changes')).toBeVisible();
  await expect(lab.dialog).toContainText('// second change');
  await lab.button('Next change').click();
  await lab.button('Go to this line').click();
  await expect(lab.statusBar).toContainText(/\b101\b/);

  // Typed a moment before the commit, and so not yet saved.
  await page.getByRole('checkbox', { name: 'Include user/cow.c' }).uncheck();
  await page.getByRole('textbox', { name: 'Commit message' }).fill('<b>شمارنده</b>');
  await page.getByRole('textbox', { name: 'Your name' }).fill('دانشجوی یکم');
  await page.getByRole('textbox', { name: 'Your e-mail' }).fill('a@example.invalid');
  await lab.editorInput.focus();
  await page.keyboard.insertText('/* last */');
  await lab.button('Commit 1 file').click();
  const commits = page.getByRole('list', { name: 'History' }).getByRole('button');
  await expect(commits).toHaveText([/^<b>شمارنده<\/b>دانشجوی یکم/, /^Start from the base/]);
  await expect(lab.tab('Changes 1')).toBeVisible();
  const committed = lab.readFile('kernel/vm.c');
  expect(committed).toContain('/* last */');

  await commits.last().click();
  await lab.button('Restore all files to this commit…').click();
  await lab.button('Restore').click();
  await expect(page.getByText('Restored 2 files.')).toBeVisible();
  await expect(lab.editor).not.toContainText('second change');
  expect(lab.readFile('kernel/vm.c')).toBe(original);
  expect(existsSync(path.join(lab.root, 'user/cow.c'))).toBe(false);

  await page.getByRole('radio', { name: 'Backups' }).click();
  await lab.button('Restore user/cow.c from the backup').click();
  await page.getByRole('radio', { name: 'Compared with the base (1)' }).click();
  await expect(lab.button('user/cow.c added')).toBeVisible();
  expect(lab.readFile('user/cow.c')).toBe('// آزمون\n');
});
