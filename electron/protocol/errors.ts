export const ERROR_CODES = [
  /** The request, or a file that it names, cannot be used as it is. */
  'invalid',
  'not-found',
  'exists',
  /** The file on disk is no longer the revision that the request was based on. */
  'conflict',
  'too-large',
  /** A zip holds only changed files, and no base tree was named. */
  'needs-base',
  /** A tool, the disk or the connection failed. */
  'unavailable',
  /** A bug in the lab itself. */
  'internal',
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/** A failure whose message is written for the user and names the cause. */
export class LabError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.name = 'LabError';
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
