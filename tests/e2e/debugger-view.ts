import { expect, type Page } from '@playwright/test';
import type { LabWindow } from './lab-window.ts';

/** The debugger's parts of the window. */
export class DebuggerView {
  private readonly lab: LabWindow;
  private readonly page: Page;

  constructor(lab: LabWindow) {
    this.lab = lab;
    this.page = lab.page;
  }

  get bar() {
    return this.page.getByRole('region', { name: 'Debugger' });
  }

  /** "Past", "Present" or "Live". */
  get time() {
    return this.page.getByRole('status', { name: 'Time' });
  }

  get timeline() {
    return this.page.getByRole('slider', { name: 'Timeline' });
  }

  get calls() {
    return this.lab.options('Call stack');
  }

  get selectedCall() {
    return this.calls.and(this.page.getByRole('option', { selected: true }));
  }

  get breakpointMarks() {
    return this.lab.editor.locator('.line-numbers.breakpoint');
  }

  async now() {
    return Number(await this.timeline.getAttribute('aria-valuenow'));
  }

  variable(name: string) {
    const named = this.page.locator('.variable-name').getByText(name, { exact: true });
    return this.page.getByRole('treeitem').filter({ has: named });
  }

  async inspect(view: string) {
    await this.page.getByRole('radio', { name: view }).click();
  }

  /** The number of the first line of a file of the tree that holds `text`. */
  lineOf(file: string, text: string) {
    const lines = this.lab.readFile(file).split('\n');
    const line = lines.findIndex((each) => each.includes(text)) + 1;
    if (line === 0) throw new Error(`${file} does not contain ${text}`);
    return line;
  }

  /** The stack, the editor's file and its cursor all agree on the location. */
  async expectAt(name: string, file: string, line: number) {
    await expect(this.selectedCall).toHaveText(`${name}${file.split('/').at(-1)}:${line}`);
    await expect(this.lab.editor.getByRole('textbox', { name: `Text of ${file}` })).toBeAttached();
    await expect(this.lab.statusBar).toContainText(`Ln ${line},`);
  }

  /** Presses keys that move the machine, and waits until it stops at another instruction. */
  async move(...keys: string[]) {
    for (const key of keys) {
      const before = await this.now();
      await this.lab.press(key);
      await expect.poll(() => this.now()).not.toBe(before);
      await expect(this.time).toHaveText(/^(Past|Present)$/);
    }
  }
}
