import { hexDigits } from '../hex.ts';

export type FormatProblem =
  | { code: 'notElf' | 'not64Bit' | 'bigEndian' | 'notLinked' }
  | { code: 'otherMachine'; type: number }
  | { code: 'compressed'; section: string }
  /** `problem` is in the terms of the ELF and DWARF standards, and is never translated. */
  | { code: 'malformed'; problem: string };

/** An ELF file, or its debug information, that cannot be read. */
export class FormatError extends Error {
  override readonly name = 'FormatError';

  constructor(readonly facts: FormatProblem) {
    super(Object.values(facts).join(': '));
  }
}

/** Decodes UTF-8; text in any other encoding is read as Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  let text = '';
  let union = 0;
  for (const byte of bytes) {
    text += String.fromCharCode(byte);
    union |= byte;
  }
  if (union < 0x80) return text;
  try {
    // The language's only UTF-8 decoder that needs neither Node nor the DOM.
    return decodeURIComponent(Array.from(bytes, (byte) => `%${hexDigits(byte, 2)}`).join(''));
  } catch {
    return text;
  }
}

/** A 64-bit LEB128 number takes ten bytes; assemblers may pad one a little. */
const MAX_LEB_BYTES = 16;

/** A little-endian cursor that throws a `FormatError` rather than read past its end. */
export class ByteReader {
  /** `what` names the data in errors, such as "The line table". */
  constructor(
    readonly bytes: Uint8Array,
    readonly what: string,
    public offset = 0,
    readonly end = bytes.length,
  ) {}

  get done(): boolean {
    return this.offset >= this.end;
  }

  fail(problem: string): never {
    throw new FormatError({ code: 'malformed', problem: `${this.what} ${problem}` });
  }

  /** Steps over `length` bytes and returns where they start. */
  skip(length: number): number {
    const start = this.offset;
    if (!(start >= 0 && length >= 0 && start + length <= this.end)) this.fail('is truncated');
    this.offset = start + length;
    return start;
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.offset);
  }

  /** Steps over `length` bytes and returns a reader confined to them. */
  part(length: number): ByteReader {
    return new ByteReader(this.bytes, this.what, this.skip(length), this.offset);
  }

  u8(): number {
    return this.bytes[this.skip(1)];
  }

  u16(): number {
    return this.unsigned(2);
  }

  u32(): number {
    return this.unsigned(4);
  }

  /** Exact up to 2^53, which holds every Sv39 address that xv6 uses. */
  u64(): number {
    return this.unsigned(8);
  }

  unsigned(size: number): number {
    const start = this.skip(size);
    let value = 0;
    for (let at = start + size - 1; at >= start; at--) value = value * 256 + this.bytes[at];
    return value;
  }

  signed(size: number): number {
    return Number(BigInt.asIntN(size * 8, this.big(size)));
  }

  /** An unsigned integer of any size, exactly. */
  big(size: number): bigint {
    return this.take(size).reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
  }

  uleb(): number {
    let value = 0;
    for (let index = 0, scale = 1; index < MAX_LEB_BYTES; index++, scale *= 128) {
      const byte = this.u8();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    return this.fail('holds a LEB128 number that is too long');
  }

  sleb(): number {
    const first = this.u8();
    if (first < 0x80) return (first << 25) >> 25;
    this.offset--;
    return Number(this.bigLeb(true));
  }

  bigLeb(signed: boolean): bigint {
    let value = 0n;
    for (let bits = 7; bits <= MAX_LEB_BYTES * 7; bits += 7) {
      const byte = this.u8();
      value |= BigInt(byte & 0x7f) << BigInt(bits - 7);
      if (byte < 0x80) return signed ? BigInt.asIntN(bits, value) : value;
    }
    return this.fail('holds a LEB128 number that is too long');
  }

  /** Steps over a zero-terminated string and returns where it starts. */
  skipString(): number {
    const start = this.skip(0);
    const zero = this.bytes.indexOf(0, start);
    return this.skip(zero < 0 ? Infinity : zero + 1 - start);
  }

  string(): string {
    return decodeText(this.bytes.subarray(this.skipString(), this.offset - 1));
  }
}

/** Reads debug information, and gives undefined if it is damaged. */
export function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}
