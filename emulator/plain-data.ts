/** Copying and hashing of plain data: primitives, arrays, `Int32Array`s and objects of them. */
import { hexDigits } from './hex.ts';

export function copyOf<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Int32Array) return value.slice() as Value;
  if (Array.isArray(value)) return value.map(copyOf) as Value;
  return Object.fromEntries(
    Object.entries(value).map(([key, part]) => [key, copyOf(part)]),
  ) as Value;
}

/** A fast 64-bit hash that tells runs apart. It is not cryptographic. */
export class Hasher {
  private left = 0x243f6a88;
  private right = 0x13198a2e;

  addWords(words: ArrayLike<number>): void {
    let { left, right } = this;
    // Each round permutes the state, so a single changed word always changes the result.
    for (let index = 0; index < words.length; index++) {
      left = Math.imul(left ^ words[index], 0x9e3779b1);
      left ^= left >>> 15;
      right = (Math.imul((right << 13) | (right >>> 19), 0x85ebca6b) + left) | 0;
    }
    this.left = left ^ words.length;
    this.right = right;
  }

  /** The order of an object's keys does not matter, nor do keys that hold `undefined`. */
  add(value: unknown): void {
    if (value instanceof Int32Array || value instanceof Uint8Array) return this.addWords(value);
    if (typeof value !== 'object' || value === null)
      return this.addWords(Array.from(String(value), (letter) => letter.charCodeAt(0)));
    const entries = Object.entries(value).filter(([, part]) => part !== undefined);
    if (!Array.isArray(value)) entries.sort(([a], [b]) => (a < b ? -1 : 1));
    this.addWords([entries.length]);
    for (const [key, part] of entries) {
      this.add(key);
      this.add(part);
    }
  }

  digest(): string {
    return hexDigits(this.left >>> 0, 8) + hexDigits(this.right >>> 0, 8);
  }
}
