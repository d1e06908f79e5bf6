/** The options of qemu-system-riscv64, by what the lab does with them. */
import { LabError } from '../../protocol/errors.ts';
import { messages } from './messages.ts';

export interface QemuOption {
  /** Without its dashes. */
  readonly name: string;
  /** Empty for a flag. */
  readonly value: string;
}

/**
 * - `read`: the lab acts on it, or it makes no difference here.
 * - `skipped`: the lab lacks it, but a kernel runs without it.
 * - `refused`: the lab lacks it, and whatever gave it relies on it.
 */
type Handling = 'read' | 'skipped' | 'refused';

/** A name that ends in `=` takes a value. */
const NAMES: Readonly<Record<Handling, string>> = {
  read: `machine= M= cpu= accel= m= smp= bios= kernel= initrd= append= dtb= pflash= fw_cfg= numa=
    drive= device= global= snapshot netdev= nographic display= serial= monitor= gdb= s S D= seed=
    rtc= no-reboot name= uuid= k= boot= vga= msg= L= nodefaults no-user-config mem-prealloc
    singlestep full-screen`,
  skipped: `d= dfilter= trace= plugin= icount= net= nic= object= audio= audiodev= usb usbdevice=
    fsdev= virtfs= vnc= spice= parallel= debugcon= semihosting semihosting-config= mem-path=
    overcommit= option-rom= watchdog-action= compat= tpmdev= portrait rotate= enable-sync-profile
    only-migratable async-teardown`,
  refused: `chardev= mon= qmp= qmp-pretty= daemonize pidfile= echr= no-shutdown action= enable-kvm
    blockdev= hda= hdb= hdc= hdd= fda= fdb= cdrom= sd= mtdblock= iscsi= add-fd= set= loadvm=
    incoming= readconfig= preconfig chroot= runas= sandbox= dump-vmstate= audio-help`,
};

const KNOWN = new Map(
  Object.entries(NAMES).flatMap(([handling, names]) =>
    names.split(/\s+/).map((name) => {
      const facts = { handling: handling as Handling, takesValue: name.endsWith('=') };
      return [name.replace('=', ''), facts] as const;
    }),
  ),
);

/** As it would be typed. */
export function spell({ name, value }: QemuOption): string {
  return `-${name} ${value}`.trim();
}

/** Throws for an option that QEMU lacks too, and for one that the lab cannot do without. */
export function splitOptions(args: readonly string[]): Record<'read' | 'skipped', QemuOption[]> {
  const found = { read: [] as QemuOption[], skipped: [] as QemuOption[] };
  const words = [...args];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (!word.startsWith('-')) throw new LabError('invalid', messages.strayWord(word));
    const name = word.replace(/^--?/, '');
    const known = KNOWN.get(name);
    if (!known) throw new LabError('invalid', messages.unknownOption(word));
    const value = known.takesValue ? words.shift() : '';
    if (value === undefined) throw new LabError('invalid', messages.needsValue(word));
    const option = { name, value };
    if (known.handling === 'refused') throw new LabError('invalid', messages.limit(spell(option)));
    if (value !== 'none' || known.handling === 'read') found[known.handling].push(option);
  }
  return found;
}
