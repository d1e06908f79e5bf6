/** Puts a hand-in through the very code that will grade it. */
import { availableParallelism } from 'node:os';
import type { CheckId } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import type { Verdict } from '../../protocol/hand-in.ts';
import { gradeOnThread } from '../grading/grading-thread.ts';
import { USUAL_SECONDS } from '../grading/grading-thread.ts';
import { currentLanguage } from '../language.ts';
import { packZip } from '../workspace/zip.ts';
import type { WrittenHandIn } from './write-hand-in.ts';

export interface VerifyOptions {
  readonly only?: readonly CheckId[];
  readonly signal: AbortSignal;
  readonly onStep: (id: CheckId) => void;
}

/** Throws if an assistant would get no score from it, with the reason that they would see. */
export async function verifyHandIn(
  { zip, base, course }: WrittenHandIn,
  { only, signal, onStep }: VerifyOptions,
): Promise<Verdict> {
  const parcel = { archive: zip, files: new Map(), unread: [] };
  const { result } = await gradeOnThread(
    { parcel, baseZip: await packZip(base), course, only },
    {
      language: currentLanguage(),
      seconds: USUAL_SECONDS,
      compilers: availableParallelism(),
      signal,
      onStep,
    },
  );
  const { score, maxScore, checks, notes } = result;
  if (score === null || maxScore === null) throw new LabError('invalid', notes[0]);
  return { score, maxScore, checks };
}
