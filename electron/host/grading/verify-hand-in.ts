import { LabError } from '../../protocol/errors.ts';
import type { Verdict } from '../../protocol/hand-in.ts';
import { gradeZip, type ZipRequest } from './grade-zip.ts';
import type { WrittenHandIn } from '../hand-in/write-hand-in.ts';

/**
 * Puts a hand-in through the very code that will grade it. Throws if an assistant would get no
 * score from it, with the reason that they would see.
 */
export async function verifyHandIn(
  { zip, base, course }: WrittenHandIn,
  options: Pick<ZipRequest, 'only' | 'signal' | 'onBegin'>,
): Promise<Verdict> {
  const { score, maxScore, checks, notes } = await gradeZip({ zip, base, course, ...options });
  if (score === null || maxScore === null) throw new LabError('invalid', notes[0]);
  return { score, maxScore, checks };
}
