import { LabError } from '../../protocol/errors.ts';
import { readStored, type StoredFormat } from '../platform/stored-json.ts';
import { withSubject } from '../platform/system-errors.ts';

/** Reads a JSON file that must exist. `missing` gives the message for when it does not. */
export async function readRequired<T>(
  file: string,
  format: StoredFormat<T>,
  missing: (file: string) => string,
): Promise<T> {
  const stored = await withSubject(file, readStored(file, format));
  if (!stored) throw new LabError('not-found', missing(file));
  return stored;
}
