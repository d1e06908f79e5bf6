import { type ErrorCode, LabError, messageOf } from '../protocol/errors.ts';

const CAUSES: Partial<Record<string, [ErrorCode, string]>> = {
  ENOENT: ['not-found', 'there is no such file or folder'],
  EEXIST: ['exists', 'it already exists'],
  ENOTEMPTY: ['exists', 'the folder is not empty'],
  EISDIR: ['invalid', 'it is a folder'],
  ENOTDIR: ['invalid', 'part of the path is a file, not a folder'],
  ENAMETOOLONG: ['invalid', 'the name is too long'],
  ELOOP: ['invalid', 'its links form a loop'],
  EACCES: ['unavailable', 'permission is denied'],
  EPERM: ['unavailable', 'permission is denied'],
  EROFS: ['unavailable', 'the disk is read-only'],
  ENOSPC: ['unavailable', 'the disk is full'],
  EDQUOT: ['unavailable', 'your disk quota is used up'],
  EFBIG: ['unavailable', 'the disk does not allow a file this large'],
  EIO: ['unavailable', 'the disk reports an error'],
  EBUSY: ['unavailable', 'another program is using it'],
};

export function errnoOf(error: unknown): string | undefined {
  return error instanceof Error ? (error as NodeJS.ErrnoException).code : undefined;
}

/** Puts an operating system's error into plain words. `subject` stands in for the error's path. */
export function toLabError(error: unknown, subject?: string): LabError {
  if (error instanceof LabError) return error;
  const known = CAUSES[errnoOf(error) ?? ''];
  if (!known) return new LabError('internal', messageOf(error), { cause: error });
  const name = subject ?? (error as NodeJS.ErrnoException).path ?? 'Cannot write';
  return new LabError(known[0], `${name}: ${known[1]}.`, { cause: error });
}

/** Resolves to undefined when the operation fails because its file is not there. */
export async function unlessMissing<T>(operation: Promise<T>): Promise<T | undefined> {
  try {
    return await operation;
  } catch (error) {
    if (errnoOf(error) === 'ENOENT' || errnoOf(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}
