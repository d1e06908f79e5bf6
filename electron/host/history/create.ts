/** Makes a tree's repository. */
import { mkdir, rmdir, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { flushFolder, replaceEntry } from '../platform/replace-file.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { GIT_EXCLUDES } from '../workspace/junk.ts';
import { LAB_FOLDER } from '../workspace/sources.ts';

export const FIRST_BRANCH = 'main';

async function fill(folder: string): Promise<void> {
  for (const inner of ['info', 'objects/info', 'objects/pack', 'refs/heads', 'refs/tags']) {
    await mkdir(path.join(folder, inner), { recursive: true });
  }
  const write = (name: string, lines: string[]): Promise<void> =>
    writeFile(path.join(folder, name), `${lines.join('\n')}\n`, { flush: true });
  await write('HEAD', [`ref: refs/heads/${FIRST_BRANCH}`]);
  await write('info/exclude', GIT_EXCLUDES);

  const { platform } = process;
  // A disk without modes, such as a USB stick, shows every file as executable.
  const allExecutable = ((await stat(path.join(folder, 'HEAD'))).mode & 0o100) !== 0;
  const core = {
    repositoryformatversion: 0,
    filemode: platform !== 'win32' && !allExecutable,
    bare: false,
    logallrefupdates: true,
    ...(platform === 'win32' && { symlinks: false }),
    ...(platform === 'darwin' && { precomposeunicode: true }),
    ...((await unlessMissing(stat(path.join(folder, 'head')))) && { ignorecase: true }),
  };
  await write('config', ['[core]', ...Object.entries(core).map((pair) => `\t${pair.join(' = ')}`)]);
  await flushFolder(folder);
}

/** `.git` appears atomically: it is built inside the lab's folder. */
export async function createRepository(root: string): Promise<void> {
  const [gitFolder, temporaryFolder] = [path.join(root, '.git'), path.join(root, LAB_FOLDER)];
  await mkdir(temporaryFolder, { recursive: true });
  await unlessMissing(rmdir(gitFolder));
  await replaceEntry(gitFolder, fill, temporaryFolder);
}
