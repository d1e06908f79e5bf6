import path from 'node:path';
import { CHECKOUT } from '../support/scratch.ts';
import { expect, inDesktopApp } from './fixtures.ts';

// Chromium replaces Electron here: this tests the harness that XV6LAB_APP turns on, not the app.
const test = inDesktopApp(process.execPath, path.join(CHECKOUT, 'tests', 'e2e', 'stand-in-app.js'));

test('the desktop harness follows the window across a restart', async ({ lab, page }) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await lab.open();
  await lab.press('ControlOrMeta+A');
  await page.keyboard.insertText('// kept\n');
  await expect.poll(() => lab.readFile('kernel/kalloc.c')).toBe('// kept\n');
  const { pid } = lab.host;

  await lab.open(lab.root);
  expect(() => process.kill(pid!, 0)).toThrow('ESRCH');
  await expect(lab.editor).toContainText('// kept');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await expect(page).toHaveTitle(/xv6/);
});
