/** Makes submissions, tidy and untidy, out of the lab's own solution. */
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { type FileSet, readSources } from '../../../../electron/host/workspace/sources.ts';
import { readStarter } from '../../../../electron/host/workspace/templates.ts';
import { packZip } from '../../../../electron/host/workspace/zip.ts';
import type { Edit } from '../../../support/mutations.ts';
import { CHECKOUT, scratchFolder } from '../../../support/scratch.ts';

export const starter = await readStarter();
export const changes = await readSources(
  path.join(CHECKOUT, 'xv6', 'assignments', 'cow', 'solution'),
);
export const solution = new Map([...starter, ...changes]);

export type Files = FileSet | Record<string, string | Buffer>;

export function merged(...sets: Files[]): FileSet {
  const entries = sets.flatMap((set) => (set instanceof Map ? [...set] : Object.entries(set)));
  return new Map(entries.map(([name, data]) => [name, Buffer.from(data)]));
}

export const renamed = (files: Files, rename: (name: string) => string): FileSet =>
  new Map([...merged(files)].map(([name, data]) => [rename(name), data]));
export const under = (prefix: string, files: Files) => renamed(files, (name) => prefix + name);
export const flat = (files: Files) => renamed(files, (name) => path.posix.basename(name));
export const zipOf = (...sets: Files[]) => packZip(merged(...sets));

/** The solution's changed files, with these edits too. */
export function edited(...edits: Edit[]): FileSet {
  const files = new Map(changes);
  for (const [name, from, to] of edits) {
    const before = String(files.get(name) ?? starter.get(name));
    const after = before.replace(from, to);
    if (after === before) throw new Error(`${name} does not contain ${from}`);
    files.set(name, Buffer.from(after));
  }
  return files;
}

export function writeFiles(folder: string, files: Files) {
  for (const [name, data] of merged(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), data);
  }
  return folder;
}

export const folderOf = (...sets: Files[]) => writeFiles(scratchFolder(), merged(...sets));

export const RAR = Buffer.from('Rar!\x1a\x07\x00', 'latin1');
export const PDF = '%PDF-1.4\n';
