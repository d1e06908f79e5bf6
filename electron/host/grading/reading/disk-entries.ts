import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { kindOf, type WalkEntry } from '../../workspace/walk.ts';
import { decodeFileName } from '../../workspace/zip.ts';

export interface DiskEntry {
  readonly name: string;
  /** Bytes, since a zip that was unpacked on Linux may leave names that are not UTF-8. */
  readonly location: Buffer;
  readonly kind: WalkEntry['kind'];
}

const ORDER = new Intl.Collator('en', { numeric: true });

/** Lists a folder, sorted by name. Links are not followed. */
export async function entriesOf(folder: Buffer): Promise<DiskEntry[]> {
  // Node's types lack this pair of options.
  const options = { withFileTypes: true, encoding: 'buffer' as BufferEncoding } as const;
  const entries = (await readdir(folder, options)).map((entry): DiskEntry => {
    const raw = Buffer.from(entry.name);
    return {
      name: decodeFileName(raw).normalize(),
      location: Buffer.concat([folder, Buffer.from(path.sep), raw]),
      kind: kindOf(entry),
    };
  });
  return entries.sort((a, b) => ORDER.compare(a.name, b.name) || a.location.compare(b.location));
}
