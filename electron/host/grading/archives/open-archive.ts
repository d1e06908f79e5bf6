/** Reads an archive of any format into memory, as `openZip` reads a zip. Its name is not trusted. */
import path from 'node:path';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { messageOf } from '../../../protocol/errors.ts';
import { errnoOf } from '../../platform/system-errors.ts';
import { type OpenedZip, openZip } from '../../workspace/zip.ts';
import { ArchiveFiles, type ArchiveOptions } from './entries.ts';
import { decompress, readWithSevenZip } from './seven-zip.ts';
import { readTar, TAR_BLOCK } from './tar.ts';

/** The first match counts: a zip or a tar may have anything where another format has its mark. */
const SIGNATURES = [
  ['zip', 'PK\x03\x04', 0],
  ['rar5', 'Rar!\x1a\x07\x01', 0],
  ['rar', 'Rar!', 0],
  ['7z', '7z\xbc\xaf', 0],
  ['gzip', '\x1f\x8b', 0],
  ['xz', '\xfd7zXZ', 0],
  ['bzip2', '1AY&SY', 4],
  ['tar', 'ustar', 257],
] as const;

/** A file's header, its extended header with their data, and the padding after the file. */
const TAR_BYTES_PER_FILE = 4 * TAR_BLOCK;
const TAR_END_BYTES = 20 * TAR_BLOCK;

function formatOf(bytes: Buffer): (typeof SIGNATURES)[number][0] | undefined {
  return SIGNATURES.find(
    ([, mark, at]) => bytes.toString('latin1', at, at + mark.length) === mark,
  )?.[0];
}

async function inflate(bytes: Buffer, maxBytes: number, into: ArchiveFiles): Promise<Buffer> {
  try {
    return await promisify(gunzip)(bytes, { maxOutputLength: maxBytes });
  } catch (error) {
    if (errnoOf(error) === 'ERR_BUFFER_TOO_LARGE') throw into.tooLarge();
    throw into.damaged('gzip', messageOf(error));
  }
}

/** These formats hold one file, which is usually a tar. */
async function readCompressed(bytes: Buffer, format: string, into: ArchiveFiles): Promise<void> {
  const maxBytes = into.room.bytes + into.room.files * TAR_BYTES_PER_FILE + TAR_END_BYTES;
  const data = await (format === 'gzip'
    ? inflate(bytes, maxBytes, into)
    : decompress(bytes, format, maxBytes, into));
  if (formatOf(data) === 'tar') return readTar(data, into);
  const name = path.win32.basename(into.label).replace(/\.(gz|xz|bz2)$/i, '');
  const treePath = into.admit({ name, kind: 'file', size: data.length });
  if (treePath !== undefined) into.add(treePath, data);
}

/** `label` names the archive in errors. */
export async function openArchive(
  bytes: Buffer,
  label: string,
  options: ArchiveOptions = {},
): Promise<OpenedZip> {
  const format = formatOf(bytes);
  if (format === undefined || format === 'zip') return openZip(bytes, label, options);
  const into = new ArchiveFiles(label, options);
  if (format === 'tar') await readTar(bytes, into);
  else if (['7z', 'rar', 'rar5'].includes(format)) await readWithSevenZip(bytes, format, into);
  else await readCompressed(bytes, format, into);
  return { files: into.files, comment: '' };
}
