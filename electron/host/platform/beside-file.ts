import path from 'node:path';

/** Where a path leads that stands in `file`, which may have been written on another system. */
export function besideFile(file: string, written: string): string {
  return path.resolve(path.dirname(file), written.replaceAll('\\', '/'));
}
