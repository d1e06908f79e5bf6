import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { parseCommandLine } from '../../../../electron/host/qemu/command-line.ts';
import { findQemu } from '../../../support/qemu.ts';

const QEMU = findQemu();
if (!QEMU) console.warn('SKIPPED: QEMU is not installed, so its options are not compared.');

const MIB = 2 ** 20;
const BASE = '-machine virt -bios none -kernel k -nographic';
const DISK = '-drive file=fs.img,if=none,format=raw,id=x0 -device virtio-blk-device,drive=x0';
const parse = (more: string, base = BASE) => parseCommandLine(`${base} ${more}`.trim().split(' '));

test("today's arguments give the board, the disk and the debugger", () => {
  const modern = '-global virtio-mmio.force-legacy=false';
  expect(
    parse(`-m 128M -smp 3 ${modern} ${DISK},bus=virtio-mmio-bus.0 -S -gdb tcp::26000`),
  ).toMatchObject({
    kernel: 'k',
    machine: { ramBytes: 128 * MIB, harts: 3, virtio: 'modern' },
    drives: [{ slot: 0, file: 'fs.img', snapshot: false }],
    gdbPort: 26000,
    startsPaused: true,
    hasMonitor: true,
    warnings: [],
  });
});

test('those of 2019 have no -bios, legacy virtio and more RAM than the lab', () => {
  const { machine, warnings } = parse('-m 3G', '-machine virt -kernel k');
  expect(machine).toMatchObject({ ramBytes: 1024 * MIB, harts: 1, virtio: 'legacy' });
  expect(warnings).toEqual([expect.stringContaining("1024 MB of RAM, which is the lab's limit")]);
});

test.each([
  ['--m size=0.5g -M virt,accel=tcg', { machine: { ramBytes: 512 * MIB } }],
  ['-m 64 -m ۲۵۶', { machine: { ramBytes: 256 * MIB } }],
  ['-smp cores=2,threads=2', { machine: { harts: 4 } }],
  ['-global driver=virtio-mmio,property=force-legacy,value=off', { machine: { virtio: 'modern' } }],
  ['-rtc base=2020-02-03T04:05:06', { machine: { date: Date.UTC(2020, 1, 3, 4, 5, 6) } }],
  ['-s', { gdbPort: 1234, startsPaused: false }],
  ['-gdb tcp:localhost:99,server,nowait', { gdbPort: 99 }],
  ['-display none -monitor none -serial stdio -net none', { hasMonitor: false, warnings: [] }],
  [`${DISK} -snapshot -no-reboot`, { drives: [{ slot: 7, snapshot: true }], reboots: false }],
])('%s is understood', (more, expected) => {
  expect(parse(more)).toMatchObject(expected);
});

test('a kernel may come as the firmware', () => {
  expect(parse('', '-M virt -bios k.elf')).toMatchObject({ kernel: 'k.elf', warnings: [] });
});

test('what a kernel can run without is named in a warning', () => {
  const network = '-netdev user,id=n -object filter-dump,id=n,netdev=n -device e1000,netdev=n';
  const { warnings, machine } = parse(`${network} -d int`);
  expect(warnings).toEqual([expect.stringContaining('e1000'), expect.stringContaining('-d int')]);
  expect(machine.absent).toMatchObject([{ name: 'e1000' }]);
});

test.each([
  '-M sifive_u',
  '-smp 16',
  '-serial file:out',
  '-monitor stdio',
  '-gdb unix:gdb.sock',
  '-daemonize',
  '-drive file=fs.img,if=virtio',
])("%s is named as the lab's limit", (option) => {
  expect(() => parse(option)).toThrow(`does not support ${option}. This is a limit of the lab`);
});

test.each([
  ['-nographics', '-nographics is not an option of QEMU'],
  ['-m', '-m needs a value'],
  ['-m lots', '-m lots: Give a size'],
  ['-smp two', '-smp two: Give a whole number from 1 to 8'],
  ['-gdb tcp::70000', 'from 0 to 65535'],
  ['fs.img', 'fs.img is not an option'],
  ['-rtc base=noon', 'Give utc'],
  ['-device virtio-blk-device,drive=x0', 'the id of a -drive'],
  [`${DISK} -device virtio-blk-device,drive=x0`, 'no other device uses'],
  [`${DISK},bus=virtio-mmio-bus.8`, 'The bus must be a free one'],
])('%s is refused with the cause', (more, cause) => {
  expect(() => parse(more)).toThrow(cause);
});

describe.skipIf(!QEMU)('beside QEMU', () => {
  test('no option of QEMU 7.2 is taken for a typing mistake', () => {
    const help = String(spawnSync(QEMU!, ['-help']).stdout);
    const options = [...help.matchAll(/^--?[\w-]+/gm)].map(([option]) => option);
    const isUnknown = (option: string) => {
      try {
        return !parse(option);
      } catch (error) {
        return String(error).includes('is not an option');
      }
    };
    expect(options.length).toBeGreaterThan(50);
    // `xv6lab qemu` answers these before it reads the rest.
    expect(options.filter(isUnknown)).toEqual(['-h', '-version']);
  });
});
