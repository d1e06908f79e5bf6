import { mkdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../protocol/errors.ts';
import { z } from '../protocol/schema.ts';
import { replaceFile } from './replace-file.ts';
import { unlessMissing } from './system-errors.ts';
import { decodeText } from './workspace/text-encoding.ts';

/** A JSON file format: an object whose `version` field says how to read the rest. */
export interface StoredFormat<T> {
  readonly version: number;
  readonly schema: z.ZodType<T>;
}

const Versioned = z.object({ version: z.number() });

/** Undefined when there is no file. Throws `invalid` for damage and `conflict` for a newer format. */
export async function readStored<T>(file: string, format: StoredFormat<T>): Promise<T | undefined> {
  const bytes = await unlessMissing(readFile(file));
  if (!bytes) return undefined;
  try {
    const json: unknown = JSON.parse(decodeText(bytes)?.text ?? '');
    if (Versioned.parse(json).version > format.version) {
      throw new LabError('conflict', `${file} was written by a newer xv6 Lab. Update this one.`);
    }
    return format.schema.parse(json);
  } catch (error) {
    if (error instanceof LabError) throw error;
    const cause = error instanceof z.ZodError ? z.prettifyError(error) : 'it is not JSON.';
    throw new LabError('invalid', `${file} is damaged: ${cause}`);
  }
}

export async function writeStored<T>(
  file: string,
  format: StoredFormat<T>,
  value: T,
): Promise<void> {
  // Not awaited, so that the write has its place in line when this call returns.
  mkdirSync(path.dirname(file), { recursive: true });
  await replaceFile(file, `${JSON.stringify({ version: format.version, ...value }, null, 2)}\n`);
}
