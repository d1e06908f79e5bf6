import iconv from 'iconv-lite';
import { isUtf8 } from 'node:buffer';
import { readFile, stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import yazl from 'yazl';
import { LabError, messageOf } from '../../protocol/errors.ts';
import { type FileSet, isLitter, MAX_FILES, MAX_UNPACKED_BYTES } from './sources.ts';
import { words } from './words.ts';

export const MAX_ZIP_BYTES = 128 * 1024 * 1024;

const UNICODE_PATH_FIELD = 0x7075;
const FILE_TYPE_MASK = 0o170000;
const SYMBOLIC_LINK = 0o120000;
const UNIX_FOLDER = 0o040000;
const DOS_FOLDER = 0x10;

const OTHER_ARCHIVES: [signature: string, kind: keyof typeof words.archives][] = [
  ['Rar!', 'rar'],
  ['7z\xbc\xaf', 'sevenZip'],
  ['\x1f\x8b', 'gzip'],
];

/** Windows zips Persian names in its console code page, 720, and some other tools in 1256. */
function decodeName(entry: Entry): string {
  const raw = entry.fileNameRaw;
  if (entry.extraFields.some(({ id }) => id === UNICODE_PATH_FIELD)) {
    return yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, raw, entry.extraFields, false);
  }
  if (isUtf8(raw)) return raw.toString('utf8');
  const letters = (name: string): number => name.match(/[\u0621-\u06cc]/g)?.length ?? 0;
  const [console, windows] = [iconv.decode(raw, 'cp720'), iconv.decode(raw, 'windows-1256')];
  return letters(windows) > letters(console) ? windows : console;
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

function listEntries(zip: ZipFile): Promise<Entry[]> {
  const entries: Entry[] = [];
  return new Promise((resolve, reject) => {
    zip.on('entry', (entry: Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.on('end', () => resolve(entries)).on('error', reject);
    zip.readEntry();
  });
}

/** Judges the whole directory before anything is unpacked. Returns the files, by path. */
async function admitEntries(zip: ZipFile, label: string): Promise<Map<string, Entry>> {
  if (zip.entryCount > MAX_FILES) {
    throw new LabError('too-large', words.tooManyEntries(label, zip.entryCount, MAX_FILES));
  }
  const admitted = new Map<string, Entry>();
  let total = 0;
  for (const entry of await listEntries(zip)) {
    const name = decodeName(entry).replaceAll('\\', '/').normalize();
    const refuse = (fault: keyof typeof words.entryFaults): never => {
      throw new LabError(
        'invalid',
        words.entryRefused(label, JSON.stringify(name), words.entryFaults[fault]),
      );
    };
    const segments = name.split('/').filter((segment) => segment !== '' && segment !== '.');
    if (/^(\/|[a-z]:)/i.test(name) || segments.includes('..')) refuse('outside');
    if (fileType(entry) === SYMBOLIC_LINK) refuse('link');
    if (isFolder(name, entry) || segments.length === 0 || isLitter(name)) continue;
    if (name.includes('\0')) refuse('name');
    if (entry.isEncrypted()) refuse('password');

    total += entry.uncompressedSize;
    if (total > MAX_UNPACKED_BYTES) {
      throw new LabError('too-large', words.unpacksTooLarge(label, MAX_UNPACKED_BYTES >> 20));
    }
    admitted.set(segments.join('/'), entry);
  }
  return admitted;
}

/** Reads a zip into memory. `label` names it in errors. */
export async function parseZip(bytes: Buffer, label: string): Promise<FileSet> {
  const other = OTHER_ARCHIVES.find(([mark]) => bytes.toString('latin1', 0, mark.length) === mark);
  if (other) throw new LabError('invalid', words.otherArchive(label, words.archives[other[1]]));
  try {
    const open = promisify<Buffer, yauzl.Options, ZipFile>(yauzl.fromBuffer);
    const zip = await open(bytes, { lazyEntries: true, decodeStrings: false });
    const openStream = promisify<Entry, NodeJS.ReadableStream>(zip.openReadStream.bind(zip));
    const files: FileSet = new Map();
    for (const [name, entry] of await admitEntries(zip, label)) {
      // yauzl stops a stream that outgrows its declared size, but leaves the checksum to us.
      const data = await buffer(await openStream(entry));
      if (crc32(data) !== entry.crc32) throw new Error(words.failsChecksum(name));
      files.set(name, data);
    }
    return files;
  } catch (error) {
    if (error instanceof LabError) throw error;
    throw new LabError('invalid', words.damagedZip(label, messageOf(error)));
  }
}

export async function readZip(file: string): Promise<FileSet> {
  const stats = await stat(file);
  if (!stats.isFile()) throw new LabError('invalid', words.neitherFolderNorZip(file));
  if (stats.size > MAX_ZIP_BYTES) {
    throw new LabError('too-large', words.zipTooLarge(file, MAX_ZIP_BYTES >> 20));
  }
  return parseZip(await readFile(file), file);
}

export function packZip(files: FileSet): Promise<Buffer> {
  const zip = new yazl.ZipFile();
  for (const [name, data] of files) zip.addBuffer(data, name);
  zip.end();
  return buffer(zip.outputStream);
}
