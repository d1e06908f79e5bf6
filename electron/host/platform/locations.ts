import envPaths from 'env-paths';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The nearest folder above some code, bundled or not, that holds the lab's `package.json`. The
 * desktop app's archive has only its entry point. All else is in an ordinary folder beside it,
 * where worker threads and the compiler need no help from Electron.
 */
export function installRootOf(code: string): string {
  let folder = path.dirname(code);
  while (!existsSync(path.join(folder, 'package.json')) && folder !== path.dirname(folder)) {
    folder = path.dirname(folder);
  }
  return path.basename(folder) === 'app.asar' ? path.join(path.dirname(folder), 'lab') : folder;
}

const INSTALL_ROOT = installRootOf(fileURLToPath(import.meta.url));

// Nothing more is read from the archive. Left on, Electron's `fs` would treat a user's file called
// `*.asar` as a folder, or fail on it. Each thread has this setting to itself.
if ('electron' in process.versions) Object.assign(process, { noAsar: true });

/** A file or folder that ships with the lab. */
export function resourcePath(...segments: string[]): string {
  return path.join(INSTALL_ROOT, ...segments);
}

function userPath(kind: 'data' | 'cache', segments: string[]): string {
  const home = process.env.XV6LAB_HOME;
  const folder = home ? path.resolve(home, kind) : envPaths('xv6lab', { suffix: '' })[kind];
  return path.join(folder, ...segments);
}

/** Permanent data: settings, recorded bases, deleted files. */
export function dataPath(...segments: string[]): string {
  return userPath('data', segments);
}

/** Data that can be recreated: build products and unpacked zips. */
export function cachePath(...segments: string[]): string {
  return userPath('cache', segments);
}
