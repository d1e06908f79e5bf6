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
  return [...prefixes].filter(isTree).sort(byPreference);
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
