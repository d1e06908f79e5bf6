/** Persian and Arabic digits, and their decimal point, as ASCII. Direction marks are dropped. */
export function toAsciiDigits(text: string): string {
  return text
    .replace(/[\u0660-\u0669\u06f0-\u06f9]/g, (digit) => String(digit.charCodeAt(0) & 0xf))
    .replaceAll('\u066b', '.')
    .replace(/[\u200e\u200f\u202a-\u202e\u2066-\u2069]/g, '');
}

/** Made when first needed, as that loads the locale's data. */
let persian: Intl.NumberFormat | undefined;

/** A count or an amount as written in a Persian sentence. */
export function persianNumber(value: number | bigint): string {
  return (persian ??= new Intl.NumberFormat('fa')).format(value);
}
