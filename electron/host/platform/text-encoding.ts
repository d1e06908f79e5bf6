import iconv from 'iconv-lite';
import { isUtf8 } from 'node:buffer';

type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'Windows-1256';

/** How a text file is stored, so that it can be saved the same way. */
interface TextFormat {
  readonly encoding: Encoding;
  readonly bom: boolean;
  readonly lineEnds: 'LF' | 'CRLF';
}

export const PLAIN_FORMAT: TextFormat = { encoding: 'UTF-8', bom: false, lineEnds: 'LF' };

const BYTE_ORDER_MARKS: [Encoding, number[]][] = [
  ['UTF-8', [0xef, 0xbb, 0xbf]],
  ['UTF-16LE', [0xff, 0xfe]],
  ['UTF-16BE', [0xfe, 0xff]],
];

/** Source code is mostly ASCII, so UTF-16 without a BOM shows as zeros in every other byte. */
function unmarkedUtf16(bytes: Uint8Array): Encoding | undefined {
  if (bytes.length === 0 || bytes.length % 2 !== 0) return undefined;
  const sample = bytes.subarray(0, 4096);
  let little = 0;
  let big = 0;
  for (let at = 0; at < sample.length; at += 2) {
    if (sample[at + 1] === 0) little++;
    if (sample[at] === 0) big++;
  }
  if (little > sample.length / 8 && big * 16 < little) return 'UTF-16LE';
  if (big > sample.length / 8 && little * 16 < big) return 'UTF-16BE';
  return undefined;
}

/** A UTF-8 character beyond ASCII, in bytes that were read as Latin-1. */
const UTF8_CHARACTER =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
/** Windows-1256 forms a UTF-8 character now and then by chance, but never this many bytes for each stray one. */
const MIN_GOOD_PER_STRAY = 4;

/** UTF-8 with a few stray bytes, which are read as Windows-1256. Undefined for any other text. */
function mostlyUtf8(bytes: Buffer): string | undefined {
  const runs: [start: number, end: number][] = [];
  let good = 0;
  for (const { 0: character, index } of bytes.toString('latin1').matchAll(UTF8_CHARACTER)) {
    const last = runs.at(-1);
    if (last?.[1] === index) last[1] += character.length;
    else runs.push([index, index + character.length]);
    good += character.length;
  }
  const stray = bytes.reduce((sum, byte) => sum + (byte >> 7), 0) - good;
  if (good <= stray * MIN_GOOD_PER_STRAY) return undefined;
  const between = (start: number, end?: number): string =>
    iconv.decode(bytes.subarray(start, end), 'Windows-1256');
  const parts = runs.map(
    ([start, end], at) =>
      between(runs[at - 1]?.[1] ?? 0, start) + bytes.toString('utf8', start, end),
  );
  return parts.join('') + between(runs[runs.length - 1][1]);
}

/**
 * Text with `\n` line ends and no byte-order mark, or undefined for a binary file. What is not
 * Unicode is read as Windows-1256, which gives every byte a character: a file in another code
 * page looks odd, but is saved with its bytes intact. With `strict`, so is UTF-8 that has a stray
 * byte: a stored hash of the text depends on that.
 */
export function decodeText(
  bytes: Uint8Array,
  { strict = false } = {},
): { text: string; format: TextFormat } | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) =>
    mark.every((byte, at) => bytes[at] === byte),
  )?.[0];
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const unicode = marked ?? unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? 'UTF-8' : undefined);
  const repaired = unicode || strict || buffer.includes(0) ? undefined : mostlyUtf8(buffer);
  const encoding = unicode ?? (repaired === undefined ? 'Windows-1256' : 'UTF-8');
  const raw = repaired ?? iconv.decode(buffer, encoding);
  if (raw.includes('\0')) return undefined;

  const text = raw.replaceAll('\r\n', '\n');
  const crlfCount = raw.length - text.length;
  const lineCount = text.split('\n').length - 1;
  const lineEnds = crlfCount * 2 > lineCount ? 'CRLF' : 'LF';
  return { text, format: { encoding, bom: marked !== undefined, lineEnds } };
}

/** Text that Windows-1256 cannot hold is stored as UTF-8 instead, rather than lose characters. */
export function encodeText(
  text: string,
  format: TextFormat,
): { bytes: Buffer; format: TextFormat } {
  const raw = format.lineEnds === 'CRLF' ? text.replace(/\r?\n/g, '\r\n') : text;
  const bytes = iconv.encode(raw, format.encoding, { addBOM: format.bom });
  if (format.encoding === 'Windows-1256' && iconv.decode(bytes, format.encoding) !== raw) {
    return encodeText(text, { ...format, encoding: 'UTF-8' });
  }
  return { bytes, format };
}
