import type { Locator, Page } from '@playwright/test';
import { expect, test } from './fixtures.ts';

const MODIFIERS = { Alt: 1, ControlOrMeta: process.platform === 'darwin' ? 4 : 2 };

/** A key as the Persian layout reports it: its own letter, at the position of a Latin one. */
async function pressPersian(
  page: Page,
  held: keyof typeof MODIFIERS,
  key: string,
  position: string,
) {
  const session = await page.context().newCDPSession(page);
  const code = /\d/.test(position) ? `Digit${position}` : `Key${position}`;
  const press = {
    key,
    code,
    modifiers: MODIFIERS[held],
    windowsVirtualKeyCode: position.charCodeAt(0),
  };
  for (const type of ['rawKeyDown', 'keyUp'] as const)
    await session.send('Input.dispatchKeyEvent', { type, ...press });
}

/** The fonts that really drew an element's text. */
async function fontsOf(page: Page, selector: string) {
  const session = await page.context().newCDPSession(page);
  await session.send('DOM.enable');
  await session.send('CSS.enable');
  const { root } = await session.send('DOM.getDocument');
  const node = await session.send('DOM.querySelector', { nodeId: root.nodeId, selector });
  return (await session.send('CSS.getPlatformFontsForNode', node)).fonts;
}

const leftOf = async (element: Locator) => (await element.boundingBox())!.x;

test('the window turns Persian, and code stays left to right', async ({ lab }) => {
  const editor = () => lab.page.getByRole('region', { name: 'ویرایشگر' });
  const text = (file: string) =>
    editor().getByRole('textbox', { name: new RegExp(`^متن .${file}`) });
  await lab.open();

  await test.step('the button switches the language, and a restart keeps it', async () => {
    await lab.button('فارسی').click();
    await expect(lab.button('اجرا')).toBeVisible();
    await lab.host.stop();
    await lab.page.goto(await lab.host.start(lab.root));
    await expect(text('kernel/kalloc.c')).toBeFocused();
    await expect(lab.page.locator('html')).toHaveAttribute('lang', 'fa');
  });

  await test.step('the layout is mirrored, in the bundled font', async () => {
    await expect(editor()).toHaveCSS('direction', 'rtl');
    expect(await leftOf(lab.tab('فایل‌ها'))).toBeGreaterThan(await leftOf(editor()));
    await expect(editor().locator('.view-lines')).toHaveCSS('direction', 'ltr');
    await expect(lab.console).toHaveCSS('direction', 'ltr');
    expect(await fontsOf(lab.page, '#tab-console')).toContainEqual(
      expect.objectContaining({
        familyName: expect.stringMatching(/^Vazirmatn/),
        isCustomFont: true,
      }),
    );
  });

  await test.step('dividers and tabs go the way of the pointer and the arrows', async () => {
    const divider = lab.page.getByRole('separator', { name: 'تغییر اندازه: پروژه' });
    const start = await leftOf(divider);
    await lab.page.mouse.move(start + 2, 300);
    await lab.page.mouse.down();
    await lab.page.mouse.move(start + 2 - 60, 300, { steps: 3 });
    await lab.page.mouse.up();
    await expect.poll(() => leftOf(divider)).toBeCloseTo(start - 60, -1);
    await divider.press('ArrowLeft');
    await expect.poll(() => leftOf(divider)).toBeLessThan(start - 80);
    await lab.tab('کنسول').press('ArrowLeft');
    await expect(lab.tab('مشکلات')).toBeFocused();
  });

  await test.step('shortcuts and line numbers work on the Persian layout', async () => {
    await pressPersian(lab.page, 'ControlOrMeta', 'ح', 'P');
    await lab.dialog.getByRole('combobox').fill('kernel/vm.c:۱۲۰');
    await lab.press('Enter');
    await expect(text('kernel/vm.c')).toBeFocused();
    await expect(lab.statusBar).toContainText('خط 120،');
    await lab.press('Control+G');
    await expect(editor().locator('.quick-input-widget')).toContainText('شماره‌ی خط را بنویسید');
    await lab.page.keyboard.type('۴۲\n');
    await expect(lab.statusBar).toContainText('خط 42،');
    await pressPersian(lab.page, 'Alt', '۱', '1');
    await expect(lab.page.getByRole('tree', { name: 'فایل‌های پروژه' })).toBeFocused();
  });

  await test.step('the same button leads back', async () => {
    await lab.button('English').click();
    await expect(lab.editor).toHaveCSS('direction', 'ltr');
  });
});
