import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import type { Diagnostic } from '../../protocol/build.ts';
import { LabError, messageOf } from '../../protocol/errors.ts';
import { isLitter, isSourceFolder } from '../workspace/sources.ts';
import { decodeText } from '../platform/text-encoding.ts';
import { BuildFault, diagnostic, quoted } from './fault.ts';
import { LIMITS, mebibytes } from './limits.ts';
import { messages } from './messages.ts';

/** Contents by path, which is relative to the tree and has forward slashes. */
export type Files = ReadonlyMap<string, Buffer>;

/** A tree as it was at one moment. Nothing later in a build looks at the student's folder. */
export interface Sources {
  readonly files: Files;
  readonly makefile: string;
  /** What was left out or supplied. */
  readonly diagnostics: readonly Diagnostic[];
}

/** In the order in which make looks for them. */
const MAKEFILE_NAMES = ['GNUmakefile', 'makefile', 'Makefile'];
const CODE = /(\.(c|h|s|inc|def|ld|lds|pl|py|mk)|(^|\/)(gnu)?makefile)$/i;
const LEFTOVER = /\.(d|img|sym|pcap)$/;

/** No hidden folder has a part in a build, though some are the student's own. */
const isForeign = (name: string): boolean => name.startsWith('.') || !isSourceFolder(name);

export function contentsOf(name: string, files: Files): Buffer {
  const bytes = files.get(name);
  if (!bytes) throw new BuildFault(() => messages.usesMissing(quoted(name)));
  return bytes;
}

export function isMakefile(name: string): boolean {
  return /(\.mk|(^|\/)(gnu)?makefile)$/i.test(name);
}

export function isElf(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === '\x7fELF';
}

/** The form in which `Files` names a path, or undefined if the path leads out of the tree. */
export function treePath(name: string): string | undefined {
  const normal = path.posix.normalize(name).replace(/(.)\/$/, '$1');
  return /^(\/|\.\.(\/|$))|[\\:\0]/.test(normal) ? undefined : normal;
}

/** Compilers and make want UTF-8 with plain line ends. Data for the disk keeps its bytes. */
function asToolsWantIt(name: string, bytes: Buffer): Buffer {
  if (!CODE.test(name) && bytes.toString('latin1', 0, 3) !== '#!/') return bytes;
  const decoded = decodeText(bytes);
  return decoded ? Buffer.from(decoded.text) : bytes;
}

async function readFolders(root: string, notes: Diagnostic[]): Promise<Map<string, Buffer>> {
  const files = new Map<string, Buffer>();
  let entries = 0;
  let bytes = 0;
  const tooLarge = (message: string): LabError => new LabError('too-large', message);

  async function visit(place: string, name: string, above: string[]): Promise<void> {
    const info = await stat(place);
    if (info.isDirectory()) {
      if (isForeign(path.posix.basename(name)) || above.includes(place)) return;
      return visitFolder(place, `${name}/`, above);
    }
    if (!info.isFile() || LEFTOVER.test(name)) return;
    if (info.size > LIMITS.sourceBytes) {
      const message = (): string => messages.leftOutLarge(mebibytes(LIMITS.sourceBytes));
      if (CODE.test(name)) notes.push(diagnostic('warning', message, { file: name, line: null }));
      return;
    }
    bytes += info.size;
    if (bytes > LIMITS.treeBytes)
      throw tooLarge(messages.tooManyBytes(root, mebibytes(LIMITS.treeBytes)));
    files.set(name, asToolsWantIt(name, await readFile(place)));
  }

  async function visitFolder(folder: string, prefix: string, above: string[]): Promise<void> {
    const listing = await readdir(folder, { withFileTypes: true });
    if (prefix && listing.some((entry) => entry.name === 'CMakeCache.txt')) return;
    entries += listing.length;
    if (entries > LIMITS.treeEntries)
      throw tooLarge(messages.tooManyFiles(root, LIMITS.treeEntries));
    for (const entry of listing) {
      const name = prefix + entry.name;
      if (isLitter(entry.name) || treePath(name) !== name) continue;
      let place = path.join(folder, entry.name);
      if (entry.isSymbolicLink()) {
        place = await realpath(place).catch(() => '');
        if (!place.startsWith(root + path.sep)) {
          const message = (): string => messages.leftOutLink;
          notes.push(diagnostic('warning', message, { file: name, line: null }));
          continue;
        }
      }
      await visit(place, name, [...above, folder]).catch((error: NodeJS.ErrnoException) => {
        // An editor's temporary file may be gone by now.
        if (error.code === 'ENOENT') return;
        if (error.code !== 'EACCES' && error.code !== 'EPERM') throw error;
        const message = (): string => messages.leftOutDenied;
        notes.push(diagnostic('warning', message, { file: name, line: null }));
      });
    }
  }

  await visitFolder(root, '', []);
  return new Map([...files].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** What an earlier `make` left among the sources must never pass for up to date. */
function dropProducts(files: Map<string, Buffer>): void {
  const hasSource = (stem: string): boolean =>
    ['.c', '.S', '.s'].some((suffix) => files.has(stem + suffix));
  for (const [name, bytes] of files) {
    const stem = name.replace(/\.(o|asm|out)$/, '');
    const generated = name.endsWith('.S') && files.has(name.replace(/S$/, 'pl'));
    const linked = isElf(bytes) && !name.endsWith('.o');
    const mkfs = path.posix.basename(name) === 'mkfs';
    if (hasSource(stem) || generated || linked || mkfs) files.delete(name);
  }
}

const STAND_IN_README = `This is xv6, a small operating system for teaching.
The tree that it was built from has no README, so the lab supplied this one.
`;

/** The disk holds a README, which students often rename or remove. */
function supplyReadme(files: Map<string, Buffer>, makefile: string): Diagnostic[] {
  const mentions = String(files.get(makefile))
    .replace(/#.*/g, '')
    .match(/(?<=\s)README(\.\w+)?(?!\S)/g);
  const wanted = mentions?.find((name) => !files.has(name));
  if (!wanted) return [];
  const fitsOnAnyDisk = 32 * 1024;
  const [name, bytes] = [...files].find(
    ([name, { length }]) => /^readme(\.\w+)?$/i.test(name) && length && length <= fitsOnAnyDisk,
  ) ?? [undefined, Buffer.from(STAND_IN_README)];
  files.set(wanted, bytes);
  return [
    diagnostic('note', () =>
      name ? messages.readmeReplaced(wanted, name) : messages.readmeSupplied(wanted),
    ),
  ];
}

export async function readSources(root: string): Promise<Sources> {
  const diagnostics: Diagnostic[] = [];
  let files: Map<string, Buffer>;
  try {
    files = await readFolders(await realpath(root), diagnostics);
  } catch (error) {
    if (error instanceof LabError) throw error;
    const code = (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'not-found' : 'invalid';
    throw new LabError(code, messages.cannotRead(root, messageOf(error)), { cause: error });
  }
  const makefile = MAKEFILE_NAMES.find((name) => files.has(name));
  if (!makefile) throw new LabError('invalid', messages.noMakefile(root));
  dropProducts(files);
  diagnostics.push(...supplyReadme(files, makefile));
  return { files, makefile, diagnostics };
}
