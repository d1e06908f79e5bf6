/** The one list of junk files: what is in a tree but is not the student's work. */

/** As in `.gitignore`. `Zone.Identifier` is an NTFS stream that was copied out as a file. */
const SYSTEM_FILES = [
  '__MACOSX/',
  '.DS_Store',
  '._*',
  'Thumbs.db',
  'desktop.ini',
  '*Zone.Identifier',
];
const TOOL_FOLDERS = [
  ...['.idea/', '.vs/', '.cache/', '.history/', 'venv/', '.venv/', 'cmake-build-*/'],
  ...['node_modules/', '__pycache__/'],
];
/** No build reads these, whereas an object file that has no source may be an input. */
const BYPRODUCTS = ['*.d', '*.sym', '*.img'];
const PRODUCTS = [
  ...['*.o', '*.asm', ...BYPRODUCTS, '/kernel/kernel', '/mkfs/mkfs', '/mkfs/mkfs.exe'],
  ...['/user/initcode', '/user/initcode.out'],
];

/** The lines of a new repository's `info/exclude`, for a tree that has no `.gitignore`. */
export const GIT_EXCLUDES = [
  ...['# Build products', ...PRODUCTS, '/user/_*', '.gdbinit'],
  ...['# Left by editors, tools and operating systems', '*.swp', '.xv6lab-*'],
  ...[...TOOL_FOLDERS, ...SYSTEM_FILES],
];

/** Matches a path that ends in one of the patterns. */
function matcher(patterns: string[], flags = ''): RegExp {
  const sources = patterns.map((pattern) => {
    const name = pattern
      .replace(/^\/|\/$/g, '')
      .replaceAll('.', '\\.')
      .replaceAll('*', '[^/]*');
    return `${pattern.startsWith('/') ? '^' : '(^|/)'}${name}$`;
  });
  return new RegExp(sources.join('|'), flags);
}

const SYSTEM_FILE = matcher(SYSTEM_FILES, 'i');
const TOOL_FOLDER = matcher([...TOOL_FOLDERS, '.git', '.xv6lab']);
const BYPRODUCT = matcher([...BYPRODUCTS, '*.pcap']);
const GENERATED = [
  matcher([...PRODUCTS, '*.swp']),
  // A user program, but not a source such as `user/_start.c`.
  /^user\/_[^/.]+$/,
  // The temporary file of an atomic save.
  /\.\d{7,10}$/,
];

export const isSystemJunk = (treePath: string): boolean =>
  treePath.split('/').some((name) => SYSTEM_FILE.test(name));

export const isInToolFolder = (treePath: string): boolean =>
  treePath.split('/').some((name) => TOOL_FOLDER.test(name));

export const isGenerated = (treePath: string): boolean =>
  GENERATED.some((pattern) => pattern.test(treePath));

export const isByproduct = (treePath: string): boolean => BYPRODUCT.test(treePath);
