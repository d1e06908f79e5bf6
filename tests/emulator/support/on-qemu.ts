/** Runs one small program on our machine and on QEMU, so that what they print can be compared. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { readDevices } from '../../../electron/host/toolchain/core/qemu-devices.ts';
import { Machine } from '../../../emulator/machine.ts';
import { RAM_BASE } from '../../../emulator/view.ts';
import { findQemu } from '../../support/qemu.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { assemble } from './assembler.ts';
import { POWER_OFF } from './guest.ts';

const QEMU = findQemu();
export const HAS_QEMU = QEMU !== undefined;
if (!HAS_QEMU) console.warn('SKIPPED: comparisons with QEMU, which is not on the PATH.');

/** Where a program finds its `data`. */
export const TABLE = RAM_BASE + 0x2_0000;
const RAM_MIB = 8;

export interface BareProgram {
  /** Hart 0 runs it. `call print` prints `a0`, and a trap prints its cause and is skipped. */
  source: string;
  data?: readonly bigint[];
  harts?: number;
  /** QEMU's arguments for devices. */
  devices?: readonly string[];
  /** The images that those name. */
  files?: Record<string, Uint8Array>;
}

function imageOf({ source, data = [] }: BareProgram): Uint8Array {
  const printBytes = 'sb a0, 0(t6); srli a0, a0, 8; '.repeat(8);
  const { bytes } = assemble(
    `beqz a0, begin; asleep: wfi; j asleep
    print: li t6, 0x10000000; ${printBytes} ret
    trapped: csrr a0, mcause; call print; csrr t6, mepc; addi t6, t6, 4; csrw mepc, t6; mret
    begin: la t6, trapped; csrw mtvec, t6
    ${source}
    ${POWER_OFF}; halted: j halted`,
    RAM_BASE,
  );
  const image = new Uint8Array(TABLE - RAM_BASE + 8 * data.length);
  image.set(bytes);
  image.set(new Uint8Array(BigUint64Array.from(data).buffer), TABLE - RAM_BASE);
  return image;
}

function numbersIn(printed: Iterable<number>): bigint[] {
  return [...new BigUint64Array(Uint8Array.from(printed).buffer)];
}

export function printedHere(program: BareProgram): bigint[] {
  const printed: number[] = [];
  const { drives, absent } = readDevices(program.devices ?? []);
  const images = drives.map(({ file }) => program.files![file]);
  const machine = new Machine({
    ramBytes: RAM_MIB << 20,
    harts: program.harts ?? 1,
    seed: 1,
    date: Date.now(),
    disk: Buffer.concat(images),
    drives: drives.map((drive, index) => ({ ...drive, length: images[index].length })),
    absent,
    onConsole: (byte) => printed.push(byte),
  });
  machine.load(RAM_BASE, imageOf(program));
  machine.start(RAM_BASE);
  let result = machine.run(1e9);
  for (; result === 'idle' && machine.nextEventTime() !== undefined; result = machine.run(1e9))
    machine.skipTo(Infinity);
  expect(result).toBe('poweroff');
  return numbersIn(printed);
}

export function printedOnQemu(program: BareProgram): bigint[] {
  const cwd = scratchFolder();
  for (const [name, bytes] of Object.entries({ ...program.files, image: imageOf(program) }))
    writeFileSync(path.join(cwd, name), bytes);
  const words = `-machine virt -bios none -kernel image -m ${RAM_MIB}M -smp ${program.harts ?? 1}
    -display none -monitor none -serial file:printed -global virtio-mmio.force-legacy=false`;
  execFileSync(QEMU!, [...words.split(/\s+/), ...(program.devices ?? [])], {
    cwd,
    timeout: 150_000,
    stdio: 'pipe',
  });
  return numbersIn(readFileSync(path.join(cwd, 'printed')));
}
