/** The framing of GDB's remote protocol: `$payload#checksum`, with one byte per character. */
import { hexDigits } from '../../hex.ts';

/** The longest payload that the stub offers to take. */
export const MAX_PACKET = 0x4000;
const CTRL_C = '\x03';

type Received =
  | { readonly kind: 'packet'; readonly payload: string }
  /** `damaged` is a packet that must be sent again; `resend` is GDB asking for that. */
  | { readonly kind: 'interrupt' | 'damaged' | 'resend' };

export function toHex(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => hexDigits(byte, 2)).join('');
}

export function fromHex(digits: string): Uint8Array {
  return Uint8Array.from(digits.match(/../g) ?? [], (byte) => parseInt(byte, 16));
}

/** Text as the hexadecimal of its UTF-8. */
export function textToHex(text: string): string {
  return encodeURIComponent(text).replace(/%(..)|./g, (letter, escaped?: string) =>
    escaped === undefined ? hexDigits(letter.charCodeAt(0), 2) : escaped.toLowerCase(),
  );
}

function checksum(payload: string): string {
  let sum = 0;
  for (let index = 0; index < payload.length; index++) sum += payload.charCodeAt(index);
  return hexDigits(sum & 0xff, 2);
}

export function framePacket(payload: string): string {
  const escaped = payload.replace(
    /[#$}*]/g,
    (special) => `}${String.fromCharCode(special.charCodeAt(0) ^ 0x20)}`,
  );
  return `$${escaped}#${checksum(escaped)}`;
}

/** Splits a stream into packets, however its chunks arrive. */
export class PacketReader {
  private rest = '';

  read(text: string): Received[] {
    const received: Received[] = [];
    let rest = this.rest + text;
    while (rest !== '') {
      if (rest[0] !== '$') {
        if (rest[0] === CTRL_C) received.push({ kind: 'interrupt' });
        if (rest[0] === '-') received.push({ kind: 'resend' });
        rest = rest.slice(1);
        continue;
      }
      const end = rest.indexOf('#');
      if (end < 0 && rest.length > MAX_PACKET + 1) {
        received.push({ kind: 'damaged' });
        rest = '';
      }
      if (end < 0 || rest.length < end + 3) break;
      const payload = rest.slice(1, end);
      const isWhole = rest.slice(end + 1, end + 3).toLowerCase() === checksum(payload);
      received.push(isWhole ? { kind: 'packet', payload } : { kind: 'damaged' });
      rest = rest.slice(end + 3);
    }
    this.rest = rest;
    return received;
  }
}
