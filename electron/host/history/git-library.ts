/** isomorphic-git, loaded when it is first needed, and the file systems that it is given. */
import * as disk from 'node:fs/promises';
import type { PromiseFsClient } from 'isomorphic-git';
import { replaceFile } from '../platform/replace-file.ts';

export const loadGit = (): Promise<typeof import('isomorphic-git')> => import('isomorphic-git');

export const loadManagers = (): Promise<typeof import('isomorphic-git/managers')> =>
  import('isomorphic-git/managers');

/**
 * The library writes in place. Here each write is atomic and flushed, and its temporary file is at
 * the top of the git folder: among objects or refs, git would report it as corruption.
 */
export function atomicDisk(gitFolder: string): PromiseFsClient {
  const writeFile = (file: string, data: Uint8Array): Promise<void> =>
    replaceFile(file, data, gitFolder);
  return { promises: { ...disk, writeFile } };
}

/** Lets a manager of the library parse `contents` as its one file. What it writes is dropped. */
export function inMemory(contents: Buffer | string | null): object {
  return {
    read: () => Promise.resolve(contents),
    lstat: () => Promise.resolve(null),
    write: () => Promise.resolve(),
  };
}
