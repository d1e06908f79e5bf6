import { VERSION } from '../host/platform/version.ts';
import { print } from './output.ts';

/** Makefiles compare the first two numbers with 7.2, the oldest QEMU that has Sstc. */
const VERSION_LINE = `QEMU emulator version 7.2.0 (xv6 Lab ${VERSION})`;

/** Makefiles look for a line that starts with `-gdb`. */
const HELP = `${VERSION_LINE}
usage: xv6lab qemu [options]

Runs a kernel on xv6 Lab's machine, in place of qemu-system-riscv64. For example:
  make qemu QEMU="xv6lab qemu"

-machine virt            the only board
-bios none               the only firmware
-kernel FILE             an ELF file
-m SIZE                  RAM, such as 128M
-smp N                   1 to 8 harts
-drive file=FILE,if=none,format=raw,id=ID[,readonly=on][,snapshot=on]
-device virtio-blk-device,drive=ID[,bus=virtio-mmio-bus.N]
-global virtio-mmio.force-legacy=false
-snapshot                do not write to the disk images
-nographic               the console is this terminal; Ctrl-A H lists the keys
-serial mon:stdio|stdio  the same, with or without those keys
-gdb tcp::PORT           listen for GDB, on this computer only
-s                       the same as -gdb tcp::1234
-S                       do not start until GDB or the monitor says so
-no-reboot               exit in place of rebooting
-rtc base=utc|localtime|DATE
-seed N                  decides how the harts take turns
-D FILE                  write the explanations of crashes and hangs to this file
-version, -help`;

/** `xv6lab qemu`. It loads the machine only to boot it. */
export async function qemu(
  args: readonly string[],
  language = process.env.XV6LAB_LANGUAGE,
): Promise<void> {
  const asked = args.find((word) => /^--?(h|help|version)$/.test(word));
  if (asked) print(asked.endsWith('version') ? VERSION_LINE : HELP);
  else process.exitCode = await (await import('./qemu-boot.ts')).bootAsQemu(args, language);
}
