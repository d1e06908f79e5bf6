import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { addProgram, editFile } from '../support/edit-tree.ts';
import { scratchTree } from '../support/scratch.ts';
import { expect, test } from './fixtures.ts';
import { numberIn } from './lab-window.ts';

test('the console is a terminal on a machine that can be paused, reset and stopped', async ({
  lab,
  page,
}) => {
  const root = scratchTree();
  const flood = `for (int n = 0; ; n++) printf("${'.'.repeat(60)} line %d\\n", n);`;
  editFile(root, 'kernel/sysproc.c', /uint64 sys_sysinfo\(void\)\s*\{/, `$&${flood}`);
  await lab.open(root);
  await page.getByLabel('Harts').selectOption('2');
  await lab.runToPrompt();
  await expect(lab.console).toContainText('hart 1 starting');
  await expect(lab.console).not.toContainText('hart 2 starting');

  await test.step('Ctrl-U, Ctrl-P and Ctrl-D reach the guest', async () => {
    await page.keyboard.type('mistake');
    await lab.press('Control+U');
    await lab.enter('echo kept > saved');
    await lab.expectPrompt();
    await expect(lab.console).not.toContainText('mistake');
    await lab.press('Control+P');
    await expect.poll(() => lab.consoleText()).toMatch(/^1 +sleep\w* +init/m);
    await expect(page.getByRole('dialog')).toBeHidden();
  });

  await test.step('a paste longer than the kernel’s buffer arrives whole', async () => {
    const lines = 3;
    await lab.enter('wc');
    await lab.paste(`${'x'.repeat(63)}\n`.repeat(lines));
    await lab.press('Control+D');
    await expect(lab.console).toContainText(`${lines} ${lines} ${lines * 64}`);
  });

  await test.step('selected output can be copied, and Shift+Tab leaves', async () => {
    await lab.enter('echo copyme');
    await expect.poll(() => lab.consoleText()).toMatch(/^copyme\s+\$$/m);
    const row = await lab.console.locator('> div', { hasText: /^copyme/ }).boundingBox();
    await page.mouse.dblclick(row!.x + 10, row!.y + row!.height / 2);
    await lab.press('ControlOrMeta+C');
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe('copyme');
    await lab.press('Shift+Tab');
    await expect(lab.button('Clear the console')).toBeFocused();
  });

  await test.step('a paused machine holds typing until it resumes', async () => {
    await lab.button('Pause').click();
    await expect(lab.machineState).toHaveText('Paused');
    await lab.enter('echo later');
    await expect(lab.console).not.toContainText('later');
    await lab.press('F6');
    await expect.poll(() => lab.consoleText()).toMatch(/^later/m);
  });

  await test.step('a reload brings the output back', async () => {
    await page.reload();
    await expect.poll(() => lab.consoleText()).toMatch(/^later/m);
  });

  await test.step('the editor works during endless output, which keeps coming', async () => {
    // Output is quickest with no other hart to take the UART's interrupts.
    await page.getByLabel('Harts').selectOption('1');
    await lab.button('Reboot').click();
    await expect(lab.console).not.toContainText('later');
    await lab.expectPrompt();
    await lab.enter('sysinfo');
    await expect(lab.console).toContainText('... line');
    await lab.goToFile('README');
    await page.keyboard.type('12345');
    await expect.poll(() => lab.readFile('README')).toMatch(/^12345/);
    // Far more than the host sends without being told that it was shown.
    await expect.poll(() => numberIn(lab.console)).toBeGreaterThan(4000);
  });

  await test.step('Reboot clears the console and keeps the disk', async () => {
    await lab.button('Reboot').click();
    await lab.expectPrompt();
    await expect(lab.console).not.toContainText('line');
    await lab.enter('cat saved');
    await expect.poll(() => lab.consoleText()).toMatch(/^kept/m);
    await lab.press('Shift+F5');
    await expect(lab.machineState).toHaveText('Stopped');
    await expect(lab.button('Pause')).toBeDisabled();
  });
});

test('errors and crashes lead to the line that caused them', async ({ lab, page }) => {
  const root = scratchTree();
  const sysproc = readFileSync(path.join(root, 'kernel/sysproc.c'), 'utf8');
  const header = 'uint64 sys_sysinfo(void)\n{\n';
  const withLine = (text: string) => sysproc.replace(header, `${header}  ${text}\n`);
  const line = sysproc.slice(0, sysproc.indexOf(header)).split('\n').length + 2;
  writeFileSync(path.join(root, 'kernel/sysproc.c'), withLine('undeclared = 1;'));
  addProgram(root, 'broken', 'extern int absent(void); absent();');
  await lab.open(root);

  await test.step('a compiler error is listed and marked', async () => {
    await lab.press('F5');
    await lab
      .options('Problems')
      .filter({ hasText: `kernel/sysproc.c:${line}` })
      .click();
    await lab.expectEditing('kernel/sysproc.c');
    await expect(lab.statusBar).toContainText(`Ln ${line}, Col 3`);
    await expect(lab.editor.locator('.squiggly-error')).toHaveCount(1);
  });

  await test.step('the kernel boots without a program that does not link', async () => {
    await lab.replaceText(withLine('panic("on purpose");'));
    await lab.press('F5');
    await lab.button('Boot without broken').click();
    await lab.expectPrompt();
    await expect(lab.editor.locator('.squiggly-error')).toHaveCount(0);
    await lab.enter('broken');
    await expect(lab.console).toContainText('exec broken failed');
  });

  await test.step('a panic has a backtrace whose lines open', async () => {
    await lab.goToFile('Makefile');
    await lab.enter('sysinfo');
    await expect(lab.machineState).toHaveText('Crashed');
    await expect(page.getByRole('tabpanel', { name: /^Backtrace/ })).toContainText('on purpose');
    await lab.options('Calls').filter({ hasText: 'sys_sysinfo' }).click();
    await lab.expectEditing('kernel/sysproc.c');
    await expect(lab.statusBar).toContainText(`Ln ${line},`);
  });

  await test.step('the Build tab says which toolchain was used, and why', async () => {
    await lab.tab('Build').click();
    const build = page.getByRole('tabpanel', { name: 'Build' });
    await expect(build).toContainText(/Built with Embedded Clang in [\d.]+ s\. \S+/);
    await expect(build.getByRole('log')).not.toBeEmpty();
    const automatic = await build
      .getByText(/^Built with/)
      .locator('span')
      .innerText();
    await build.getByLabel('Toolchain').selectOption('embedded');
    await lab.press('F5');
    await expect(lab.button('Boot without broken')).toBeVisible();
    await lab.tab('Build').click();
    await expect(build).toContainText('The build with Embedded Clang failed');
    await expect(build).not.toContainText(automatic);
  });
});
