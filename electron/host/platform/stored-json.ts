import { mkdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { z } from '../../protocol/schema.ts';
import { describeSchemaErrors, describeSyntaxError } from './json-errors.ts';
import { replaceFile, updateFile } from './replace-file.ts';
import { unlessMissing } from './system-errors.ts';
import { schemaLocale, messages } from './messages.ts';
import { decodeText } from './text-encoding.ts';

/** A JSON file format: an object whose `version` field says how to read the rest. */
export interface StoredFormat<T> {
  readonly version: number;
  readonly schema: z.ZodType<T>;
  /** For a file that a person wrote without a version: the one to suggest, if not the newest. */
  versionFor?(fields: Record<string, unknown>): number;
}

const Versioned = z.object({ version: z.number() });

/** Undefined when there is no file. Throws `invalid` for damage and `conflict` for a newer format. */
export async function readStored<T>(file: string, format: StoredFormat<T>): Promise<T | undefined> {
  const bytes = await unlessMissing(readFile(file));
  return bytes && parseStored(bytes, file, format);
}

/** For a file that has been read already. `file` names it in errors. */
export function parseStored<T>(bytes: Uint8Array, file: string, format: StoredFormat<T>): T {
  const text = decodeText(bytes)?.text ?? '';
  const inLanguage = { error: schemaLocale.localeError };
  try {
    const json: unknown = JSON.parse(text);
    if (Versioned.parse(json, inLanguage).version > format.version) {
      throw new LabError('conflict', messages.newerFormat(file));
    }
    return format.schema.parse(json, inLanguage);
  } catch (error) {
    if (error instanceof LabError) throw error;
    const cause =
      error instanceof z.ZodError ? describeSchemaErrors(error) : describeSyntaxError(text);
    throw new LabError('invalid', messages.damaged(file, cause));
  }
}

export async function writeStored<T>(
  file: string,
  format: StoredFormat<T>,
  value: T,
): Promise<void> {
  // Synchronous, so that the write is already queued when this call returns.
  mkdirSync(path.dirname(file), { recursive: true });
  await replaceFile(file, textOf(format, value));
}

/** For a file that other labs change too: none writes it between `read` and this write. */
export function updateStored<T>(
  file: string,
  format: StoredFormat<T>,
  read: () => Promise<T>,
): Promise<void> {
  return updateFile(file, async () => textOf(format, await read()));
}

function textOf<T>({ version }: StoredFormat<T>, value: T): string {
  return `${JSON.stringify({ version, ...value }, null, 2)}\n`;
}
