import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { applyEdits, SMALL_MEMORY } from '../support/mutations.ts';
import { scratchTree } from '../support/scratch.ts';
import { DebuggerView } from './debugger-view.ts';
import { expect, test } from './fixtures.ts';

const VM = 'kernel/vm.c';
const smallSolution = () => applyEdits(scratchTree('solution'), SMALL_MEMORY);

test('breakpoints follow edits, and a stop can be inspected and stepped both ways', async ({
  lab,
  page,
}) => {
  await lab.open(smallSolution());
  const debug = new DebuggerView(lab);
  const line = (text: string) => debug.lineOf(VM, text);
  const MAP = 'if (mappages(child';

  await test.step('a breakpoint moves with its line, and survives a reload', async () => {
    const before = line(MAP);
    await lab.goToFile(`${VM}:${before}`);
    await lab.editor.locator('.line-numbers').getByText(`${before}`, { exact: true }).click();
    await expect(debug.breakpointMarks).toHaveText(`${before}`);
    await lab.goToFile(`${VM}:${before - 3}`);
    await lab.press('Enter', 'Enter');
    await expect(debug.breakpointMarks).toHaveText(`${before + 2}`);
    await expect.poll(() => line(MAP)).toBe(before + 2);
    await page.reload();
    await expect(debug.breakpointMarks).toHaveText(`${before + 2}`);
  });

  await test.step('limited to the shell, it lets init fork', async () => {
    await lab.goToFile(`${VM}:${line(MAP)}`);
    await debug.breakpointMarks.click({ button: 'right' });
    await expect(page.getByRole('menuitem')).toHaveText([/^Remove Breakpoint/, /^Edit Breakpoint/]);
    await page.getByRole('menuitem').last().click();
    await lab.dialog.getByLabel('Process').fill('sh');
    await lab.press('Enter');
    await lab.runToPrompt();
    await expect(debug.bar).toBeHidden();
    await lab.enter('echo hello');
    await debug.expectAt('uvmcopy', VM, line(MAP));
    await expect(page.getByLabel('Hart', { exact: true }).locator(':checked')).toContainText(
      'sh (2)',
    );
    await expect(debug.calls.filter({ hasText: 'sh.c' }).first()).toBeAttached();
  });

  await test.step('variables open, and expressions and hovers have values', async () => {
    await debug.calls.filter({ hasText: /^forkproc\.c/ }).click();
    await expect(lab.editor.getByRole('textbox', { name: 'Text of kernel/proc.c' })).toBeAttached();
    await page.getByLabel('Expression', { exact: true }).fill('proc[1]');
    await lab.press('Enter');
    await debug.variable('proc[1]').click();
    await expect(debug.variable('name')).toContainText('"sh"');
    await page.getByRole('tree', { name: 'Locals' }).press('Delete');
    await expect(debug.variable('name')).toBeHidden();
    await debug.inspect('Globals');
    await expect(debug.variable('kref')).toBeAttached();
    await debug.calls.first().click();
    await debug.expectAt('uvmcopy', VM, line(MAP));
    await lab.editor
      .locator('.view-line', { hasText: 'mappages(child' })
      .getByText('child')
      .hover();
    await expect(page.locator('.monaco-hover:visible')).toContainText(/pagetable_t\schild\s=\s0x8/);
  });

  await test.step('registers are decoded, and memory can be read', async () => {
    await debug.inspect('Registers');
    await expect(page.getByRole('row', { name: /^satp/ })).toContainText(/Sv39/);
    await expect(page.getByRole('region', { name: 'Registers' })).toContainText('sstatus.FS');
    await debug.inspect('Memory');
    await page.getByLabel('Address or expression').fill('proc[0].name');
    await lab.press('Enter');
    await expect(page.getByRole('region', { name: 'Bytes' })).toContainText('69 6e 69 74 00');
    await debug.inspect('Locals');
  });

  await test.step('steps go into, out and over, and back again', async () => {
    const start = await debug.now();
    await debug.move('F11');
    await expect(debug.selectedCall).toContainText('mappages');
    await debug.move('Shift+F11');
    await expect(debug.selectedCall).toContainText('uvmcopy');
    await debug.move('ControlOrMeta+F6');
    expect(await debug.now()).toBe(start);
    await debug.move('F10');
    await debug.expectAt('uvmcopy', VM, line('kref_increment((void *)pa)'));
    await debug.move('ControlOrMeta+F10');
    await debug.expectAt('uvmcopy', VM, line(MAP));
    await expect(debug.time).toHaveText('Past');

    await lab.press('Alt+I');
    const current = lab.options('Disassembly').and(page.getByRole('option', { selected: true }));
    const instruction = await current.innerText();
    await debug.move('F11');
    await expect(current).not.toHaveText(instruction, { useInnerText: true });
    await debug.move('ControlOrMeta+F11');
    await expect(current).toHaveText(instruction, { useInnerText: true });
  });

  await test.step('without the breakpoint, the next stop is the COW fault asked for', async () => {
    await debug.inspect('Breakpoints');
    await page.getByRole('checkbox', { name: 'COW fault' }).check();
    await lab.options('Breakpoints and watchpoints').filter({ hasText: 'only in sh' }).click();
    await lab.press('Delete');
    await expect(debug.breakpointMarks).toHaveCount(0);
    await debug.move('F6');
    await expect(debug.selectedCall).toContainText('sh.c');
    await page.getByRole('checkbox', { name: 'COW fault' }).uncheck();
    await lab.press('F6');
    await expect(debug.time).toHaveText('Live');
    await expect.poll(() => lab.consoleText()).toMatch(/^hello/m);
  });
});

test('a run can be travelled along its timeline, saved and opened again', async ({ lab, page }) => {
  await lab.open(smallSolution());
  const debug = new DebuggerView(lab);
  await lab.runToPrompt();
  await lab.enter('cowtest');
  await expect(lab.console).toContainText('cowtest: ok');
  await lab.button('Debug').click();
  await debug.bar.getByRole('button', { name: 'Pause', exact: true }).click();
  await expect(debug.time).toHaveText('Present');

  await test.step('dragging moves the console, the map and the source', async () => {
    const box = (await debug.timeline.boundingBox())!;
    await page.mouse.move(box.x + box.width / 2, box.y + 10);
    await page.mouse.down();
    await page.mouse.move(box.x - 5, box.y + 10, { steps: 4 });
    await page.mouse.up();
    await expect(lab.console).not.toContainText('starting sh');
    await expect(lab.console).toContainText('booting');
    await lab.press('Home');
    await expect.poll(() => debug.now()).toBe(0);
    await expect.poll(() => lab.consoleText()).toBe('');
    await expect(lab.tab('entry.S')).toHaveAttribute('aria-selected', 'true');
    expect(await lab.counter('Copied')).toBe(0);
    await debug.move(']');
    await expect(lab.options('Events').first()).toHaveAttribute('aria-selected', 'true');
    await debug.move('End');
    await expect(lab.button(/^Boot: \d+ events$/)).toHaveAttribute('aria-expanded', 'false');
    await expect(lab.options('Events').first()).toContainText('sh (2) forks');
    await expect(lab.console).toContainText('cowtest: ok');
  });

  await test.step('a COW fault shows its walk, and its frame has a history', async () => {
    await lab
      .options('Events')
      .filter({ hasText: 'cowtest (4)', has: page.getByRole('img', { name: 'COW fault' }) })
      .last()
      .click();
    const entries = page.getByRole('region', { name: /^Page-table walk/ }).getByRole('row');
    await expect(entries).toHaveText([/^L2/, /^L1/, /^L0.*before/, /^L0.*after/]);
    await expect(entries.nth(2).getByRole('img')).toHaveAccessibleName(/readable, user.*bit 8/);
    await expect(entries.nth(3).getByRole('img')).toHaveAccessibleName(/writable(?!.*bit 8)/);
    await expect.poll(() => lab.counter('Shared')).toBeGreaterThan(2000);

    await lab.tab('Frame history').click();
    const story = lab.options('History of frame');
    await expect(story.first()).toContainText('kalloc');
    await story.filter({ hasText: 'uvmcopy' }).first().click();
    await expect(lab.editor.getByRole('textbox', { name: `Text of ${VM}` })).toBeAttached();
  });

  await test.step('a recording opens without a tree, at the moment saved', async () => {
    const moment = await debug.now();
    await lab.button('Save Recording…').click();
    await expect(lab.dialog.getByLabel('Location')).toHaveValue(/run-1\.xv6run$/);
    await lab.button('Save').click();
    await expect(page.getByRole('region', { name: 'Notifications' })).toContainText('Saved run-1');
    writeFileSync(path.join(lab.host.home, 'damaged.xv6run'), 'not a recording');
    await lab.chooseFromMenu('Close Folder');

    const open = async (name: string) => {
      await lab.options('Contents of the folder').filter({ hasText: name }).click();
      await lab.button('Open').click();
    };
    await lab.button('Open a recording').click();
    await open('damaged.xv6run');
    await expect(page.getByRole('alert').filter({ hasText: 'damaged.xv6run' })).toBeVisible();
    await lab.button('Open a recording').click();
    await open('run-1.xv6run');
    await expect(debug.time).toHaveText('Past');
    expect(await debug.now()).toBe(moment);
    await expect(lab.tab('vm.c running version')).toBeVisible();
    await expect(debug.calls.filter({ hasText: 'uvmcopy' })).toBeVisible();
    await expect(lab.console).toContainText('cowtest: taking');
    await lab.press('Alt+0');
    await expect(page.locator('.chart-labels .process', { hasText: 'cowtest' })).not.toHaveCount(0);
    await lab.tab('Physical memory').click();

    // With the debugger open, the timeline is first drawn before the recording has been played.
    await debug.timeline.focus();
    await debug.move('Home');
    await lab.chooseFromMenu('Open Recording');
    await open('run-1.xv6run');
    await expect.poll(() => debug.now()).toBe(moment);
    await expect(debug.timeline.locator('.event-exit')).toHaveAttribute('d', /^M/);
    await expect(debug.timeline).toContainText(/\dM/);
    await lab.chooseFromMenu('Close Folder');
    await expect(lab.button(/^Start the assignment/)).toBeVisible();
  });
});

test('definitions and references are found with no machine', async ({ lab, page }) => {
  await lab.open(scratchTree('solution'));
  const debug = new DebuggerView(lab);
  const call = debug.lineOf(VM, 'kref_increment((void *)pa)');
  await lab.goToFile(`${VM}:${call}`);
  await lab.press('Home', 'F12');
  await lab.expectEditing('kernel/kalloc.c');
  const definition = debug.lineOf('kernel/kalloc.c', ' kref_increment(');
  await expect(lab.statusBar).toContainText(`Ln ${definition},`);

  await lab.press('Shift+F12');
  await expect(page.getByRole('tabpanel', { name: 'Search' })).toContainText(
    'references in 3 files',
  );
  await page.getByRole('treeitem', { name: /kref_increment\s*\(\(void/ }).click();
  await lab.expectEditing(VM);
  await lab.editor
    .locator('.view-line')
    .getByText('PTE_FLAGS')
    .first()
    .click({ modifiers: ['ControlOrMeta'] });
  await lab.expectEditing('kernel/riscv.h');
});
