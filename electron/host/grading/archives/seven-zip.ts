/** Reads the formats that only 7-Zip knows. No name in an archive ever reaches a file system. */
import { crc32 } from 'node:zlib';
import { LabError } from '../../../protocol/errors.ts';
import { messages as workspace } from '../../workspace/messages.ts';
import type { ArchiveEntry, ArchiveFiles } from './entries.ts';
import { messages } from './messages.ts';
import { runSevenZip } from './seven-zip-program.ts';

const LIST = ['l', '-slt'];
const END_OF_SUMMARY = '\n----------\n';
const UNPACK = ['x', '-so'];

/** What the listing may take for each file. It needs about 400 bytes, and the name. */
const LISTING_BYTES = 2048;

/** One block of a listing: lines of `Name = value`. 7-Zip replaces a line end in a name. */
type Properties = Partial<Record<string, string>>;

function parseListing(listing: string): Properties[] {
  return listing
    .split('\n\n')
    .map((block) => [...block.matchAll(/(?:^|\n)([\w ]+) = ([^\n]*)/g)])
    .map((lines): Properties => Object.fromEntries(lines.map(([, key, value]) => [key, value])))
    .filter((properties) => 'Path' in properties);
}

function isRarLink(properties: Properties): boolean {
  return Boolean(properties['Symbolic Link'] || properties['Hard Link']);
}

function entryOf(properties: Properties): ArchiveEntry {
  const { Path: name = '', Attributes: attributes = '' } = properties;
  // Windows's attributes come first, as capitals, and then the mode as `ls -l` shows it.
  const unixType = /(?:^| )([-a-z])[-rwxsStT]{9}/.exec(attributes)?.[1] ?? '-';
  const isFolder = properties.Folder === '+' || /^[A-Z]*D/.test(attributes) || unixType === 'd';
  const isLink = unixType !== '-' || isRarLink(properties);
  const kind = isFolder ? 'folder' : isLink ? 'link' : 'file';
  return { name, kind, size: Number(properties.Size ?? 0) };
}

interface Run {
  readonly args: string[];
  readonly maxBytes: number;
  tooMuch(): LabError;
  /** Names to leave out. */
  readonly skipped?: string[];
}

const formatName = (format: string): string => format.replace(/^rar5?$/, 'RAR');

async function outputOf(
  archive: Buffer,
  format: string,
  into: ArchiveFiles,
  run: Run,
): Promise<Buffer> {
  const files = { archive, skipped: (run.skipped ?? []).map((name) => `"${name}"\n`).join('') };
  // -spd: a `*` in a name is not a wildcard.
  const args = [...run.args, `-t${format}`, '-spd', '-scsUTF-8', '-x@skipped', 'archive'];
  const outcome = await runSevenZip(args, files, run.maxBytes);
  const listing = run.args === LIST && 'output' in outcome ? outcome.output.toString() : '';
  if (/^Split (Before|After) = \+$/m.test(listing))
    throw new LabError('invalid', messages.oneVolume(into.label));
  if (outcome.status === 'done') return outcome.output;
  if (outcome.status === 'password') throw new LabError('invalid', messages.encrypted(into.label));
  if (outcome.status !== 'failed') throw run.tooMuch();
  const { errors } = outcome;
  const failed = /CRC Failed : (.+)/.exec(errors)?.[1];
  const cause = failed ? workspace.failsChecksum(failed) : messages.unreadable;
  throw into.damaged(
    formatName(format),
    /unexpected end/i.test(errors) ? messages.endsEarly : cause,
  );
}

/** For a format that compresses one file. */
export function decompress(
  bytes: Buffer,
  format: string,
  maxBytes: number,
  into: ArchiveFiles,
): Promise<Buffer> {
  return outputOf(bytes, format, into, { args: UNPACK, maxBytes, tooMuch: () => into.tooLarge() });
}

/** Checks the whole listing first. Then all the files are unpacked as one stream, in its order. */
export async function readWithSevenZip(
  bytes: Buffer,
  format: string,
  into: ArchiveFiles,
): Promise<void> {
  const listing = await outputOf(bytes, format, into, {
    args: LIST,
    maxBytes: (into.room.files + 1) * LISTING_BYTES,
    tooMuch: () => into.tooMany(),
  });
  const damaged = (): LabError => into.damaged(formatName(format), messages.unreadable);
  const text = listing.toString();
  const start = text.lastIndexOf(END_OF_SUMMARY);
  // At a damaged header, 7-Zip takes a RAR to have ended, and only warns of the data after it.
  if (format !== '7z' && /^Tail Size = /m.test(text.slice(0, start))) throw damaged();

  const skipped: string[] = [];
  const entries = parseListing(text.slice(start)).flatMap((properties) => {
    if (properties.Encrypted === '+') throw new LabError('invalid', messages.encrypted(into.label));
    const entry = entryOf(properties);
    const treePath = into.admit(entry);
    // RAR 5 gives a link a size but no data, and a copy of another file no checksum.
    if (isRarLink(properties) && entry.size > 0) {
      skipped.push(entry.name);
      return [];
    }
    return {
      treePath,
      size: entry.size,
      crc: properties['Copy Link'] ? undefined : properties.CRC,
    };
  });

  const maxBytes = entries.reduce((sum, { size }) => sum + size, 0);
  const data = await outputOf(bytes, format, into, {
    args: UNPACK,
    maxBytes,
    tooMuch: damaged,
    skipped,
  });
  if (data.length !== maxBytes) throw damaged();
  let offset = 0;
  for (const { treePath, size, crc } of entries) {
    const contents = data.subarray(offset, (offset += size));
    if (treePath === undefined) continue;
    // 7-Zip has checked the data. This checks that the stream was cut in the right places.
    if (crc && crc32(contents) !== parseInt(crc, 16)) throw damaged();
    into.add(treePath, contents);
  }
}
