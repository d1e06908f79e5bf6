/** Paths inside the tree, which have forward slashes on every system. */

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The empty string for an entry at the top. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function isWithin(path: string, ancestor: string): boolean {
  return path === ancestor || path.startsWith(`${ancestor}/`);
}

export function ancestorsOf(path: string): string[] {
  const folder = folderOf(path);
  return folder ? [...ancestorsOf(folder), folder] : [];
}

/** Where `path` is after the file or folder `from` is renamed to `to`. */
export function afterRename(path: string, from: string, to: string): string {
  return isWithin(path, from) ? to + path.slice(from.length) : path;
}
