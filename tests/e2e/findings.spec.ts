import { addProgram } from '../support/edit-tree.ts';
import { applyEdits, mutatedTree, SMALL_MEMORY } from '../support/mutations.ts';
import { scratchTree } from '../support/scratch.ts';
import { DebuggerView } from './debugger-view.ts';
import { expect, test } from './fixtures.ts';
import { numberIn } from './lab-window.ts';

const PAGES = 500;
/** The child reads from a pipe into a page that it still shares with its parent. */
const READER = `
  int ends[2];
  char *region = sbrk(${PAGES} * 4096);
  pipe(ends);
  write(ends[1], "x", 1);
  printf("reading into %p\\n", region + 8192);
  if (fork() == 0)
    exit(read(ends[0], region + 8192, 1));
  wait(0);
  printf("the parent sees '%c'\\n", region[8192]);`;

test('from a finding, a student goes back to the store in copyout', async ({ lab, page }) => {
  const root = applyEdits(mutatedTree('forgets-copyout'), SMALL_MEMORY);
  addProgram(root, 'reader', READER);
  await lab.open(root);
  const debug = new DebuggerView(lab);
  const detail = page.getByRole('region', { name: 'About the selected finding' });
  const frame = page.getByRole('tabpanel', { name: 'Frame' });
  const store = debug.lineOf('kernel/vm.c', 'pa + dstva');
  await lab.runToPrompt();
  await lab.enter('reader');
  await expect(lab.console).toContainText("the parent sees 'x'");
  const address = BigInt(/into (0x[\da-f]+)/i.exec(await lab.consoleText())![1]);

  await test.step('a click shows the finding in the editor and the map', async () => {
    await expect(debug.bar).toBeHidden();
    await lab.tab(/^Findings \d/).click();
    await lab.options('Findings').first().click();
    await expect(detail).toContainText(/reader \(\d\), reader \(\d\)/);
    await expect(lab.statusBar).toContainText(`Ln ${store},`);
    await expect(lab.editor.locator('.finding-line')).toBeVisible();
    const shown = await detail.getByTitle('Show this frame in the map').innerText();
    await expect(frame.getByRole('heading')).toContainText(shown);
    await expect.poll(() => lab.counter('Shared')).toBeLessThan(10);
  });

  await test.step('hints come one at a time, and the backtrace on request', async () => {
    await expect(detail).not.toContainText('Hint 1');
    await lab.button('Show a hint').click();
    await expect(detail).toContainText(/Hint 1\. \S+/);
    await expect(detail).not.toContainText('Hint 2');
    await lab.button(/^Next hint/).click();
    await expect(detail).toContainText(/Hint 2\. \S+/);
    await detail.getByText('Call stack').click();
    await expect(detail.getByRole('listitem').filter({ hasText: 'piperead' })).toBeVisible();
  });

  await test.step('going back lands in copyout, with the map as it was then', async () => {
    await lab.button('Go to this moment').click();
    await debug.expectAt('copyout', 'kernel/vm.c', store);
    await expect(debug.variable('dstva')).toContainText(`0x${address.toString(16)}`);
    await expect(debug.time).toHaveText('Past');
    await expect(lab.button('In the past')).toBeVisible();
    await expect.poll(() => lab.counter('Shared')).toBeGreaterThan(PAGES);
    await expect.poll(() => lab.framesColoured('#f5a524')).toBeGreaterThan(32_768 / 5);
    await lab.tab('Frame').click();
    await expect(frame.getByRole('heading')).toContainText('Shared COW');
    await expect(frame.getByRole('heading')).toContainText('Counter 2');
    await lab.tab('Console').click();
    await expect(lab.console).toContainText('reading into');
    await expect(lab.console).not.toContainText('the parent sees');
  });

  await test.step('the last write of its counter and of its PTE are in fork', async () => {
    await lab.button('Who wrote this?').click();
    await page.getByRole('menuitem', { name: 'Last Write to This Frame’s Counter' }).click();
    await expect(debug.selectedCall).toContainText('kref_increment');
    await lab.tab('Frame').click();
    await lab.button('Who wrote this?').click();
    await page.getByRole('menuitem', { name: 'Last Write of the PTE' }).first().click();
    await expect(debug.selectedCall).toContainText('uvmcopy');
  });

  await test.step('a watch on the frame stops the replay at the same store', async () => {
    await lab.tab('Frame').click();
    await lab.button('Who wrote this?').click();
    await page
      .getByRole('menuitem', { name: 'Stop on a Write to This Frame', exact: true })
      .click();
    await expect(lab.options('Breakpoints and watchpoints')).toHaveCount(1);
    await lab.button('Continue').click();
    await debug.expectAt('copyout', 'kernel/vm.c', store);
    await expect(debug.bar).toContainText('about to write');
    await lab.button('Remove the selected breakpoint or watchpoint').click();
    await expect(lab.options('Breakpoints and watchpoints')).toHaveCount(0);
  });

  await test.step('a typed expression leads to its last write', async () => {
    await debug.inspect('Locals');
    await page.getByLabel('Expression', { exact: true }).fill('nextpid');
    await lab.press('Enter');
    await debug.variable('nextpid').click();
    await lab.button('Go to the last write of the selected variable').click();
    await expect(debug.calls.filter({ hasText: 'sys_fork' })).toBeAttached();
  });

  await test.step('the present is as it was left', async () => {
    await lab.button('In the past').click();
    await expect(debug.time).toHaveText('Present');
    await expect(lab.console).toContainText('the parent sees');
    await expect.poll(() => lab.counter('Shared')).toBeLessThan(10);
  });
});

test('the map shows the counters that disagree with the page tables', async ({ lab, page }) => {
  await lab.open(applyEdits(mutatedTree('fault-keeps-reference'), SMALL_MEMORY));
  const legend = (name: string) =>
    page.getByRole('group', { name: 'Legend' }).getByRole('button', { name });
  await lab.runToPrompt();
  await lab.enter('echo forked');
  await lab.tab(/^Findings \d/).click();
  await page.getByRole('radio', { name: 'Counters' }).click();
  await expect.poll(() => numberIn(legend('Too high'))).toBeGreaterThan(0);
  expect(await numberIn(legend('Right'))).toBeGreaterThan(0);
  expect(await numberIn(legend('Too low'))).toBe(0);

  await lab.options('Findings').first().click();
  await expect(page.getByRole('tabpanel', { name: 'Frame' })).toContainText(/should be \d/);
  await lab.options('Findings').filter({ hasText: 'What the auditor detected' }).click();
  const known = page.getByRole('region', { name: 'What the auditor detected' });
  await expect(known).toContainText(/bit 8/i);
  await expect(known).toContainText('kref');
});

const inSysinfo = (root: string, code: string, globals = '') =>
  applyEdits(root, [
    ...SMALL_MEMORY,
    ['kernel/sysproc.c', 'uint64 sys_sysinfo(void)\n{\n', `${globals}\n$&${code}\n`],
  ]);

test('a crash leads to its cause, and to the moment of its other side', async ({ lab, page }) => {
  const peek = 'int peek(void) {\nacquire(&tickslock);\nreturn ticks;\n}';
  await lab.open(inSysinfo(scratchTree(), 'peek();', peek));
  const debug = new DebuggerView(lab);
  const detail = page.getByRole('region', { name: 'About the selected finding' });
  await lab.runToPrompt();
  await lab.enter('sysinfo');
  await lab.button('Why it crashed').click();
  await expect(detail).toContainText('peek returned with the lock tickslock still held');
  await lab.button('Show a hint').click();
  await expect(detail).toContainText('Where is this lock released');
  await detail.locator('summary').getByText('The kernel stopped').click();
  await lab.button('Go to that moment').click();
  await expect(debug.calls.filter({ hasText: 'sys_uptime' })).toBeAttached();
  await lab.button('Go to this moment').click();
  await expect(debug.calls.filter({ hasText: 'peek' })).toBeAttached();
});

test('a hang shows itself, and a race does once the switch is on', async ({ lab, page }) => {
  const code = 'if (++calls == 3) {\nacquire(&tickslock);\nsleep(&calls, &tickslock);\n}';
  await lab.open(inSysinfo(scratchTree(), code, 'int calls;'));
  const detail = page.getByRole('region', { name: 'About the selected finding' });
  const runSysinfo = async (times: number) => {
    for (let count = 1; count <= times; count++) {
      await lab.enter('sysinfo');
      await expect
        .poll(async () => (await lab.consoleText()).split('processes:').length)
        .toBe(count + 1);
    }
  };
  await lab.runToPrompt();
  await runSysinfo(2);
  await lab.tab('Findings').click();
  await expect(page.getByText('It is not looking for races')).toBeVisible();
  await lab.tab('Console').click();
  await lab.enter('sysinfo');
  await expect(detail).toContainText('No process is left that can wake sysinfo');

  await page.getByLabel('Look for races').click();
  await expect(page.getByText('takes effect at the next Run')).toBeVisible();
  await lab.runToPrompt();
  await runSysinfo(2);
  await expect(lab.statusBar).toContainText('Data race');
  await lab.tab(/^Findings \d/).click();
  await expect(detail).toContainText(/race on calls.*pid \d.*pid \d/);
});
