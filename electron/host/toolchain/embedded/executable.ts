import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { LabError } from '../../../protocol/errors.ts';

export const EMBEDDED_PACKAGE = `@zigc/${process.platform}-${process.arch}`;

export interface Executable {
  /** One program, which acts as Clang or as LLD according to its first argument. */
  readonly file: string;
  readonly version: string;
}

/** A program cannot be run from inside an asar archive, so packaging leaves it beside the archive. */
export function outsideArchive(file: string): string {
  return file.replace(/\.asar(?=[\\/])/, '.asar.unpacked');
}

export function findExecutable(): Executable {
  const require = createRequire(import.meta.url);
  const missing = (cause?: unknown): LabError =>
    new LabError('unavailable', `The embedded compiler (${EMBEDDED_PACKAGE}) is not installed.`, {
      cause,
    });
  let manifest: string;
  try {
    manifest = require.resolve(`${EMBEDDED_PACKAGE}/package.json`);
  } catch (error) {
    throw missing(error);
  }
  const name = process.platform === 'win32' ? 'zig.exe' : 'zig';
  const file = outsideArchive(path.join(path.dirname(manifest), 'bin', name));
  if (!existsSync(file)) throw missing();
  return { file, version: (require(manifest) as { version: string }).version };
}
