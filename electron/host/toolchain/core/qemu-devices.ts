/** Reads which devices QEMU's arguments put on the board. */
import { type AbsentDevice, PCI_SLOTS, VIRTIO_SLOTS } from '../../../../emulator/options.ts';

export interface DriveFile {
  readonly slot: number;
  readonly file: string;
  readonly readOnly: boolean;
  /** Writes are not to reach the file. */
  readonly snapshot: boolean;
}

export interface QemuDevices {
  readonly drives: DriveFile[];
  readonly absent: AbsentDevice[];
  /** Each option that asks for something which the lab lacks, such as `-device e1000`. */
  readonly lacking: string[];
}

type Properties = Partial<Record<string, string>>;

/** The properties of `-machine` that change nothing which a guest can see. */
const HARMLESS_MACHINE = /^(virt|type=virt|accel=tcg|aia=none|(aclint|usb|acpi)=off)$/;
const KNOWN_CPU = /^(rv64|any)(,\w+=(false|off))*$/;
/** Devices that are on no bus which a kernel could search. */
const NOT_ON_A_BUS = /^(loader|guest-loader|ramfb|virtconsole|virtserialport|(usb|scsi|ide)-.*)$/;
/** Any value of these but `none` gives the guest something. */
const LACKING_OPTIONS = ['-bios', '-pflash', '-fw_cfg', '-initrd', '-append', '-dtb', '-numa'];

/** Splits `first,name=value,...`. A comma is doubled to be part of a value. */
export function propertiesOf(text: string, first: string): Properties {
  const parts = (text.match(/(?:[^,]|,,)+/g) ?? []).map((part) => part.replaceAll(',,', ','));
  return Object.fromEntries(
    parts.map((part, index) => {
      const equals = part.indexOf('=');
      if (equals >= 0) return [part.slice(0, equals), part.slice(equals + 1)];
      return index === 0 ? [first, part] : [part, 'on'];
    }),
  );
}

export function isOn(value = ''): boolean {
  return /^(on|yes|true)$/.test(value);
}

/** It passes over the arguments that are not about devices, and over any that QEMU would refuse. */
export function readDevices(words: readonly string[]): QemuDevices {
  const valuesOf = (...options: string[]): string[] =>
    words.filter((_, index) => index > 0 && options.includes(words[index - 1].replace(/^--/, '-')));
  const found: QemuDevices = { drives: [], absent: [], lacking: [] };
  const files = valuesOf('-drive').map((text) => propertiesOf(text, 'file'));
  const free = {
    // QEMU fills virtio's slots from the last down. PCI's first slot holds the host bridge.
    virtio: Array.from({ length: VIRTIO_SLOTS }, (_, index) => VIRTIO_SLOTS - 1 - index),
    pci: Array.from({ length: PCI_SLOTS - 1 }, (_, index) => index + 1),
  };
  const take = (bus: AbsentDevice['bus'], wanted: number): number | undefined => {
    const index = Number.isNaN(wanted) ? 0 : free[bus].indexOf(wanted);
    return index < 0 ? undefined : free[bus].splice(index, 1).at(0);
  };

  // A Makefile may give the same options more than once.
  for (const text of new Set(valuesOf('-device'))) {
    const { driver: name = '', bus: busName = '', addr = '', drive } = propertiesOf(text, 'driver');
    const bus = /^v(irtio|host)-.*-device$/.test(name) ? 'virtio' : 'pci';
    const wanted = bus === 'pci' ? parseInt(addr, 16) : Number(/\.(\d+)$/.exec(busName)?.[1]);
    const slot = NOT_ON_A_BUS.test(name) ? undefined : take(bus, wanted);
    if (name !== 'virtio-blk-device') {
      found.lacking.push(`-device ${name}`);
      if (slot !== undefined) found.absent.push({ name, bus, slot });
      continue;
    }
    const { file, format = 'raw', readonly, snapshot } = files.find(({ id }) => id === drive) ?? {};
    if (slot === undefined || file === undefined) continue;
    if (format === 'raw') {
      const isCopy = isOn(snapshot) || words.includes('-snapshot');
      found.drives.push({ slot, file, readOnly: isOn(readonly), snapshot: isCopy });
    } else {
      found.lacking.push(`-drive format=${format}`);
      found.absent.push({ name: `${name} (${format})`, bus, slot });
    }
  }

  for (const { if: kind = 'none' } of files)
    if (kind !== 'none') found.lacking.push(`-drive if=${kind}`);
  for (const cpu of valuesOf('-cpu')) if (!KNOWN_CPU.test(cpu)) found.lacking.push(`-cpu ${cpu}`);
  for (const part of valuesOf('-machine', '-M').flatMap((text) => text.split(',')))
    if (!HARMLESS_MACHINE.test(part)) found.lacking.push(`-machine ${part}`);
  for (const option of LACKING_OPTIONS)
    for (const value of valuesOf(option))
      if (value !== 'none') found.lacking.push(`${option} ${value}`);
  return found;
}
