/** What the arguments of qemu-system-riscv64 ask for. */
import { MAX_HARTS, MAX_RAM_BYTES } from '../../../emulator/memory/layout.ts';
import { type MachineOptions, VIRTIO_SLOTS } from '../../../emulator/options.ts';
import { FRAME_BYTES } from '../../../emulator/view.ts';
import { toAsciiDigits } from '../../protocol/digits.ts';
import { LabError } from '../../protocol/errors.ts';
import { DEFAULT_RAM_BYTES } from '../machine/boot.ts';
import { MIB } from '../machine/build-files.ts';
import { messages as board } from '../toolchain/core/messages.ts';
import { type DriveFile, isOn, propertiesOf, readDevices } from '../toolchain/core/qemu-devices.ts';
import { messages } from './messages.ts';
import { type QemuOption, spell, splitOptions } from './options.ts';

const DEFAULT_GDB_PORT = 1234;
const MAX_PORT = 65535;

export interface QemuSettings {
  readonly kernel: string;
  readonly machine: MachineOptions;
  readonly drives: readonly DriveFile[];
  /** The files of drives that no device uses. They must exist all the same. */
  readonly spareFiles: readonly string[];
  readonly gdbPort: number | undefined;
  readonly startsPaused: boolean;
  readonly reboots: boolean;
  /** Whether the console has the Ctrl-A keys. */
  readonly hasMonitor: boolean;
  readonly logFile: string | undefined;
  /** What the machine will run without. */
  readonly warnings: readonly string[];
}

function bad(option: QemuOption, cause: string): LabError {
  return new LabError('invalid', messages.badOption(spell(option), cause));
}

function limit(option: QemuOption): LabError {
  return new LabError('invalid', messages.limit(spell(option)));
}

function wholeNumber(option: QemuOption, text: string, min: number, max: number): number {
  const digits = toAsciiDigits(text);
  if (/^\d+$/.test(digits) && Number(digits) >= min && Number(digits) <= max) return Number(digits);
  throw bad(option, messages.wholeNumber(min, max));
}

function ramBytesOf(option: QemuOption): number {
  const size = toAsciiDigits(propertiesOf(option.value, 'size').size ?? '');
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)([BKMGT]?)$/i.exec(size) ?? [];
  const bytes = Number(amount) * 1024 ** 'BKMGT'.indexOf(unit.toUpperCase() || 'M');
  if (!(bytes > 0)) throw bad(option, messages.size);
  return Math.ceil(bytes / FRAME_BYTES) * FRAME_BYTES;
}

function hartsOf(option: QemuOption): number {
  const { cpus, sockets = '1', cores = '1', threads = '1' } = propertiesOf(option.value, 'cpus');
  const factors = cpus === undefined ? [sockets, cores, threads] : [cpus];
  if (factors.some((text) => Number(text) > MAX_HARTS)) throw limit(option);
  const harts = factors.reduce((all, text) => all * wholeNumber(option, text, 1, MAX_HARTS), 1);
  if (harts > MAX_HARTS) throw limit(option);
  return harts;
}

/** Whatever host is named, the lab listens only on the loopback address. */
function gdbPortOf(option: QemuOption): number | undefined {
  if (option.name === 's') return DEFAULT_GDB_PORT;
  if (option.value === 'none') return undefined;
  if (!option.value.startsWith('tcp:')) throw limit(option);
  const [address] = option.value.split(',');
  return wholeNumber(option, address.slice(address.lastIndexOf(':') + 1), 0, MAX_PORT);
}

function dateOf(option: QemuOption | undefined): number {
  const now = new Date();
  const base = (option && propertiesOf(option.value, '').base) ?? 'utc';
  if (!option || base === 'utc') return now.getTime();
  if (base === 'localtime') return now.getTime() - now.getTimezoneOffset() * 60_000;
  const date = /^\d{4}-/.test(base) ? Date.parse(base.includes('T') ? `${base}Z` : base) : NaN;
  if (!(date >= 0)) throw bad(option, messages.date);
  return date;
}

/** What a `-global` says of `force-legacy`, in either of its two spellings. */
function forcesLegacy({ value }: QemuOption): boolean | undefined {
  const given = propertiesOf(value, '');
  const isLong = given.driver === 'virtio-mmio' && given.property === 'force-legacy';
  const setting = isLong ? given.value : given['virtio-mmio.force-legacy'];
  return setting === undefined ? undefined : isOn(setting);
}

/** `readDevices` passes over these mistakes, at which QEMU stops. */
function checkDisks(drives: readonly QemuOption[], devices: readonly QemuOption[]): void {
  const unused = new Set<string | undefined>();
  for (const option of drives) {
    const { file, id, if: kind } = propertiesOf(option.value, 'file');
    if (!file) throw bad(option, messages.noFile);
    if (kind !== 'none') throw limit(option);
    unused.add(id);
  }
  const taken = new Set<string>();
  for (const option of devices) {
    const { driver, drive, bus } = propertiesOf(option.value, 'driver');
    if (driver !== 'virtio-blk-device') continue;
    if (drive === undefined || !unused.delete(drive)) throw bad(option, messages.noDrive);
    if (bus === undefined) continue;
    const slot = Number(/^virtio-mmio-bus\.(\d)$/.exec(bus)?.[1]);
    if (!(slot < VIRTIO_SLOTS) || taken.has(bus)) throw bad(option, messages.noBus);
    taken.add(bus);
  }
}

/** The console is always this terminal, and is never a window, a file or a socket. */
function checkConsole(serials: readonly QemuOption[], monitors: readonly QemuOption[]): void {
  const other =
    serials.slice(0, 1).find(({ value }) => !/^(mon:)?stdio$/.test(value)) ??
    monitors.find(({ value }) => !/^(none|null|\/dev\/null|vc)$/.test(value));
  if (other) throw limit(other);
}

/** Throws a `LabError` that names the option. As in QEMU, the last of a repeated option counts. */
export function parseCommandLine(args: readonly string[]): QemuSettings {
  const { read, skipped } = splitOptions(args);
  const all = (...names: string[]): QemuOption[] => read.filter(({ name }) => names.includes(name));
  const last = (...names: string[]): QemuOption | undefined => all(...names).at(-1);

  for (const option of all('machine', 'M'))
    if ((propertiesOf(option.value, 'type').type ?? 'virt') !== 'virt') throw limit(option);
  for (const option of all('accel')) if (!option.value.startsWith('tcg')) throw limit(option);
  checkDisks(all('drive'), all('device'));
  checkConsole(all('serial'), all('monitor'));

  // A kernel that starts in machine mode may be given as the firmware.
  const kernel =
    last('kernel') ?? all('bios').findLast(({ value }) => !/^(none|default)$/.test(value));
  if (!kernel) throw new LabError('invalid', messages.noKernel);
  const { drives, absent, lacking } = readDevices(
    read.filter((option) => option !== kernel).flatMap(({ name, value }) => [`-${name}`, value]),
  );
  const otherGlobals = all('global').filter((option) => forcesLegacy(option) === undefined);
  // A packet dump or a back end is no loss beyond that of its device.
  const missed = [
    ...skipped.filter(({ name }) => name !== 'object' && name !== 'd'),
    ...otherGlobals,
  ].map(spell);
  const warnings = [...lacking, ...missed].map((option) => board.boardLacks(option));
  for (const option of skipped)
    if (option.name === 'd') warnings.push(messages.noLog(spell(option)));

  const [memory, smp, seed, gdb] = [last('m'), last('smp'), last('seed'), last('gdb', 's')];
  const ramBytes = memory ? ramBytesOf(memory) : DEFAULT_RAM_BYTES;
  // The Makefiles of 2019 ask for 3 GB, of which their kernels use 128 MB.
  if (ramBytes > MAX_RAM_BYTES) warnings.push(messages.lessRam(MAX_RAM_BYTES / MIB));
  const isLegacy = all('global').reduce((legacy, option) => forcesLegacy(option) ?? legacy, true);
  return {
    kernel: kernel.value,
    machine: {
      ramBytes: Math.min(ramBytes, MAX_RAM_BYTES),
      harts: smp ? hartsOf(smp) : 1,
      seed: seed ? wholeNumber(seed, seed.value, 0, 2 ** 32 - 1) : 0,
      virtio: isLegacy ? 'legacy' : 'modern',
      date: dateOf(last('rtc')),
      absent,
    },
    drives,
    spareFiles: all('drive')
      .flatMap(({ value }) => propertiesOf(value, 'file').file ?? [])
      .filter((file) => !drives.some((drive) => drive.file === file)),
    gdbPort: gdb && gdbPortOf(gdb),
    startsPaused: last('S') !== undefined,
    reboots: last('no-reboot') === undefined,
    hasMonitor: all('serial').at(0)?.value !== 'stdio',
    logFile: last('D')?.value,
    warnings,
  };
}
