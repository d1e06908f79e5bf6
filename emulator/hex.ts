/** Without `0x`, and padded with zeros to `width`. */
export function hexDigits(value: number | bigint, width = 0): string {
  return value.toString(16).padStart(width, '0');
}

export function hex(value: number | bigint): string {
  return `0x${hexDigits(value)}`;
}
