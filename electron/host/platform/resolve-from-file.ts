import path from 'node:path';

/** Resolves a path that is written in `file`, perhaps on another system, against its folder. */
export function resolveFromFile(file: string, written: string): string {
  return path.resolve(path.dirname(file), written.replaceAll('\\', '/'));
}
