import { availableParallelism } from 'node:os';
import { LabError } from '../../protocol/errors.ts';
import type { HandInScore } from '../../protocol/hand-in.ts';
import type { VerifyOptions } from '../hand-in/service.ts';
import type { WrittenHandIn } from '../hand-in/write-hand-in.ts';
import { currentLanguage } from '../platform/language.ts';
import { packZip } from '../workspace/zip.ts';
import { DEFAULT_SECONDS, gradeOnThread } from './grading-thread.ts';
import { scoreOfChecks } from './marks/totals.ts';

/**
 * The grader's preview: runs a hand-in through the same code that will grade it. If the grader
 * would get no score, throws with the reason that they would see.
 */
export async function verifyHandIn(
  { zip, base, course }: WrittenHandIn,
  { only, signal, onStep }: VerifyOptions,
): Promise<HandInScore> {
  const raw = { archive: zip, files: new Map(), unread: [] };
  const [language, compilers] = [currentLanguage(), availableParallelism()];
  const { result } = await gradeOnThread(
    { raw, baseZip: await packZip(base), course, only },
    { language, seconds: DEFAULT_SECONDS, compilers, signal, onStep },
  );
  const { checks, notes } = result;
  if (checks.length === 0) throw new LabError('invalid', notes[0]);
  return { ...scoreOfChecks(checks), checks };
}
