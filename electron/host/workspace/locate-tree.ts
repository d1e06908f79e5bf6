/** Finds the xv6 tree among a set of paths, at whatever depth it sits. */
import type { LazyText } from '../platform/language.ts';
import { messages } from './messages.ts';

/** Files that no assignment changes: a folder with most of them is a tree, not a set of changes. */
const LANDMARK_FILES = ['entry.S', 'swtch.S', 'kernelvec.S', 'kernel.ld', 'plic.c', 'sleeplock.c'];
/** In the order in which make looks for them. */
export const MAKEFILES = ['GNUmakefile', 'makefile', 'Makefile'];
const STALE_NAME =
  /(^|[^a-z])(old|back-?up|bak|copy|orig(inal)?|stock|base|tmp)([^a-z]|$)|\(\d+\)|قدیمی|کپی/i;

interface Located {
  /** The tree's folder with a closing slash, or empty when the tree is at the top. */
  readonly prefix: string;
  readonly notes: LazyText[];
}

/** Prefers a name that does not look like a spare copy, then the shallowest, then the last phase. */
function byPreference(a: string, b: string): number {
  return (
    Number(STALE_NAME.test(a)) - Number(STALE_NAME.test(b)) ||
    a.split('/').length - b.split('/').length ||
    b.localeCompare(a, 'en', { numeric: true })
  );
}

/** The folders above a file, nearest first, in the form of `Located.prefix`. */
function foldersAbove(file: string): string[] {
  const parts = file.split('/').slice(0, -1);
  return [...parts.map((_, at) => `${parts.slice(0, parts.length - at).join('/')}/`), ''];
}

/**
 * The trees whose kernel is not in `kernel/`: each nearest folder with a Makefile that has both a
 * RISC-V kernel and a shell below it. The Makefile says where they are.
 */
function rearrangedTrees(present: ReadonlySet<string>, usual: readonly string[]): string[] {
  const taken = new Set(usual);
  const below = new Map<string, Set<string>>();
  for (const file of present) {
    const name = file.slice(file.lastIndexOf('/') + 1);
    if (!LANDMARK_FILES.includes(name) && name !== 'sh.c') continue;
    const folders = foldersAbove(file);
    if (folders.some((folder) => taken.has(folder))) continue;
    for (const folder of folders) below.set(folder, (below.get(folder) ?? new Set()).add(name));
  }
  const whole = [...below].flatMap(([folder, names]) =>
    MAKEFILES.some((name) => present.has(folder + name)) &&
    names.has('sh.c') &&
    // The x86 xv6 has all the others.
    (names.has('plic.c') || names.has('kernelvec.S')) &&
    names.size - 1 > LANDMARK_FILES.length / 2
      ? [folder]
      : [],
  );
  const outer = new Set(
    whole.flatMap((folder) => (folder ? foldersAbove(folder.slice(0, -1)) : [])),
  );
  return whole.filter((folder) => !outer.has(folder));
}

/** The folder of every whole tree, in the form of `Located.prefix`, the likeliest first. */
export function findTrees(paths: Iterable<string>): string[] {
  const present = new Set(paths);
  const prefixes = new Set<string>();
  for (const file of present) {
    const prefix = /^(.*\/)?kernel\/[^/]+$/.exec(file);
    if (prefix) prefixes.add(prefix[1] ?? '');
  }
  const isTree = (prefix: string): boolean =>
    MAKEFILES.some((name) => present.has(prefix + name)) &&
    LANDMARK_FILES.filter((name) => present.has(`${prefix}kernel/${name}`)).length >
      LANDMARK_FILES.length / 2;
  const usual = [...prefixes].filter(isTree);
  return [...usual, ...rearrangedTrees(present, usual)].sort(byPreference);
}

export function locateTree(paths: Iterable<string>): Located | undefined {
  const [prefix, ...others] = findTrees(paths);
  if (prefix === undefined) return undefined;
  if (prefix === '') return { prefix, notes: [] };
  const notes: LazyText[] = [() => messages.treeIsIn(prefix)];
  if (others.length > 0) notes.push(() => messages.otherTrees(others));
  return { prefix, notes };
}

/** The x86 xv6 is the usual wrong download. */
export function isX86Xv6(paths: Iterable<string>): boolean {
  return [...paths].some((file) => /(^|\/)(bootasm\.S|x86\.h)$/.test(file));
}
