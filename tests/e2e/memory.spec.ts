import { PALETTES } from '../../renderer/memory/palette.ts';
import { editFile } from '../support/edit-tree.ts';
import { scratchTree } from '../support/scratch.ts';
import { expect, test } from './fixtures.ts';
import { numberIn } from './lab-window.ts';

const { roles, sharers, neutral } = PALETTES.light;

test('the heatmap answers who maps what, by mouse and by keyboard', async ({ lab, page }) => {
  await lab.open(scratchTree('solution'));
  await lab.runToPrompt();
  await lab.enter('cowtest -s');
  await expect.poll(() => lab.counter('Shared')).toBeGreaterThan(21_800);
  await expect(lab.console).toContainText('press Enter');
  const legend = page.getByRole('group', { name: 'Legend' }).getByRole('button');
  const frame = page.getByRole('tabpanel', { name: 'Frame' }).getByRole('heading');
  const box = (await lab.map.boundingBox())!;
  const inSharedRegion = [box.x + box.width / 2, box.y + box.height * 0.7] as const;

  await test.step('the legend accounts for every frame, and highlights its own', async () => {
    const total = async () => {
      const counts = await Promise.all((await legend.all()).map(numberIn));
      return counts.reduce((sum, count) => sum + count);
    };
    await expect.poll(total).toBe(32_768);
    await legend.filter({ hasText: 'Page table' }).click();
    await expect.poll(() => lab.framesColoured(roles.sharedCow)).toBe(0);
    await legend.filter({ hasText: 'Page table' }).click();
    await expect.poll(() => lab.framesColoured(roles.sharedCow)).toBeGreaterThan(20_000);
  });

  await test.step('a shared frame names both processes, neither of which may write', async () => {
    await page.mouse.move(...inSharedRegion);
    await expect(page.getByRole('tooltip')).toContainText('Shared COW');
    const [address] = /0x[\da-f]{8}/.exec(await page.getByRole('tooltip').innerText())!;
    await page.mouse.click(...inSharedRegion);
    await expect(frame).toContainText(address);
    const mappings = lab.options('Who maps this frame');
    await expect(mappings).toHaveText([/cowtest \(3\)/, /cowtest \(4\)/]);
    await expect(mappings.getByRole('img', { name: /software bit 8/ })).toHaveCount(2);
    await expect(mappings.getByRole('img', { name: /writable/ })).toHaveCount(0);
  });

  await test.step('the wheel zooms and a drag pans', async () => {
    const pointedAt = async () => {
      await page.mouse.move(...inSharedRegion, { steps: 2 });
      return Number(/0x[\da-f]{8}/.exec(await page.getByRole('tooltip').innerText())![0]);
    };
    const before = await pointedAt();
    await page.mouse.wheel(0, -600);
    await expect.poll(() => lab.framesColoured(roles.free)).toBeLessThan(50);
    expect(await pointedAt()).toBe(before);
    await page.mouse.down();
    await page.mouse.move(inSharedRegion[0] - 100, inSharedRegion[1], { steps: 4 });
    await page.mouse.up();
    expect(await pointedAt()).toBeGreaterThan(before);
    await lab.button('Show all memory').click();
    await expect.poll(() => lab.framesColoured(roles.free)).toBeGreaterThan(9000);
  });

  await test.step('the keyboard walks the map', async () => {
    await lab.press('Alt+4', 'Home');
    await expect(frame).toContainText('0x80000000Kernel');
    await lab.press('ArrowRight', 'ArrowDown');
    await expect(frame).toContainText('0x80101000Free');
    await lab.press(']');
    await expect(frame).not.toContainText('Free');
    await page.getByLabel('Go to a physical address').fill('0x8400_0abc');
    await lab.press('Enter');
    await expect(frame).toContainText('0x84000000');
    await lab.press('Alt+4', '0', 'Escape');
    await expect(frame).toBeHidden();
  });

  await test.step('a process highlights its frames and shows its page table', async () => {
    await lab.tab('Processes').click();
    await lab.options('Processes').filter({ hasText: 'sh (2)' }).click();
    await expect.poll(() => lab.framesColoured(roles.sharedCow)).toBeLessThan(50);
    const rows = page.getByRole('tree', { name: 'Page table of sh (2)' }).getByRole('treeitem');
    await expect(rows.nth(0)).toContainText('L2 root');
    await expect(rows.nth(1)).toContainText('L1 [0]');
    await expect(rows.nth(2)).toContainText('L0 [0]');
    await expect(rows.nth(3).getByRole('img', { name: /executable, user/ })).toBeVisible();
    await rows.nth(3).click();
    await expect(lab.options('Who maps this frame')).toHaveText([/^sh \(2\)0x0V/]);
    await lab.button('sh (2)').click();
    await expect.poll(() => lab.framesColoured(roles.sharedCow)).toBeGreaterThan(20_000);
  });

  await test.step('frames are coloured by sharers, and by writes that fade', async () => {
    await page.getByRole('radio', { name: 'Sharers' }).click();
    expect(await numberIn(legend.filter({ hasText: '2 processes' }))).toBeGreaterThan(21_800);
    await expect.poll(() => lab.framesColoured(sharers[1])).toBeGreaterThan(20_000);
    await lab.press('ArrowRight');
    await expect.poll(() => lab.framesColoured(neutral)).toBeGreaterThan(20_000);
    // Freeing fills each frame with junk.
    await lab.enter('\n');
    await expect
      .poll(() => numberIn(legend.filter({ hasText: 'Within 6 s' })))
      .toBeGreaterThan(1000);
    await expect.poll(() => numberIn(legend.filter({ hasText: 'Free' }))).toBeGreaterThan(32_000);
  });

  await test.step('a few frames in use fill the map, unless free frames are shown', async () => {
    await page.getByRole('radio', { name: 'Role' }).click();
    // They are 0.5% of memory, and over 15% of the picture.
    await expect.poll(() => lab.framesColoured(roles.kernel)).toBeGreaterThan(5000);
    await lab.press('Alt+4', 'Home', ']', ']');
    await expect(frame).toContainText(/^0x8[1-7]/);
    await lab.button('Hide free frames').click();
    await expect.poll(() => lab.framesColoured(roles.free)).toBeGreaterThan(31_000);
  });

  await test.step('memory can have the whole window', async () => {
    await lab.press('Alt+M');
    await expect(lab.editor).toBeHidden();
    expect((await lab.map.boundingBox())!.width).toBeGreaterThan(box.width * 1.3);
    await lab.press('Alt+2');
    await expect(lab.editorInput).toBeFocused();
  });
});

test('a tree with 256 MiB has 65,536 frames in the map', async ({ lab, page }) => {
  const root = scratchTree();
  editFile(root, 'kernel/memlayout.h', /(?<=define PHYSTOP.*)128/, '256');
  await lab.open(root);
  await lab.runToPrompt();
  await expect.poll(() => lab.counter('Free')).toBeGreaterThan(65_000);
  await lab.press('Alt+4', 'End');
  await expect(page.getByRole('tabpanel', { name: 'Frame' })).toContainText('0x8ffff000');
});
