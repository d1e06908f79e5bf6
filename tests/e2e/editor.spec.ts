import { existsSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { scratchTree } from '../support/scratch.ts';
import { expect, test } from './fixtures.ts';

test('files are created, renamed, deleted and brought back from the tree', async ({
  lab,
  page,
}) => {
  await lab.open();
  const onDisk = (file: string) => existsSync(path.join(lab.root, file));

  await lab.createFile('user/یادداشت.c');
  await page.keyboard.insertText('// شمارندهٔ ارجاع');
  // The rename comes before the autosave would.
  await lab.press('Alt+1', 'F2');
  await lab.dialog.getByLabel('Path').fill('user/sh.c');
  await lab.press('Enter');
  await expect(lab.dialog.getByRole('alert')).toContainText('user/sh.c already exists');
  await lab.dialog.getByLabel('Path').fill('notes/first.c');
  await lab.press('Enter');
  await expect(lab.tab('first.c')).toBeVisible();
  expect(lab.readFile('notes/first.c')).toBe('// شمارندهٔ ارجاع');
  expect(onDisk('user/یادداشت.c')).toBe(false);

  await lab.treeItem('notes').click({ button: 'right' });
  await page.getByRole('menuitem', { name: /^Delete/ }).click();
  await expect(lab.tab('first.c')).toBeHidden();
  expect(onDisk('notes')).toBe(false);
  await lab.button('Undo').click();
  await lab.expectEditing('notes/first.c');
  await expect(lab.editor).toContainText('// شمارندهٔ ارجاع');

  await lab.button('New folder').click();
  await page.keyboard.type('drafts\n');
  await expect(lab.treeItem('drafts')).toBeVisible();
  expect(onDisk('notes/drafts')).toBe(true);

  lab.writeFile('outside.txt', '<b>made elsewhere</b>');
  await lab.treeItem('outside.txt').click();
  await expect(lab.editor).toContainText('<b>made elsewhere</b>');
});

test('no text is lost when a file changes or vanishes on disk', async ({ lab, page }) => {
  const root = scratchTree();
  writeFileSync(path.join(root, 'note.txt'), 'first\r\n');
  await lab.open(root);
  await lab.goToFile('note.txt');
  const notice = lab.editor.getByRole('alert');

  await test.step('typing is saved, with the line ends that the file had', async () => {
    await expect(lab.statusBar).toContainText(/UTF-8\s*CRLF/);
    await lab.goToEnd();
    await page.keyboard.type('typed\n');
    await expect.poll(() => lab.readFile('note.txt')).toBe('first\r\ntyped\r\n');
  });

  await test.step('a clean buffer follows the disk', async () => {
    lab.writeFile('note.txt', 'second\n');
    await expect(lab.editor).toContainText('second');
    await expect(notice).toBeHidden();
  });

  await test.step('a file deleted outside stays open', async () => {
    rmSync(path.join(root, 'note.txt'));
    await expect(notice).toContainText('deleted outside the lab');
    await lab.replaceText('mine\n');
  });

  await test.step('an edited buffer and a changed file are both kept until one is chosen', async () => {
    lab.writeFile('note.txt', 'theirs\n');
    await expect(notice).toContainText('changed on disk');
    await lab.press('F5');
    await expect(lab.dialog).toContainText('note.txt could not be saved');
    await lab.press('Escape', 'Alt+W');
    await expect(lab.dialog).toContainText('Close note.txt without saving?');
    await lab.press('Escape');
    expect(lab.readFile('note.txt')).toBe('theirs\n');

    await lab.button('Compare').click();
    await expect(lab.dialog.locator('.editor.original')).toContainText('theirs');
    await expect(lab.dialog.locator('.editor.modified')).toContainText('mine');
    await lab.dialog.getByRole('button', { name: 'Use the version on disk' }).click();
    await expect(lab.editor).toContainText('theirs');
    await lab.expectEditing('note.txt');
    await lab.press('ControlOrMeta+Z');
    await expect.poll(() => lab.readFile('note.txt')).toBe('mine\n');
  });

  await test.step('a deleted file can be saved again', async () => {
    rmSync(path.join(root, 'note.txt'));
    await lab.button('Save it again').click();
    await expect(notice).toBeHidden();
    expect(lab.readFile('note.txt')).toBe('mine\n');
  });

  await test.step('a failed save is shown until one succeeds', async () => {
    await lab.replaceText(`${'x'.repeat(1023)}\n`.repeat(2100));
    await expect(notice).toContainText(/Not saved.*limit/);
    await expect(lab.statusBar).toContainText('1 file not saved');
    await lab.replaceText('small again\n');
    await expect(notice).toBeHidden();
    expect(lab.readFile('note.txt')).toBe('small again\n');
  });

  await test.step('what is typed just before the page goes is saved', async () => {
    await page.keyboard.insertText('last words');
    await page.reload();
    await expect.poll(() => lab.readFile('note.txt')).toBe('small again\nlast words');
  });
});

test('search and quick open lead to the line, in every language of the tree', async ({
  lab,
  page,
}) => {
  await lab.open();
  await lab.press('ControlOrMeta+Shift+F');
  await page.keyboard.type('UVMCOPY');
  const results = page.getByRole('tree', { name: 'Search results' });
  await results
    .getByRole('treeitem', { name: /^int uvmcopy/ })
    .last()
    .click();
  await expect(results.locator('mark').last()).toHaveText('uvmcopy');
  await lab.expectEditing('kernel/vm.c');
  const line = lab
    .readFile('kernel/vm.c')
    .split('\n')
    .findIndex((text) => text.startsWith('int uvmcopy'));
  await expect(lab.statusBar).toContainText(`Ln ${line + 1}, Col 12`);
  await expect(results.getByText(`${line + 1}`, { exact: true })).toBeVisible();
  await lab.button('Match case').click();
  await expect(page.getByText('No matches')).toBeVisible();

  await lab.press('ControlOrMeta+P');
  await page.keyboard.type('trmpS');
  await expect(lab.options('Matching files').first()).toHaveText('kernel/trampoline.S');
  await lab.press('Escape');

  for (const [file, language] of [
    ['kernel/trampoline.S', 'RISC-V assembly'],
    ['kernel/kernel.ld', 'Linker script'],
    ['Makefile', 'Makefile'],
    ['kernel/kalloc.c', 'C'],
  ]) {
    await lab.goToFile(file);
    await expect(lab.statusBar.getByText(language, { exact: true })).toBeVisible();
    const colourCount = () =>
      lab.editor
        .locator('.view-line span span')
        .evaluateAll((spans) => new Set(spans.map((span) => getComputedStyle(span).color)).size);
    await expect.poll(colourCount).toBeGreaterThan(2);
  }
});
