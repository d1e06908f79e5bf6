import { editFile } from '../support/edit-tree.ts';
import { applyEdits, SMALL_MEMORY } from '../support/mutations.ts';
import { scratchTree } from '../support/scratch.ts';
import { DebuggerView } from './debugger-view.ts';
import { expect, test } from './fixtures.ts';
import type { LabWindow } from './lab-window.ts';

/** Types the start of a name, and takes the suggestion with Enter. */
async function complete(lab: LabWindow, typed: string, name: string) {
  const offered = lab.page.locator('.suggest-widget.visible .focused .label-name').first();
  await lab.page.keyboard.type(typed);
  // Monaco drops an answer for a line that fast typing has left, and asks again at the next key.
  await expect(async () => {
    if (!(await offered.isVisible())) await lab.press('Backspace', typed.at(-1)!);
    await expect(offered).toHaveText(name, { timeout: 3000 });
  }).toPass({ timeout: 45_000 });
  await lab.press('Enter');
}

/** Goes to the next problem, and takes the fix that is offered first. */
async function quickFix(lab: LabWindow, title: string) {
  await lab.press('F8', 'Escape', 'ControlOrMeta+.');
  await expect(lab.page.locator('.action-widget .focused')).toContainText(title);
  await lab.press('Enter');
}

test('a new system call and its program are typed, led by completion, live errors and quick fixes', async ({
  lab,
  page,
}) => {
  await lab.open(applyEdits(scratchTree(), SMALL_MEMORY));
  const type = (text: string) => page.keyboard.type(text);
  const problems = lab.options('Problems');
  await lab.tab('Problems').click();

  await test.step('the program calls what does not exist yet', async () => {
    await lab.createFile('user/parent.c');
    await complete(lab, '#include "user/us', 'user/user.h');
    await type('\nint main(void)\n{}');
    await lab.press('ArrowLeft', 'Enter');
    await complete(lab, 'prin', 'printf');
    await type('(');
    await expect(page.locator('.parameter-hints-widget .parameter.active')).toHaveText(
      'const char *format',
    );
    await type('"my parent is %d\\n", getppid());\nif (1)\nsleep(0);\nexit(0);');
    await expect
      .poll(() => lab.readFile('user/parent.c'))
      .toMatch(/^( +)if \(1\)\n\1\1sleep\(0\);\n\1exit/m);
    await expect(problems).toHaveText([/undeclared function 'getppid'/, /parent is not in UPROGS/]);
    await expect(lab.editor.locator('.squiggly-error')).toHaveCount(1);
  });

  await test.step('quick fixes put it in UPROGS, and the call in its five places', async () => {
    await problems.last().click();
    await lab.press('ControlOrMeta+.');
    await expect(page.locator('.action-widget .focused')).toContainText('Add _parent to UPROGS');
    await lab.press('Enter');
    await expect(problems).toHaveCount(1);
    await problems.click();
    await lab.press('ControlOrMeta+.');
    await page.locator('.action-widget').getByText('Add a new system call getppid').waitFor();
    await lab.press('ArrowDown');
    await expect(page.locator('.action-widget .focused')).toContainText('Add a new system call');
    await lab.press('Enter');
    await expect(problems).toHaveCount(0);
  });

  await test.step('a helper is written in proc.c, and defs.h gets its prototype', async () => {
    await lab.goToFile('kernel/proc.c');
    await lab.goToEnd();
    await type('int parent_pid(void)\n{}');
    await lab.press('ArrowLeft', 'Enter');
    await type('return ');
    await complete(lab, 'mypr', 'myproc');
    await complete(lab, '()->pare', 'parent');
    await complete(lab, '->pi', 'pid');
    await expect(problems).toHaveText([/expected ';'/]);
    await type(';');
    await expect(problems).toHaveCount(0);
    await expect(lab.editor.locator('.change-bar')).not.toHaveCount(0);

    await lab.press('ControlOrMeta+P');
    await type('#sys_getppid\n');
    await lab.expectEditing('kernel/sysproc.c');
    await lab.press('ArrowDown', 'ArrowDown', 'End', 'Backspace', 'Backspace', 'Backspace');
    await complete(lab, 'parent_p', 'parent_pid');
    await type('();');
    await expect(problems).toHaveText([/parent_pid is defined in kernel\/proc\.c.*defs\.h/]);
    await quickFix(lab, 'Declare parent_pid in kernel/defs.h');
    await expect(problems).toHaveCount(0);
  });

  await test.step('it is renamed, formatted from the palette, and described on hover', async () => {
    await lab.press('F2');
    await page.locator('.rename-input').fill('ppid');
    await lab.press('Enter');
    await expect.poll(() => lab.readFile('kernel/defs.h')).toContain('int ppid(void);');
    await lab.press('Home', 'Backspace', 'ControlOrMeta+Shift+P');
    await expect.poll(() => lab.readFile('kernel/sysproc.c')).toContain('{\nreturn ppid();');
    await type('format');
    await type(' doc\n');
    await expect.poll(() => lab.readFile('kernel/sysproc.c')).toContain('{\n  return ppid();');
    await lab.editor.locator('.view-line', { hasText: 'ppid();' }).getByText('ppid').hover();
    await expect(page.locator('.monaco-hover:visible')).toContainText(
      /int\sppid\(void\).*proc\.c/s,
    );
  });

  await test.step('tabs that do not fit are in a list', async () => {
    await lab.editor.locator('.tab-list-button button').click();
    await page.getByRole('menuitemradio', { name: 'user/usys.pl' }).click();
    await lab.expectEditing('user/usys.pl');
  });

  await test.step('a change bar opens its own change, which can be reverted alone', async () => {
    await lab.goToFile('user/usys.pl:1');
    const before = lab.readFile('user/usys.pl');
    await lab.press('End');
    await page.keyboard.insertText(' # first');
    await lab.goToEnd();
    await lab.editor.locator('.change-bar.added').click();
    await expect(lab.dialog).toContainText('2 changes');
    await lab.button('Revert this change').click();
    await expect.poll(() => lab.readFile('user/usys.pl')).not.toContain('getppid');
    expect(lab.readFile('user/usys.pl')).toContain('# first');
    await lab.press('Alt+2', 'ControlOrMeta+Z');
    await expect.poll(() => lab.readFile('user/usys.pl').replace(' # first', '')).toBe(before);
  });

  await lab.runToPrompt();
  // xv6 has Ctrl+P now, and macOS uses another key.
  await expect(
    lab.button(process.platform === 'darwin' ? /^Go to file/ : 'Go to file'),
  ).toBeVisible();
  await lab.enter('parent');
  await expect(lab.console).toContainText('my parent is 2');
});

test('the editor and the debugger lose nothing to a dialog, F5 or a switch of language', async ({
  lab,
  page,
}) => {
  const root = applyEdits(scratchTree('solution'), SMALL_MEMORY);
  editFile(root, 'user/usys.pl', /$/, 'entry("hello");\n');
  await lab.open(root);
  const debug = new DebuggerView(lab);
  const [VM, STUBS] = ['kernel/vm.c', 'user/usys.pl'];

  await test.step('the error of usys.S leads to the line of usys.pl', async () => {
    await lab.press('F5');
    await lab.options('Problems').filter({ hasText: 'SYS_hello in kernel/syscall.h' }).click();
    await lab.expectEditing(STUBS);
    await expect(lab.statusBar).toContainText(`Ln ${debug.lineOf(STUBS, 'hello')},`);
  });

  await test.step('cut and paste work after Ctrl+P and Escape', async () => {
    await lab.press('Home', 'Shift+End', 'ControlOrMeta+P', 'Escape', 'ControlOrMeta+X');
    await expect.poll(() => lab.readFile(STUBS)).not.toContain('hello');
    await page.keyboard.type('# ');
    await lab.press('ControlOrMeta+P', 'Escape', 'ControlOrMeta+V');
    await expect.poll(() => lab.readFile(STUBS)).toContain('# entry("hello");');
  });

  await test.step('a breakpoint with a condition stops where it holds, and F5 continues', async () => {
    const line = debug.lineOf(VM, 'kref_increment((void');
    await lab.goToFile(`${VM}:${line}`);
    await lab.press('Shift+F9');
    await page.keyboard.type('*pte & PTE_COW\n');
    await lab.press('F5');
    await debug.expectAt('uvmcopy', VM, line);
    await page.getByLabel('Expression', { exact: true }).fill('PTE_FLAGS(*pte) & PTE_COW');
    await lab.press('Enter');
    await expect(debug.variable('PTE_FLAGS(*pte) & PTE_COW')).toContainText('256');
    await expect(debug.variable('PTE_FLAGS(*pte) & PTE_COW').getByText('256')).toBeInViewport({
      ratio: 0.99,
    });
    const before = await debug.now();
    await debug.move('F5');
    await debug.expectAt('uvmcopy', VM, line);
    expect(await debug.now()).toBeGreaterThan(before);
  });

  await test.step('expressions and undo history are there in the other language', async () => {
    await lab.goToFile(STUBS);
    await lab.button('فارسی').click();
    await expect(page.locator('html')).toHaveAttribute('dir', 'rtl');
    await expect(debug.variable('PTE_FLAGS(*pte) & PTE_COW')).toContainText('256');
    await expect(lab.tab('usys.pl')).toHaveAttribute('aria-selected', 'true');
    await lab.tab('usys.pl').click();
    await lab.press('ControlOrMeta+Z');
    await expect.poll(() => lab.readFile(STUBS)).toMatch(/^# $/m);
    await lab.press('ControlOrMeta+Z', 'ControlOrMeta+Z', 'ControlOrMeta+Z');
    await expect.poll(() => lab.readFile(STUBS)).toMatch(/^entry\("hello"\);$/m);
  });

  await test.step('the palette finds a command by its name in either language', async () => {
    for (const typed of ['step over', 'گام بعدی']) {
      await lab.press('ControlOrMeta+Shift+P');
      await page.keyboard.type(typed);
      await expect(lab.dialog.getByRole('option').first()).toHaveText('گام بعدیStep OverF10');
      await lab.press('Escape');
    }
  });
});
