import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import path from 'node:path';
import type { FolderListing } from '../../protocol/workspace.ts';
import { unusedPath } from './write-tree.ts';

/** A path as a user types it: `~` is the home folder, and so is where a relative path starts. */
export function typedPath(typed: string): string {
  // A path copied on a right-to-left system brings invisible direction marks at its ends.
  const bare = typed.replace(/^[\s\p{Bidi_Control}]+|[\s\p{Bidi_Control}]+$/gu, '');
  const unquoted = bare.replace(/^(["'])(.*)\1$/, '$2');
  return path.resolve(homedir(), unquoted.replace(/^~(?=$|[\\/])/, '.'));
}

export function suggestedFolder(): string {
  return unusedPath(path.join(homedir(), 'xv6-cow'));
}

export async function listFolder(folder: string, extensions = ['zip']): Promise<FolderListing> {
  const entries: FolderListing['entries'] = [];
  for (const child of await readdir(folder, { withFileTypes: true })) {
    const { name } = child;
    if (name.startsWith('.')) continue;
    const file = path.join(folder, name);
    const extension = path.extname(name).slice(1).toLowerCase();
    const target = child.isSymbolicLink() ? await stat(file).catch(() => undefined) : child;
    if (target?.isDirectory()) entries.push({ name, path: file, kind: 'folder' });
    else if (extensions.includes(extension))
      entries.push({ name, path: file, kind: extension === 'zip' ? 'zip' : 'file' });
  }
  entries.sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
  const parent = path.dirname(folder);
  return { path: folder, parent: parent === folder ? null : parent, entries };
}
