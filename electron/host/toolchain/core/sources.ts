import { readFile, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import type { Diagnostic } from '../../../protocol/build.ts';
import { LabError, messageOf } from '../../../protocol/errors.ts';
import type { LazyText } from '../../platform/language.ts';
import { hasErrno } from '../../platform/system-errors.ts';
import { decodeText } from '../../platform/text-encoding.ts';
import { isByproduct, isSystemJunk } from '../../workspace/junk.ts';
import { MAKEFILES } from '../../workspace/locate-tree.ts';
import { messages as treeMessages } from '../../workspace/messages.ts';
import { isSourceFolder } from '../../workspace/sources.ts';
import { type WalkEntry, walkTree } from '../../workspace/walk.ts';
import { isCOrCxx } from './c-text.ts';
import { BuildError, diagnostic, quoted } from './errors.ts';
import { correctIncludes } from './include-names.ts';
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

const CODE = /(\.(c|cc|cpp|cxx|h|hh|hpp|hxx|s|inc|def|ld|lds|pl|py|mk)|(^|\/)(gnu)?makefile)$/i;

export function contentsOf(name: string, files: Files): Buffer {
  const bytes = files.get(name);
  if (!bytes) throw new BuildError(() => messages.usesMissing(quoted(name)));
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
function normalizeText(name: string, bytes: Buffer): Buffer {
  if (!CODE.test(name) && bytes.toString('latin1', 0, 3) !== '#!/') return bytes;
  const decoded = decodeText(bytes);
  return decoded ? Buffer.from(decoded.text) : bytes;
}

/** No hidden folder is used in a build, though some are the student's own. */
function isBuildInput({ path: name, kind }: WalkEntry): boolean {
  const own = path.posix.basename(name);
  if (isSystemJunk(own) || treePath(name) !== name) return false;
  if (kind === 'folder') return !own.startsWith('.') && isSourceFolder(own);
  return kind === 'link' || (kind === 'file' && !isByproduct(name));
}

async function readFolders(root: string, notes: Diagnostic[]): Promise<Map<string, Buffer>> {
  const { treeEntries, treeBytes, sourceBytes } = LIMITS;
  const entries = await walkTree(root, {
    include: isBuildInput,
    followLinksTo: ['file', 'folder'],
    isSeparate: (names) => names.includes('CMakeCache.txt'),
    entryLimit: { max: treeEntries, message: () => treeMessages.tooManyFiles(root, treeEntries) },
  });
  const files = new Map<string, Buffer>();
  let total = 0;
  for (const { path: name, location, kind, error: unreadable } of entries) {
    const warn = (message: LazyText): number =>
      notes.push(diagnostic('warning', message, { file: name, line: null }));
    try {
      if (unreadable) throw unreadable;
      if (kind === 'link') warn(() => messages.leftOutLink);
      if (kind !== 'file') continue;
      const { size } = await stat(location);
      if (size > sourceBytes) {
        const limit = mebibytes(sourceBytes);
        if (MAKEFILES.includes(name))
          throw new LabError('too-large', messages.sourceTooLarge(name, limit));
        if (CODE.test(name)) warn(() => messages.leftOutLarge(limit));
        // A build that needs the file then fails for this reason, and not because it is missing.
        if (isCOrCxx(name) || name.endsWith('.S'))
          files.set(name, Buffer.from(`#error ${messages.sourceTooLarge(name, limit)}\n`));
      } else if ((total += size) > treeBytes) {
        throw new LabError('too-large', treeMessages.tooManyBytes(root, mebibytes(treeBytes)));
      } else files.set(name, normalizeText(name, await readFile(location)));
    } catch (error) {
      if (hasErrno(error, 'EACCES', 'EPERM')) warn(() => messages.leftOutDenied);
      // An editor's temporary file may be gone by now.
      else if (!hasErrno(error, 'ENOENT')) throw error;
    }
  }
  return new Map([...files].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** What an earlier `make` left among the sources must never be taken as up to date. */
function dropProducts(files: Map<string, Buffer>): void {
  const hasSource = (stem: string): boolean =>
    ['.c', '.S', '.s', '.cc', '.cpp', '.cxx'].some((suffix) => files.has(stem + suffix));
  for (const [name, bytes] of files) {
    const stem = name.replace(/\.(o|asm|out)$/, '');
    const generated = name.endsWith('.S') && files.has(name.replace(/S$/, 'pl'));
    const linked = isElf(bytes) && !name.endsWith('.o');
    const mkfs = path.posix.basename(name) === 'mkfs';
    if (hasSource(stem) || generated || linked || mkfs) files.delete(name);
  }
}

const PLACEHOLDER_README = `This is xv6, a small operating system for teaching.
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
  ) ?? [undefined, Buffer.from(PLACEHOLDER_README)];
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
    const code = hasErrno(error, 'ENOENT') ? 'not-found' : 'invalid';
    throw new LabError(code, messages.cannotRead(root, messageOf(error)), { cause: error });
  }
  const makefile = MAKEFILES.find((name) => files.has(name));
  if (!makefile) throw new LabError('invalid', messages.noMakefile(root));
  dropProducts(files);
  diagnostics.push(...supplyReadme(files, makefile), ...correctIncludes(files));
  return { files, makefile, diagnostics };
}
