/** One kernel that uses the rest of QEMU's board, from its Makefile to the window. */
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { decodeRecording } from '../../../../electron/host/debug/recording-file.ts';
import { buildTree } from '../../../../electron/host/toolchain/build-tree.ts';
import type { BuildResult } from '../../../../electron/host/toolchain/core/types.ts';
import { smallTree } from '../../../emulator/debug/debugged.ts';
import { HAS_QEMU } from '../../../emulator/support/on-qemu.ts';
import { xv6lab } from '../../../support/cli.ts';
import { addProgram, editFile } from '../../../support/edit-tree.ts';
import { Guest } from '../../../support/guest.ts';
import { runOnQemu } from '../../../support/qemu.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { DebuggedLab, lineOf } from './debugged-lab.ts';

const DEVICE_PAGES = [0x10_0000, 0x10_1000, 0x1000_2000, 0x2000_0000, 0x3000_0000];
const MORE_DEVICES = `
QEMUOPTS += -drive file=swap.img,if=none,format=raw,id=swap -device virtio-blk-device,drive=swap,bus=virtio-mmio-bus.1
QEMUOPTS += -drive file=data.img,if=none,id=data -device virtio-blk-device,drive=data
QEMUOPTS += -drive file=lost.img,if=none,id=lost -device virtio-blk-device,drive=lost
QEMUOPTS += -drive file=copy.img,if=none,id=copy -device virtio-blk-device,drive=copy
QEMUOPTS += -netdev user,id=net0 -device e1000,netdev=net0,bus=pcie.0
swap.img:
\t@dd if=/dev/zero of=$@ bs=1k count=21 2>/dev/null
copy.img: fs.img
\tcp $< $@
`;

/** `kill` of a negative number uses a device. */
function boardTree() {
  const root = smallTree();
  const mappings = DEVICE_PAGES.map(
    (at) => `map_directly(pagetable, ${at}, ${at} + PGSIZE, PTE_R | PTE_W);`,
  );
  editFile(root, 'kernel/vm.c', 'map_directly(pagetable, UART0', `${mappings.join('\n')}\n$&`);
  editFile(root, 'kernel/start.c', 'w_mepc(', 'w_mstatus(r_mstatus() | 1L << 13);\n$&');
  editFile(
    root,
    'kernel/spinlock.c',
    /(void acquire[^]*?)continue;/,
    'int tries;\n$1__sync_fetch_and_add(&tries, 1);',
  );
  editFile(
    root,
    'kernel/sysproc.c',
    'return kill(victim);',
    `extern int tries;
    volatile uint *clock = (uint *)0x101000;
    uint64 low = victim == -1 ? clock[0] : 0;
    switch (victim) {
    case -1: return (low | (uint64)clock[1] << 32) / 60000000000;
    case -2: return *(volatile uint *)0x30000000;
    case -3: return tries;
    case -4: return *(volatile uchar *)0x10002100;
    case -5: *(volatile uint *)0x100000 = 0x7777; for (;;);
    case -6: return *(volatile uint *)0x20000000;
    }
    $&`,
  );
  addProgram(
    root,
    'probe',
    `volatile float third = 1.0f / 3;
    double sum = third * 30;
    int bridge = kill(-2);
    printf("sum %d bridge %d minute %d\\n", (int)(sum * 2.5), bridge, kill(-1));`,
  );
  addProgram(
    root,
    'fight',
    `for (int n = 0; n < 3; n++)
      if (fork() == 0) { for (int i = 0; i < 10000; i++) uptime(); exit(0); }
    while (wait(0) > 0);
    printf("tries %d\\n", kill(-3));`,
  );
  addProgram(root, 'swap', 'printf("sectors %d\\n", kill(-4));');
  addProgram(root, 'reboot', 'kill(-5);');
  addProgram(root, 'flash', 'kill(-6);');
  editFile(root, 'Makefile', /^qemu: /m, `${MORE_DEVICES.replaceAll('$', '$$$$')}$&`);
  writeFileSync(path.join(root, 'data.img'), Buffer.alloc(1024, 'd'));
  return root;
}

const root = boardTree();
let built: BuildResult;
beforeAll(async () => void (built = await buildTree({ root, toolchain: 'embedded' })));

const numberAfter = (word: string, text: string) =>
  Number(new RegExp(`${word} (\\d+)`).exec(text)?.[1]);
const minutesOff = (text: string) => Math.abs(numberAfter('minute', text) - Date.now() / 60_000);

test("the Makefile's disks are found or made, and what the lab lacks is a warning", () => {
  const { board, disk } = built.products!;
  const { length } = board.drives![0];
  expect(board.drives).toMatchObject([
    { slot: 0 },
    { slot: 1, length: 21 * 1024 },
    { slot: 7, length: 1024 },
    { slot: 5, length },
  ]);
  expect(
    readFileSync(disk)
      .toString('latin1', length + 21 * 1024 - 1)
      .slice(0, 3),
  ).toBe('\0dd');
  expect(board.absent!.map(({ name }) => name)).toEqual(['e1000', 'virtio-blk-device (lost.img)']);
  expect(built.diagnostics.filter(({ file }) => file === 'Makefile')).toMatchObject([
    { severity: 'warning', message: expect.stringMatching(/cannot emulate.*-device e1000/) },
    { severity: 'warning', message: expect.stringContaining('lost.img') },
  ]);
});

describe('the clock, floating point, PCI, contention and a reboot', () => {
  const commands = ['probe', 'fight', 'echo kept > note', 'reboot', 'cat note'];
  const expectRight = (output: string) => {
    expect(output).toMatch(
      /sum 25 bridge 531254 minute[^]*reboot\n[^]*init[^]*cat note\n[^]*kept\n/,
    );
    expect(minutesOff(output)).toBeLessThan(5);
    expect(numberAfter('tries', output)).toBeGreaterThan(2000);
  };

  test.skipIf(!HAS_QEMU)('work on QEMU', async () => {
    const { output } = await runOnQemu({
      ...built.products!,
      harts: 3,
      commands,
      timeoutSeconds: 170,
    });
    expectRight(output);
  });

  test('work in a sanitized run, whose recording replays', async () => {
    const file = path.join(scratchFolder(), 'board.xv6run');
    const typed = [...commands, 'walker', 'swap'].flatMap((command) => ['--exec', command]);
    const run = await xv6lab([
      'run',
      root,
      '--toolchain',
      'embedded',
      '--sanitize',
      '--record',
      file,
      ...typed,
    ]);
    expect(run.status, run.stderr).toBe(0);
    expectRight(run.stdout);
    expect(run.stdout).toContain('sectors 42');
    expect((await decodeRecording(readFileSync(file), file)).recipe.options.behaviour).toBe(2);
    const lab = await DebuggedLab.open();
    await lab.request('recording.open', { path: file });
    await lab.shows('sectors 42\n$ ');
  });

  test('have a fixed date where none is given', () => {
    const printed = new Guest(built.products!).boot().exec('probe');
    expect(numberAfter('minute', printed)).toBe(Date.UTC(2025, 0) / 60_000);
  });
});

test('the window follows a reboot, travels back across it, and names what the lab lacks', async () => {
  const lab = await DebuggedLab.boot(root);
  const breakpoint = {
    file: 'user/probe.c',
    line: lineOf(root, 'user/probe.c', 'printf'),
    process: null,
  };
  await lab.type('walker; probe; reboot\n');
  await expect.poll(() => lab.screen, { timeout: 100_000 }).toMatch(/reboot\n[^]*\$ $/);
  expect(minutesOff(lab.screen)).toBeLessThan(5);
  await lab.type('walker; flash\n');
  await expect.poll(() => lab.machine!.state, { timeout: 100_000 }).toBe('stopped');
  expect(lab.machine!.crash).toMatchObject({
    isLabLimit: true,
    message: expect.stringContaining('cfi-flash'),
  });
  expect(lab.machine!.crash!.backtrace[0].function).toBe('sys_kill');
  expect(lab.memory!.processes.map(({ pid, name }) => `${pid} ${name}`)).toEqual([
    '1 init',
    '2 sh',
    '3 flash',
  ]);
  expect(lab.findings).toEqual([]);

  await lab.request('debug.setBreakpoints', { breakpoints: [breakpoint] });
  const { scope } = (await lab.request('debug.continueBackwards', {})).stop!;
  expect(lab.screen).toMatch(/reboot\n$/);
  expect((await lab.evaluate('third', scope)).value).toMatch(/^0\.3333/);
  const { floats } = await lab.request('debug.registers', { hart: scope.hart });
  expect(floats.map(({ note }) => note)).toContain('frm=rne NX');
});

test('run names what the lab lacks, in Persian too, and does not blame the kernel', async () => {
  const run = await xv6lab([
    'run',
    root,
    '--toolchain',
    'embedded',
    '--language',
    'fa',
    '--exec',
    'flash',
  ]);
  expect(run.status).toBe(2);
  expect(run.stderr).toMatch(/cfi-flash[^]*محدودیت آزمایشگاه[^]*sys_kill/);
  expect(run.stderr).not.toContain('از کار افتاد');
});
