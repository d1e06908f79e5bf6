/** Paths of the host's disk, which may be spelled the Windows way whatever the browser runs on. */

export function baseName(path: string): string {
  return path.split(/[\\/]/).findLast(Boolean) ?? path;
}

export function joinHostPath(folder: string, name: string): string {
  if (/[\\/]$/.test(folder)) return folder + name;
  return folder + (folder.startsWith('/') ? '/' : '\\') + name;
}
