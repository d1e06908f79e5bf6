import { FormatError } from './byte-reader.ts';

/** Reads debug information, and gives undefined if it is damaged. */
export function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}
