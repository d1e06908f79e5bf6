/** The part of an ELF file that is loaded into memory. */
import { BuildError, quoted } from '../core/errors.ts';
import { LIMITS, mebibytes } from '../core/limits.ts';
import { isElf } from '../core/sources.ts';
import { messages } from '../core/messages.ts';

const HEADER_BYTES = 64;
const PROGRAM_HEADER_BYTES = 56;
const PT_LOAD = 1;
/** Where the ELF header holds each field. */
const E_ENTRY = 24;
const E_PHOFF = 32;
const E_SHOFF = 40;
const E_PHNUM = 56;
const E_SHNUM = 60;

interface Segment {
  readonly offset: number;
  readonly address: bigint;
  readonly size: number;
}

function loadable(elf: Buffer): { segments: Segment[]; tableEnd: number } | undefined {
  if (elf.length < HEADER_BYTES || !isElf(elf)) return undefined;
  const word = (at: number): number => Number(elf.readBigUInt64LE(at));
  const tableEnd = word(E_PHOFF) + elf.readUInt16LE(E_PHNUM) * PROGRAM_HEADER_BYTES;
  if (tableEnd > elf.length) return undefined;
  const segments: Segment[] = [];
  for (let at = word(E_PHOFF); at < tableEnd; at += PROGRAM_HEADER_BYTES) {
    const segment = {
      offset: word(at + 8),
      address: elf.readBigUInt64LE(at + 24),
      size: word(at + 32),
    };
    if (elf.readUInt32LE(at) !== PT_LOAD || segment.size === 0) continue;
    if (segment.offset + segment.size > elf.length) return undefined;
    segments.push(segment);
  }
  return segments.length > 0 ? { segments, tableEnd } : undefined;
}

/** Memory as the program starts, from its lowest address: what `objcopy -O binary` writes. */
export function flatten(elf: Buffer, name: string): Buffer {
  const segments = loadable(elf)?.segments;
  if (!segments) throw new BuildError(() => messages.notLinked(quoted(name)));
  const base = segments.reduce((low, s) => (s.address < low ? s.address : low), 2n ** 64n);
  const size = segments.reduce((end, s) => Math.max(end, Number(s.address - base) + s.size), 0);
  if (segments.reduce((sum, s) => sum + s.size, size) > 2 * LIMITS.productBytes) {
    throw new BuildError(() => messages.spansTooMuch(quoted(name), mebibytes(LIMITS.productBytes)));
  }
  const image = Buffer.alloc(size);
  for (const { offset, address, size } of segments) {
    elf.copy(image, Number(address - base), offset, offset + size);
  }
  return image;
}

/**
 * A program without its symbols and debug information, which `exec` never reads and which would
 * crowd a small disk. Any other file is returned as it is.
 */
export function stripped(file: Buffer): Buffer {
  const parts = loadable(file);
  if (!parts) return file;
  const end = parts.segments.reduce((max, s) => Math.max(max, s.offset + s.size), parts.tableEnd);
  const copy = Buffer.from(file.subarray(0, Math.max(end, HEADER_BYTES)));
  copy.writeBigUInt64LE(0n, E_SHOFF);
  copy.writeUInt32LE(0, E_SHNUM);
  return copy;
}

/** The program, with its entry point at the start of its first segment. */
export function withEntryAtStart(elf: Buffer): Buffer {
  const copy = Buffer.from(elf);
  const first = loadable(elf)?.segments[0];
  if (first) copy.writeBigUInt64LE(first.address, E_ENTRY);
  return copy;
}
