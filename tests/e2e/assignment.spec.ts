import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { PALETTES } from '../../renderer/memory/palette.ts';
import { CHECKOUT } from '../support/scratch.ts';
import { expect, test } from './fixtures.ts';

const SOLUTION = path.join(CHECKOUT, 'xv6', 'assignments', 'cow', 'solution');
const solved = (file: string) => readFileSync(path.join(SOLUTION, file), 'utf8');
const TWO_THIRDS = Math.floor((32_768 * 2) / 3);
/** The arrow and labels of a copy lie over some 800 frames of the map. */
const COVERED = 1200;

test('a student adds copy-on-write in the editor and watches it happen', async ({ lab, page }) => {
  const { roles } = PALETTES.light;

  await test.step('the assignment starts from the welcome screen', async () => {
    await lab.showWelcome();
    await lab.button(/^Start the assignment/).click();
    lab.root = await lab.dialog.getByLabel('Folder').inputValue();
    await lab.button('Create and open').click();
    await lab.expectEditing('kernel/kalloc.c');
    await lab.tab('Files').click();
  });

  await test.step('on the starter, the two-thirds program cannot fork', async () => {
    await lab.createFile('user/cowtest.c');
    await lab.paste(solved('user/cowtest.c'));
    const lines = solved('Makefile').split('\n');
    const added = lines.findIndex((line) => line.includes('_cowtest'));
    await lab.goToFile(`Makefile:${added + 1}`);
    await lab.paste(`${lines[added]}\n`);
    await lab.press('F1');
    await lab.runToPrompt();
    await expect(page.getByRole('tabpanel', { name: 'Handout' })).toBeVisible();
    await expect(lab.map).toBeVisible();
    await lab.tab('Files').click();
    expect(lab.readFile('Makefile')).toBe(solved('Makefile'));
    await lab.enter('cowtest');
    await expect(lab.console).toContainText('cowtest: fork failed');
    expect(await lab.counter('Copied')).toBe(0);
  });

  await test.step('the solution goes in through the editor', async () => {
    const files = readdirSync(path.join(SOLUTION, 'kernel')).map((name) => `kernel/${name}`);
    for (const file of files) {
      await lab.goToFile(file);
      await lab.replaceText(solved(file));
    }
    await lab.button('Run').click();
    await expect(lab.console).not.toContainText('cowtest');
    await lab.expectPrompt();
    for (const file of files) expect(lab.readFile(file)).toBe(solved(file));
  });

  await test.step('after the fork, two thirds of memory is shared', async () => {
    expect(await lab.framesColoured(roles.sharedCow)).toBeLessThan(50);
    await lab.enter('cowtest -s');
    await expect(lab.console).toContainText('forked; press Enter');
    await expect.poll(() => lab.counter('Shared')).toBeGreaterThanOrEqual(TWO_THIRDS);
    expect(await lab.counter('Shared')).toBeLessThan(TWO_THIRDS + 50);
    expect(await lab.counter('Memory saved')).toBeCloseTo(TWO_THIRDS / 256, 0);
    await expect
      .poll(() => lab.framesColoured(roles.sharedCow))
      .toBeGreaterThan(TWO_THIRDS - COVERED);
    expect(await lab.framesColoured(roles.sharedCow)).toBeLessThan(TWO_THIRDS + 50);
  });

  await test.step('one write copies one frame', async () => {
    await page.emulateMedia({ reducedMotion: 'no-preference' });
    await lab.tab(/^Copies/).click();
    // The child's first store to its stack is a copy too, and comes before the pause.
    await expect(lab.options('Latest copies').first()).toContainText('cowtest');
    const before = {
      copied: await lab.counter('Copied'),
      faults: await lab.counter('COW faults'),
      shared: await lab.counter('Shared'),
      picture: await lab.map.locator('canvas').screenshot(),
    };
    await lab.enter('');
    await expect(lab.console).toContainText('the child wrote one page');
    await expect.poll(() => lab.counter('Copied')).toBe(before.copied + 1);
    expect(await lab.counter('COW faults')).toBe(before.faults + 1);
    expect(await lab.counter('Shared')).toBe(before.shared - 1);
    expect(await lab.map.locator('canvas').screenshot()).not.toEqual(before.picture);

    const copy = lab.options('Latest copies').first();
    const [address, , to] = (await copy.innerText()).match(/0x[\da-f]+/g)!;
    await copy.getByText(to).click();
    const frame = page.getByRole('tabpanel', { name: 'Frame' });
    await expect(frame.getByRole('heading')).toContainText(`${to}Private`);
    await expect(lab.options('Who maps this frame')).toHaveCount(1);
    await expect(lab.options('Who maps this frame')).toContainText(address);
    await expect(frame.getByRole('img', { name: /writable/ })).toBeVisible();
  });

  await test.step('the test passes and the frames come back', async () => {
    await lab.enter('');
    await expect(lab.console).toContainText('cowtest: ok');
    await expect.poll(() => lab.counter('Free')).toBeGreaterThan(32_000);
    await expect.poll(() => lab.framesColoured(roles.sharedCow)).toBeLessThan(50);
  });
});
