/** The files and folders that a scan sees: on disk, or inside a bulk download. */
import { open, readdir, readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { kindOf, type WalkEntry } from '../../workspace/walk.ts';
import {
  decodeFileName,
  isArchive,
  listZip,
  MAX_ZIP_BYTES,
  type ZipItem,
} from '../../workspace/zip.ts';
import { openArchive } from '../archives/open-archive.ts';
import { ARCHIVE_NAME } from './file-kinds.ts';

export interface Entry {
  readonly name: string;
  /** Bytes, since a zip that was unpacked on Linux may leave names that are not UTF-8. */
  readonly location: Buffer;
  readonly kind: WalkEntry['kind'];
  /** Set for a file inside an archive. `location` is then the outermost archive's. */
  readonly packed?: ZipItem;
  /** Set for a folder inside an archive. */
  readonly children?: Entry[];
}

const ORDER = new Intl.Collator('en', { numeric: true });
const byName = (a: Entry, b: Entry): number =>
  ORDER.compare(a.name, b.name) || a.location.compare(b.location);

/** Lists a folder, sorted by name. Links are not followed. */
export async function entriesOf(folder: Buffer): Promise<Entry[]> {
  // Node's types lack this pair of options.
  const options = { withFileTypes: true, encoding: 'buffer' as BufferEncoding } as const;
  const entries = (await readdir(folder, options)).map((entry): Entry => {
    const raw = Buffer.from(entry.name);
    return {
      name: decodeFileName(raw).normalize(),
      location: Buffer.concat([folder, Buffer.from(path.sep), raw]),
      kind: kindOf(entry),
    };
  });
  return entries.sort(byName);
}

/** A folder that cannot be read counts as empty here, and is reported when it is graded. */
export async function childrenOf({ children, location }: Entry): Promise<Entry[]> {
  return children?.sort(byName) ?? entriesOf(location).catch(() => []);
}

export async function isArchiveFile({ name, kind, location, packed }: Entry): Promise<boolean> {
  if (kind !== 'file') return false;
  if (ARCHIVE_NAME.test(name)) return true;
  // An office document is a zip too.
  if (/\.(docx|odt|xlsx|ods|pptx|pages|[chs]|pdf|md)$/i.test(name)) return false;
  if (packed) return packed.read().then(isArchive, () => false);
  const file = await open(location).catch(() => undefined);
  try {
    return file !== undefined && isArchive((await file.read(Buffer.alloc(512), 0, 512, 0)).buffer);
  } finally {
    await file?.close();
  }
}

/** A zip on disk is read one file at a time, so it may be larger than any submission. */
async function itemsOf({ name, location, packed }: Entry): Promise<ZipItem[]> {
  const { size } = packed ?? (await stat(location));
  const bytes = await packed?.read();
  const items = await listZip(bytes ?? { location, size }, name);
  if (items || size > MAX_ZIP_BYTES) return items ?? [];
  const links: ZipItem[] = [];
  const empty = { size: 0, read: () => Promise.resolve(Buffer.alloc(0)) };
  const { files } = await openArchive(bytes ?? (await readFile(location)), name, {
    onLink: (link) => links.push({ ...empty, name: link, isLink: true }),
  });
  const read = [...files].map(([inner, data]): ZipItem => {
    return { name: inner, size: data.length, isLink: false, read: () => Promise.resolve(data) };
  });
  return [...read, ...links];
}

/** The top of an archive, as if it were a folder. */
export async function contentsOf(archive: Entry): Promise<Entry[]> {
  const { location } = archive;
  const folders = new Map<string, Entry[]>([['', []]]);
  const folderAt = (segments: string[]): Entry[] => {
    let children = folders.get(segments.join('/'));
    if (children) return children;
    folders.set(segments.join('/'), (children = []));
    const name = segments[segments.length - 1];
    folderAt(segments.slice(0, -1)).push({ name, location, kind: 'folder', children });
    return children;
  };
  for (const packed of await itemsOf(archive)) {
    const segments = packed.name.split('/');
    const [name, kind] = [segments.pop() ?? '', packed.isLink ? 'link' : 'file'] as const;
    folderAt(segments).push({ name, location, kind, packed });
  }
  return folderAt([]).sort(byName);
}
