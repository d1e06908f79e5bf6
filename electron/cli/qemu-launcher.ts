/** `xv6lab-qemu`, for scripts that take one word as the emulator's name. */
import { exitWithReader } from './output.ts';
import { qemu } from './qemu.ts';

exitWithReader();
void qemu(process.argv.slice(2));
