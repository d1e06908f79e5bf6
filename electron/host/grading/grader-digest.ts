import { readFile } from 'node:fs/promises';
import { readCheckSources } from '../checks/guest-programs.ts';
import type { Assignment } from '../course/assignment.ts';
import { workerFile } from '../platform/threads.ts';
import { hashOf } from '../platform/cache-files.ts';

/** Changes whenever the grading code or the checks change, even if the lab's version does not. */
export async function graderDigest(
  assignment: Assignment,
  worker = workerFile('grading'),
): Promise<string> {
  const { checks, failures, calls, explanations } = assignment;
  const code = hashOf(await readFile(worker));
  return hashOf(
    JSON.stringify([
      code,
      checks,
      failures,
      calls,
      explanations,
      ...(await readCheckSources(assignment)),
    ]),
  );
}
