import { buffer } from 'node:stream/consumers';
import { crc32, gzipSync } from 'node:zlib';
import SevenZip from '7z-wasm';
import { type Header, pack } from 'tar-stream';

export type Files = Record<string, string | Buffer>;

export async function tarOf(files: Files, others: (Partial<Header> & { name: string })[] = []) {
  const tar = pack();
  for (const [name, data] of Object.entries(files)) tar.entry({ name }, data);
  for (const header of others) tar.entry(header, '');
  tar.finalize();
  return buffer(tar);
}

/** `switches` are those of `7zz a`. */
export async function sevenZipOf(
  files: Files,
  switches: string[] = [],
  links: Record<string, string> = {},
) {
  const program = await SevenZip({ print: () => undefined });
  const { FS } = program;
  FS.mkdir('/files');
  FS.chdir('/files');
  for (const folder of new Set(
    Object.keys(files).flatMap((name) => /^[^/]+(?=\/)/.exec(name) ?? []),
  ))
    FS.mkdir(folder);
  for (const [name, data] of Object.entries(files)) FS.writeFile(name, data);
  for (const [name, target] of Object.entries(links)) FS.symlink(target, name);
  program.callMain(['a', '-mx1', '-snl', ...switches, '/made.7z', '*']);
  return Buffer.from(FS.readFile('/made.7z'));
}

function uint(value: number, bytes: number) {
  const field = Buffer.alloc(bytes);
  field.writeUIntLE(value, 0, bytes);
  return field;
}

/** RAR 5's integers have seven bits in a byte, lowest first. */
function vint(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...vint(Math.floor(value / 128))];
}

interface RarOptions {
  readonly links?: Record<string, string>;
  readonly claimedSize?: number;
  readonly isSplit?: boolean;
}

/** No free program writes RAR, so these store their files without compression. */
export function rar5Of(files: Files, { links = {}, claimedSize, isSplit }: RarOptions = {}) {
  const block = (fields: number[]) => {
    const header = Buffer.from([...vint(fields.length), ...fields]);
    return Buffer.concat([uint(crc32(header), 4), header]);
  };
  const text = (value: string) => [...vint(Buffer.byteLength(value)), ...Buffer.from(value)];
  const [FILE, HAS_EXTRA, HAS_DATA, CONTINUES, HAS_CRC, UNIX] = [2, 1, 2, 16, 4, 1];
  const stored = Object.entries(files).flatMap(([name, contents]) => {
    const data = Buffer.from(contents);
    const start = [FILE, HAS_DATA | (isSplit ? CONTINUES : 0), ...vint(data.length), HAS_CRC];
    const facts = [...vint(claimedSize ?? data.length), ...vint(0o100644), ...uint(crc32(data), 4)];
    return [block([...start, ...facts, 0, UNIX, ...text(name)]), data];
  });
  const linked = Object.entries(links).map(([name, target]) => {
    const record = [5, 1, 0, ...text(target)];
    const facts = [0, target.length, ...vint(0o120777), 0, UNIX, ...text(name)];
    return block([FILE, HAS_EXTRA, record.length + 1, ...facts, record.length, ...record]);
  });
  const [main, end] = [block([1, 0, isSplit ? 1 : 0]), block([5, 0, isSplit ? 1 : 0])];
  return Buffer.concat([Buffer.from('Rar!\x1a\x07\x01\0'), main, ...linked, ...stored, end]);
}

export function rar4Of(files: Files) {
  const block = (type: number, flags: number, ...fields: Buffer[]) => {
    const rest = Buffer.concat(fields);
    const header = Buffer.concat([uint(type, 1), uint(flags, 2), uint(rest.length + 7, 2), rest]);
    return Buffer.concat([uint(crc32(header) & 0xffff, 2), header]);
  };
  const [HAS_DATA, UNICODE_NAME, WINDOWS, VERSION, STORED] = [0x8000, 0x200, 2, 29, 0x30];
  const stored = Object.entries(files).flatMap(([path, contents]) => {
    const [data, name] = [Buffer.from(contents), Buffer.from(path.replaceAll('/', '\\'))];
    const size = uint(data.length, 4);
    const facts = [size, size, uint(WINDOWS, 1), uint(crc32(data), 4), uint(0x5a210000, 4)];
    const rest = [Buffer.of(VERSION, STORED), uint(name.length, 2), uint(0x20, 4), name];
    return [block(0x74, HAS_DATA | UNICODE_NAME, ...facts, ...rest), data];
  });
  const [main, end] = [block(0x73, 0, Buffer.alloc(6)), block(0x7b, 0x4000)];
  return Buffer.concat([Buffer.from('Rar!\x1a\x07\0'), main, ...stored, end]);
}

export const MAKERS = {
  tar: (files: Files) => tarOf(files),
  'tar.gz': async (files: Files) => gzipSync(await tarOf(files)),
  'tar.xz': async (files: Files) => sevenZipOf({ tar: await tarOf(files) }, ['-txz']),
  'tar.bz2': async (files: Files) => sevenZipOf({ tar: await tarOf(files) }, ['-tbzip2']),
  '7z': (files: Files) => sevenZipOf(files),
  'RAR 4': (files: Files) => Promise.resolve(rar4Of(files)),
  'RAR 5': (files: Files) => Promise.resolve(rar5Of(files)),
};
