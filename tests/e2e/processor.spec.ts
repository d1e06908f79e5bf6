import { readFileSync } from 'node:fs';
import path from 'node:path';
import { addProgram } from '../support/edit-tree.ts';
import { applyEdits, SMALL_MEMORY } from '../support/mutations.ts';
import { scratchFolder, scratchTree } from '../support/scratch.ts';
import { DebuggerView } from './debugger-view.ts';
import { expect, test } from './fixtures.ts';
import { accessibilityFaults, clippedParts } from './screen-faults.ts';

const FAMILY = `open("missing", 0);
for (int i = 0; i < 2; i++) if (fork() == 0) { sleep(3); exit(7); }
wait(0); wait(0); printf("done\\n");`;

test('the processor is shown live and in the past, and a click goes there', async ({
  lab,
  page,
}) => {
  const root = applyEdits(scratchTree(), SMALL_MEMORY);
  addProgram(root, 'family', FAMILY);
  await lab.open(root);
  const debug = new DebuggerView(lab);
  const panel = page.locator('#panel-processor');
  const selected = panel.locator('[aria-live]');
  const show = (view: number) => panel.getByRole('radio').nth(view).click();

  async function pressUntil(key: string, wanted: RegExp) {
    for (let text = await selected.textContent(); !wanted.test(text!);) {
      await lab.press(key);
      await expect(selected).not.toHaveText(text!);
      text = await selected.textContent();
    }
  }

  await lab.runToPrompt();
  await lab.press('Alt+0');
  await lab.enter('family');
  await expect(lab.console).toContainText('done');
  await lab.expectPrompt();

  await test.step('the chart follows the last command, and the table has its times', async () => {
    await expect(panel.locator('.chart-labels .process')).toHaveText([
      'init1',
      'sh2',
      'family3',
      'family4',
      'family5',
    ]);
    await show(1);
    const cells = panel.getByRole('row', { name: /^family \(4\)/ }).getByRole('cell');
    await expect(cells.first()).toHaveText(/\d/);
    const [turnaround, waiting, , running, asleep] = (await cells.allInnerTexts()).map((text) =>
      Number(text.replaceAll(',', '')),
    );
    expect(waiting + running + asleep).toBeCloseTo(turnaround, 1);
    expect(asleep).toBeGreaterThan(0);
    await lab.button('family (4)').click();
  });

  await test.step('a click on a slice goes to its context switch, and so do the keys', async () => {
    await expect(panel.getByRole('combobox')).toHaveValue('zoomed');
    await expect(panel.locator('.chart-labels .process').nth(3)).toHaveText('family4');
    await pressUntil('ArrowDown', /^family \(4\) is ready/);
    await pressUntil('ArrowRight', /^family \(4\) sleeps on ticks/);
    await lab.press('f', 'Escape');
    await expect(selected).toBeEmpty();
    const label = (await panel.locator('.chart-labels .process').nth(3).boundingBox())!;
    const plot = (await panel.locator('canvas').boundingBox())!;
    await page.mouse.click(plot.x + plot.width / 2, label.y + label.height / 2);
    await expect(panel.locator('.chart-details')).toContainText('family (4) sleeps on ticks');
    await expect(debug.time).toHaveText('Past');
    await expect(debug.calls.nth(2)).toContainText(/^sleep/);
    await lab.press('Alt+0');
    await pressUntil('ArrowRight', /^family \(4\) runs on hart/);
    await lab.press('Enter');
    await expect(debug.calls.filter({ hasText: /^scheduler/ })).toBeAttached();
  });

  await test.step('the lock that the scheduler holds at that moment has its holder', async () => {
    await show(3);
    await expect(
      panel.getByRole('row', { name: /^proc\[3\]\.lock Held by hart \d/ }),
    ).toBeAttached();
    await expect(panel.getByRole('row', { name: /^tickslock .*spin [1-9]/ })).toBeAttached();
  });

  await test.step('system calls are filtered, and a click goes to one', async () => {
    await show(2);
    await panel.getByLabel('Process', { exact: true }).fill('family');
    await panel.getByLabel('System call', { exact: true }).fill('open, exit');
    await expect(lab.options('System calls')).toHaveText([
      'family (3) open("missing", O_RDONLY) = -1',
      /^family \([45]\) exit\(7\) = \?$/,
      /^family \([45]\) exit\(7\) = \?$/,
      'family (3) exit(0) = ?',
    ]);
    await lab.options('System calls').first().click();
    await expect(debug.calls.filter({ hasText: 'family.c' })).toBeAttached();
  });

  await test.step('the trace is exported', async () => {
    const file = path.join(scratchFolder(), 'run.json');
    await lab.button('Export a Trace for Perfetto…').click();
    await lab.dialog.getByLabel('Location').fill(file);
    await lab.press('Enter');
    await expect(page.getByText(/^Saved run\.json/)).toBeVisible();
    expect(JSON.parse(readFileSync(file, 'utf8')).traceEvents).toContainEqual(
      expect.objectContaining({ name: 'asleep on ticks', pid: 4 }),
    );
  });

  const PARTS = ['.chart-labels .process', 'tfoot', '.traced-call', '.lock-group'];
  async function inspect(coloursOnly: boolean) {
    for (const [view, part] of PARTS.entries()) {
      await show(view);
      await expect(panel.locator(part).first()).toBeVisible();
      expect.soft(await clippedParts(page)).toEqual([]);
      expect
        .soft(await accessibilityFaults(page, { part: '#panel-processor', coloursOnly }))
        .toEqual([]);
    }
  }
  await page.setViewportSize({ width: 1024, height: 640 });
  await test.step('each view is accessible and whole in a small window', () => inspect(false));
  await page.emulateMedia({ colorScheme: 'dark' });
  await lab.button('فارسی').click();
  await expect(lab.tab('پردازنده')).toBeAttached();
  await test.step('and in Persian, in the dark theme', () => inspect(true));
});
