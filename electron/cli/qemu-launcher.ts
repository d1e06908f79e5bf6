#!/usr/bin/env node
/** `xv6lab-qemu`, for scripts that take one word as the emulator's name. */
import { exitWithReader } from './output.ts';
import { qemu } from './qemu.ts';

exitWithReader();
await qemu(process.argv.slice(2));
