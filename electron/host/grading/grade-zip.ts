import { availableParallelism } from 'node:os';
import type { CheckId } from '../../protocol/checks.ts';
import type { Course } from '../course/course.ts';
import { currentLanguage } from '../platform/language.ts';
import type { FileSet } from '../workspace/sources.ts';
import { packZip } from '../workspace/zip.ts';
import { gradeOnThread, USUAL_SECONDS } from './grading-thread.ts';
import type { Result } from './results.ts';

export interface ZipRequest {
  readonly zip: Buffer;
  readonly base: FileSet;
  readonly course: Course;
  readonly only?: readonly CheckId[];
  readonly signal?: AbortSignal;
  readonly onBegin?: (id: CheckId) => void;
}

/** What an assistant with this base and course would get for one zip. */
export async function gradeZip(request: ZipRequest): Promise<Result> {
  const { zip, course, only, signal = new AbortController().signal, onBegin } = request;
  const parcel = { archive: zip, files: new Map(), unread: [] };
  const { result } = await gradeOnThread(
    { parcel, baseZip: await packZip(request.base), course, only },
    {
      language: currentLanguage(),
      seconds: USUAL_SECONDS,
      compilers: availableParallelism(),
      signal,
      onStep: (id) => onBegin?.(id),
    },
  );
  return result;
}
