import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { MIB, readLimited } from '../machine/build-files.ts';

const MAX_PROGRAM_BYTES = 16 * MIB;

/**
 * The ELF files `user/_NAME` beside the kernel's folder, by name. They only give a program's crash
 * its source line, so those that cannot be read are left out.
 */
export async function readUserPrograms(kernel: string): Promise<Record<string, Uint8Array>> {
  const folder = path.resolve(kernel, '..', '..', 'user');
  const programs: Record<string, Uint8Array> = {};
  for (const name of await readdir(folder).catch(() => [])) {
    if (!name.startsWith('_')) continue;
    const bytes = await readLimited(path.join(folder, name), MAX_PROGRAM_BYTES).catch(() => null);
    if (bytes) programs[name.slice(1)] = bytes;
  }
  return programs;
}
