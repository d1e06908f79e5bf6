import { LabError } from '../../protocol/errors.ts';
import type { StoredFormat } from '../platform/stored-json.ts';
import { withSubject } from '../platform/system-errors.ts';
import { readWrittenFile, type WrittenFile } from '../platform/written/written-file.ts';

/** Reads a file that staff wrote, which must exist. `missing` gives the message for when it does not. */
export async function openRequired<T>(
  file: string,
  format: StoredFormat<T>,
  missing: (file: string) => string,
): Promise<WrittenFile<T>> {
  const written = await withSubject(file, readWrittenFile(file, format));
  if (!written) throw new LabError('not-found', missing(file));
  return written;
}

export async function readRequired<T>(
  file: string,
  format: StoredFormat<T>,
  missing: (file: string) => string,
): Promise<T> {
  return (await openRequired(file, format, missing)).value;
}
