import { LabError } from '../../protocol/errors.ts';
import { readStored, type StoredFormat } from '../platform/stored-json.ts';
import { toLabError } from '../platform/system-errors.ts';

/** Reads a JSON file that must exist. `missing` gives the message for when it does not. */
export async function readRequired<T>(
  file: string,
  format: StoredFormat<T>,
  missing: (file: string) => string,
): Promise<T> {
  const stored = await readStored(file, format).catch((error: unknown) => {
    throw toLabError(error, file);
  });
  if (!stored) throw new LabError('not-found', missing(file));
  return stored;
}
