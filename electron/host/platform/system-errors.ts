import { type ErrorCode, LabError, messageOf } from '../../protocol/errors.ts';
import { messages } from './messages.ts';

type Errno = keyof typeof messages.causes;

const CODES: Record<Errno, ErrorCode> = {
  ENOENT: 'not-found',
  EEXIST: 'exists',
  ENOTEMPTY: 'exists',
  EISDIR: 'invalid',
  ENOTDIR: 'invalid',
  ENAMETOOLONG: 'invalid',
  ELOOP: 'invalid',
  EACCES: 'unavailable',
  EPERM: 'unavailable',
  EROFS: 'unavailable',
  ENOSPC: 'unavailable',
  EDQUOT: 'unavailable',
  EFBIG: 'unavailable',
  EIO: 'unavailable',
  EBUSY: 'unavailable',
};

export function errnoOf(error: unknown): string | undefined {
  return error instanceof Error ? (error as NodeJS.ErrnoException).code : undefined;
}

export function hasErrno(error: unknown, ...codes: string[]): boolean {
  return codes.includes(errnoOf(error) ?? '');
}

/** Explains an operating system's error to the user. `subject` replaces the error's path. */
export function toLabError(error: unknown, subject?: string): LabError {
  if (error instanceof LabError) return error;
  const errno = errnoOf(error) as Errno;
  if (!Object.hasOwn(CODES, errno))
    return new LabError('internal', messageOf(error), { cause: error });
  const name = subject ?? (error as NodeJS.ErrnoException).path ?? messages.cannotWrite;
  return new LabError(CODES[errno], messages.systemError(name, messages.causes[errno]), {
    cause: error,
  });
}

/** If the operation fails, throws a `LabError` that names `subject` instead of the error's path. */
export function withSubject<T>(subject: string, operation: Promise<T>): Promise<T> {
  return operation.catch((error: unknown) => Promise.reject(toLabError(error, subject)));
}

/** Resolves to undefined when the operation fails because its file is not there. */
export async function unlessMissing<T>(operation: Promise<T>): Promise<T | undefined> {
  try {
    return await operation;
  } catch (error) {
    if (hasErrno(error, 'ENOENT', 'ENOTDIR')) return undefined;
    throw error;
  }
}
