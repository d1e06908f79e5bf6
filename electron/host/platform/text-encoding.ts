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

/**
 * Text with `\n` line ends and no byte-order mark, or undefined for a binary file. What is not
 * Unicode is read as Windows-1256, which gives every byte a character: a file in another code
 * page looks odd, but is saved with its bytes intact.
 */
export function decodeText(bytes: Uint8Array): { text: string; format: TextFormat } | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) =>
    mark.every((byte, at) => bytes[at] === byte),
  )?.[0];
  const encoding = marked ?? unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? 'UTF-8' : 'Windows-1256');
  const raw = iconv.decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), encoding);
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
