import { hex } from '../../../emulator/hex.ts';
import { type ElfFile, FormatError, parseElf } from '../../../emulator/inspect/elf.ts';
import { Machine, type MachineOptions } from '../../../emulator/machine.ts';
import { FRAME_BYTES, RAM_BASE } from '../../../emulator/view.ts';
import { LabError } from '../../protocol/errors.ts';
import type { BoardSettings } from '../toolchain/core/types.ts';
import { explain } from '../explain/emulator.ts';
import { messages } from './messages.ts';

export const DEFAULT_RAM_BYTES = 128 * 1024 * 1024;

/** OpenSBI has the bottom of RAM to itself, and starts the kernel that is linked above it. */
const FIRMWARE_END = RAM_BASE + 0x20_0000;

export function readKernel(bytes: Uint8Array, label: string): ElfFile {
  try {
    return parseElf(bytes);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new LabError('invalid', messages.unreadableKernel(label, explain(error.facts)));
  }
}

/** The board for a kernel that comes without its tree. */
export function boardFor(kernel: ElfFile): BoardSettings {
  // xv6's driver for legacy virtio keeps the two pages of its queue inside `disk`.
  const legacy = (kernel.symbol('disk')?.size ?? 0) >= 2 * FRAME_BYTES;
  return { ramBytes: DEFAULT_RAM_BYTES, harts: 1, virtio: legacy ? 'legacy' : 'modern' };
}

/** A machine with the kernel loaded, about to run its first instruction. */
export function bootMachine(kernel: ElfFile, options: MachineOptions): Machine {
  const machine = new Machine(options);
  const ramEnd = RAM_BASE + options.ramBytes;
  const segments = kernel.segments.filter(({ memoryBytes }) => memoryBytes > 0);
  if (segments.length === 0) throw new LabError('invalid', messages.nothingToLoad);
  for (const { physicalAddress, memoryBytes, data } of segments) {
    if (physicalAddress < RAM_BASE || physicalAddress + memoryBytes > ramEnd) {
      const [from, to] = [physicalAddress, physicalAddress + memoryBytes].map(hex);
      throw new LabError(
        'invalid',
        messages.linkedOutsideRam(from, to, hex(RAM_BASE), hex(ramEnd)),
      );
    }
    machine.load(physicalAddress, data, memoryBytes);
  }
  // The board starts at the bottom of RAM, so older trees get away with naming no entry point.
  const entry = kernel.entry >= RAM_BASE && kernel.entry < ramEnd ? kernel.entry : RAM_BASE;
  const needsFirmware = segments.every(({ physicalAddress }) => physicalAddress >= FIRMWARE_END);
  machine.start(needsFirmware && options.behaviour !== 1 ? 'firmware' : entry);
  return machine;
}
