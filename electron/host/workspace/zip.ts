import iconv from 'iconv-lite';
import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import yazl from 'yazl';
import { LabError, messageOf } from '../../protocol/errors.ts';
import { isSystemJunk } from './junk.ts';
import { type FileSet, MAX_FILES, MAX_UNPACKED_BYTES } from './sources.ts';
import { messages } from './messages.ts';

export const MAX_ZIP_BYTES = 128 * 1024 * 1024;

/** For a bulk download, which may hold a whole class's repositories. */
const MAX_LISTED_FILES = 10 * MAX_FILES;

const UNICODE_PATH_FIELD = 0x7075;
const FILE_TYPE_MASK = 0o170000;
const SYMBOLIC_LINK = 0o120000;
const UNIX_FOLDER = 0o040000;
const DOS_FOLDER = 0x10;

const OTHER_ARCHIVES: [signature: string, kind: keyof typeof messages.archives, at?: number][] = [
  ['Rar!', 'rar'],
  ['7z\xbc\xaf', 'sevenZip'],
  ['\x1f\x8b', 'gzip'],
  ['\xfd7zXZ', 'xz'],
  ['1AY&SY', 'bzip2', 4],
  ['ustar', 'tar', 257],
];
const STORED = 0;
const DEFLATED = 8;

export interface OpenedZip {
  readonly files: FileSet;
  readonly comment: string;
  /** When its newest file was changed, in milliseconds since 1970, if the archive says. */
  readonly lastChanged?: number;
}

/** A file in a zip that is read only when it is needed. */
export interface ZipItem {
  readonly name: string;
  readonly size: number;
  readonly isLink: boolean;
  read(): Promise<Buffer>;
}

interface ZipOptions {
  /** With this, a link is left out instead of refused. */
  readonly onLink?: (name: string) => void;
  /** Called with a name that the zip holds twice, with different contents. The later one is kept. */
  readonly onDuplicate?: (name: string) => void;
  /** What is left of the limits, for a zip that was inside another. */
  readonly room?: { readonly files: number; readonly bytes: number };
}

const isZip = (bytes: Buffer): boolean =>
  ['PK\x03\x04', 'PK\x05\x06'].includes(bytes.toString('latin1', 0, 4));

function otherArchiveKind(bytes: Buffer): keyof typeof messages.archives | undefined {
  if (isZip(bytes)) return undefined;
  return OTHER_ARCHIVES.find(
    ([mark, , at = 0]) => bytes.toString('latin1', at, at + mark.length) === mark,
  )?.[1];
}

/** By its first 512 bytes: a zip, or another archive that `openZip` will refuse by name. */
export function isArchive(bytes: Buffer): boolean {
  return isZip(bytes) || otherArchiveKind(bytes) !== undefined;
}

/** Windows zips Persian names in its console code page, 720, and some other tools in 1256. */
export function decodeFileName(raw: Buffer): string {
  if (isUtf8(raw)) return raw.toString('utf8');
  const letters = (name: string): number => name.match(/[\u0621-\u06cc]/g)?.length ?? 0;
  const [console, windows] = [iconv.decode(raw, 'cp720'), iconv.decode(raw, 'windows-1256')];
  return letters(windows) > letters(console) ? windows : console;
}

function decodeName(entry: Entry): string {
  const { fileNameRaw: raw, generalPurposeBitFlag: flags, extraFields } = entry;
  return extraFields.some(({ id }) => id === UNICODE_PATH_FIELD)
    ? yauzl.getFileNameLowLevel(flags, raw, extraFields, false)
    : decodeFileName(raw);
}

function fileType(entry: Entry): number {
  return (entry.externalFileAttributes >>> 16) & FILE_TYPE_MASK;
}

/** Some tools mark a folder by its attributes alone, without the closing slash. */
function isFolder(name: string, entry: Entry): boolean {
  const marked =
    fileType(entry) === UNIX_FOLDER || (entry.externalFileAttributes & DOS_FOLDER) !== 0;
  return name.endsWith('/') || (marked && entry.uncompressedSize === 0);
}

const nameOf = (entry: Entry): string => decodeName(entry).replaceAll('\\', '/').normalize();

export const treePathOf = (name: string): string =>
  name
    .split('/')
    .filter((segment) => segment !== '' && segment !== '.')
    .join('/');

const isIgnored = (name: string, entry: Entry): boolean =>
  isFolder(name, entry) || treePathOf(name) === '' || isSystemJunk(name);

export function refuse(
  label: string,
  name: string,
  error: keyof typeof messages.entryErrors,
): never {
  const cause = messages.entryErrors[error];
  throw new LabError('invalid', messages.entryRefused(label, JSON.stringify(name), cause));
}

export function requireInside(label: string, name: string): void {
  if (/^(\/|[a-z]:)/i.test(name) || name.split('/').includes('..')) refuse(label, name, 'outside');
}

function requireReadable(label: string, name: string, entry: Entry): void {
  if (name.includes('\0')) refuse(label, name, 'name');
  if (entry.isEncrypted()) refuse(label, name, 'password');
  if (![STORED, DEFLATED].includes(entry.compressionMethod)) refuse(label, name, 'method');
}

/** Checks the whole directory before anything is unpacked. Returns the files, by path. */
async function checkEntries(
  zip: ZipFile,
  label: string,
  { onLink, onDuplicate, room = { files: MAX_FILES, bytes: MAX_UNPACKED_BYTES } }: ZipOptions,
): Promise<Map<string, Entry>> {
  if (zip.entryCount > room.files) {
    throw new LabError('too-large', messages.tooManyEntries(label, zip.entryCount, room.files));
  }
  const accepted = new Map<string, Entry>();
  let total = 0;
  for await (const entry of zip.eachEntry()) {
    const name = nameOf(entry);
    requireInside(label, name);
    if (fileType(entry) === SYMBOLIC_LINK) {
      if (!onLink) refuse(label, name, 'link');
      onLink(name);
      continue;
    }
    if (isIgnored(name, entry)) continue;
    requireReadable(label, name, entry);

    total += entry.uncompressedSize;
    if (total > room.bytes) {
      throw new LabError('too-large', messages.unpacksTooLarge(label, room.bytes >> 20));
    }
    const treePath = treePathOf(name);
    if ((accepted.get(treePath) ?? entry).crc32 !== entry.crc32) onDuplicate?.(treePath);
    accepted.set(treePath, entry);
  }
  return accepted;
}

async function readEntry(zip: ZipFile, name: string, entry: Entry): Promise<Buffer> {
  // yauzl stops a stream that outgrows its declared size, but leaves the checksum to us.
  const data = await buffer(await zip.openReadStreamPromise(entry));
  if (crc32(data) !== entry.crc32) throw new Error(messages.failsChecksum(name));
  return data;
}

async function unlessDamaged<T>(label: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof LabError) throw error;
    throw new LabError('invalid', messages.damagedZip(label, messageOf(error)));
  }
}

/** Reads a zip into memory. `label` names it in errors. */
export async function openZip(
  bytes: Buffer,
  label: string,
  options: ZipOptions = {},
): Promise<OpenedZip> {
  const other = otherArchiveKind(bytes);
  if (other) throw new LabError('invalid', messages.otherArchive(label, messages.archives[other]));
  return unlessDamaged(label, async () => {
    const zip = await yauzl.fromBufferPromise(bytes, { decodeStrings: false });
    const files: FileSet = new Map();
    let lastChanged: number | undefined;
    for (const [name, entry] of await checkEntries(zip, label, options)) {
      files.set(name, await readEntry(zip, name, entry));
      lastChanged = Math.max(lastChanged ?? 0, entry.getLastModDate().getTime());
    }
    return { files, comment: String(zip.comment), lastChanged };
  });
}

/** Opens the file for each read, so that nothing has to be closed. */
class FileReader extends yauzl.RandomAccessReader {
  constructor(private readonly location: Buffer) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return createReadStream(this.location, { start, end: end - 1 });
  }
}

/**
 * Lists a zip of any size, in memory or on disk. What is wrong with one file is an error only when
 * that file is read. Undefined for another kind of archive.
 */
export async function listZip(
  source: Buffer | { location: Buffer; size: number },
  label: string,
): Promise<ZipItem[] | undefined> {
  const isInMemory = Buffer.isBuffer(source);
  const start = isInMemory ? source : await buffer(createReadStream(source.location, { end: 511 }));
  if (otherArchiveKind(start)) return undefined;
  return unlessDamaged(label, async () => {
    const options = { decodeStrings: false, autoClose: false };
    const zip = await (isInMemory
      ? yauzl.fromBufferPromise(source, options)
      : yauzl.fromRandomAccessReaderPromise(new FileReader(source.location), source.size, options));
    if (zip.entryCount > MAX_LISTED_FILES)
      throw new LabError(
        'too-large',
        messages.tooManyEntries(label, zip.entryCount, MAX_LISTED_FILES),
      );
    const items: ZipItem[] = [];
    for await (const entry of zip.eachEntry()) {
      const [name, size] = [nameOf(entry), entry.uncompressedSize];
      const read = (): Promise<Buffer> =>
        unlessDamaged(label, () => {
          requireInside(label, name);
          requireReadable(label, name, entry);
          if (size > MAX_ZIP_BYTES)
            throw new LabError('too-large', messages.unpacksTooLarge(name, MAX_ZIP_BYTES >> 20));
          return readEntry(zip, name, entry);
        });
      const isLink = fileType(entry) === SYMBOLIC_LINK;
      if (!isIgnored(name, entry)) items.push({ name: treePathOf(name), size, isLink, read });
    }
    return items;
  });
}

export async function openZipFile(file: string): Promise<OpenedZip> {
  const stats = await stat(file);
  if (!stats.isFile()) throw new LabError('invalid', messages.neitherFolderNorZip(file));
  if (stats.size > MAX_ZIP_BYTES) {
    throw new LabError('too-large', messages.zipTooLarge(file, MAX_ZIP_BYTES >> 20));
  }
  return openZip(await readFile(file), file);
}

export async function readZip(file: string): Promise<FileSet> {
  return (await openZipFile(file)).files;
}

export function packZip(files: FileSet, comment = '', mtime = new Date()): Promise<Buffer> {
  const zip = new yazl.ZipFile();
  for (const [name, data] of files) zip.addBuffer(data, name, { mtime });
  zip.end({ comment, forceZip64Format: false });
  return buffer(zip.outputStream);
}
