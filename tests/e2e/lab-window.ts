import { expect, type Locator, type Page } from '@playwright/test';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { scratchTree } from '../support/scratch.ts';
import { ServedLab } from './served-lab.ts';

/** The window, handled as a student would: by roles, labels and keys. */
export class LabWindow {
  readonly host: ServedLab;
  readonly page: Page;
  /** The tree that is open. */
  root = '';

  constructor(page: Page, host = new ServedLab()) {
    this.page = page;
    this.host = host;
  }

  async showWelcome() {
    await this.page.goto(await this.host.start());
    await expect(this.button(/^Start the assignment/)).toBeVisible();
  }

  async open(root = scratchTree()) {
    this.root = root;
    await this.page.goto(await this.host.start(root));
    await expect(this.editorInput).toBeFocused();
  }

  readFile(file: string) {
    return readFileSync(path.join(this.root, file), 'utf8');
  }

  writeFile(file: string, contents: string | Uint8Array) {
    writeFileSync(path.join(this.root, file), contents);
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  tab(name: string | RegExp) {
    return this.page.getByRole('tab', { name, exact: true });
  }

  treeItem(name: string) {
    return this.page.getByRole('treeitem', { name, exact: true });
  }

  options(list: string) {
    return this.page.getByRole('listbox', { name: list }).getByRole('option');
  }

  get dialog() {
    return this.page.getByRole('dialog').last();
  }

  get editor() {
    return this.page.getByRole('region', { name: 'Editor' });
  }

  get editorInput() {
    return this.editor.getByRole('textbox', { name: /^Text of/ });
  }

  get statusBar() {
    return this.page.getByRole('contentinfo');
  }

  get machineState() {
    return this.page.getByRole('status', { name: 'Machine' });
  }

  get console() {
    return this.page.locator('.xterm-rows');
  }

  get consoleInput() {
    return this.page.getByRole('textbox', { name: /^Console of the machine/ });
  }

  get map() {
    return this.page.getByRole('application', { name: 'Map of physical memory' });
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async paste(text: string) {
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.press('ControlOrMeta+V');
  }

  async chooseFromMenu(item: string) {
    await this.button('Menu').click();
    await this.page.getByRole('menuitem', { name: item }).click();
  }

  /** `file` may end in `:line`. */
  async goToFile(file: string) {
    await this.press('Alt+2', 'ControlOrMeta+P');
    await this.dialog.getByRole('combobox').fill(file);
    await this.press('Enter');
    await this.expectEditing(file.replace(/:\d+$/, ''));
  }

  async expectEditing(file: string) {
    await expect(this.editor.getByRole('textbox', { name: `Text of ${file}` })).toBeFocused();
  }

  async createFile(file: string) {
    await this.button('New file').click();
    await this.dialog.getByLabel('Path').fill(file);
    await this.press('Enter');
    await this.expectEditing(file);
  }

  async replaceText(text: string) {
    await this.press('ControlOrMeta+A');
    await this.paste(text);
  }

  async goToEnd() {
    await this.press('ControlOrMeta+A', 'ArrowRight');
  }

  async consoleText() {
    return (await this.console.innerText()).replaceAll('\u00a0', ' ').trimEnd();
  }

  async expectPrompt() {
    // Nothing in xv6 makes the other harts announce themselves before the shell does.
    await expect.poll(() => this.consoleText()).toMatch(/\$(\s*hart \d starting)*$/);
  }

  async runToPrompt() {
    await this.press('F5');
    await expect(this.machineState).toHaveText('Running');
    await this.expectPrompt();
  }

  async enter(command: string) {
    await this.consoleInput.focus();
    await this.page.keyboard.type(`${command}\n`);
  }

  async counter(name: string) {
    return numberIn(this.page.locator(`dt:text-is("${name}") + dd`));
  }

  /** How many of 32,768 frames the area of the canvas that has this colour stands for. */
  async framesColoured(colour: string) {
    const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
    // The grid's faint lines shift a strong colour by a seventh of its distance from white.
    const slack = Math.max(...channels.map((value) => 255 - value)) / 7 + 1;
    const share = await this.map.locator('canvas').evaluate(
      (canvas: HTMLCanvasElement, wanted) => {
        const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
        let [matching, opaque] = [0, 0];
        for (let at = 0; at < data.length; at += 4) {
          if (data[at + 3] !== 255) continue;
          opaque++;
          const near = (value: number, index: number) =>
            Math.abs(data[at + index] - value) <= wanted.slack;
          if (wanted.channels.every(near)) matching++;
        }
        return matching / opaque;
      },
      { channels, slack },
    );
    return share * 32_768;
  }
}

/** The last number in an element's text. */
export async function numberIn(element: Locator) {
  const numbers = (await element.innerText()).replaceAll(',', '').match(/\d+(\.\d+)?/g);
  return Number(numbers?.at(-1));
}
