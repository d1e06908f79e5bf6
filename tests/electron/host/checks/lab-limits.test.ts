import { expect, test } from 'vitest';
import { editFile } from '../../../support/edit-tree.ts';
import { checked, smallTree } from './checked.ts';

const inconclusive = (name: string) => ({
  inconclusive: true,
  reason: expect.stringMatching(new RegExp(`${name}.*limit of the lab`)),
});

test('a kernel that probes PCI boots, and only a check that reaches the flash is inconclusive', async () => {
  const root = smallTree();
  const mappings = [0x2000_0000, 0x3000_0000].map(
    (at) => `map_directly(pagetable, ${at}, ${at} + PGSIZE, PTE_R);`,
  );
  editFile(root, 'kernel/vm.c', 'map_directly(pagetable, UART0', `${mappings.join('')}$&`);
  editFile(root, 'kernel/main.c', 'binit();', '(void)*(volatile uint *)0x30000000; $&');
  editFile(
    root,
    'kernel/sysproc.c',
    /sys_sbrk\(void\)\s*\{/,
    '$& (void)*(volatile uint *)0x20000000;',
  );
  const { results } = await checked(root, ['boot', 'big-fork']);
  expect(results).toMatchObject({
    boot: { status: 'pass' },
    'big-fork': inconclusive('cfi-flash'),
  });
});

test('every check of a kernel that is linked for OpenSBI is inconclusive', async () => {
  const root = smallTree();
  editFile(root, 'kernel/kernel.ld', /0x80000000/g, '0x80200000');
  const { results } = await checked(root, ['boot', 'isolation']);
  expect(results).toMatchObject({
    boot: inconclusive('OpenSBI'),
    isolation: inconclusive('OpenSBI'),
  });
});
