import { readFile } from 'node:fs/promises';
import { readCheckSources } from '../checks/guest-programs.ts';
import type { Assignment } from '../course/assignment.ts';
import { resourcePath } from '../platform/locations.ts';
import { hashOf } from '../toolchain/cache-files.ts';

/** Changes whenever the grading code or the checks change, which the lab's version need not. */
export async function graderDigest(
  assignment: Assignment,
  worker = resourcePath('dist', 'grading-worker.js'),
): Promise<string> {
  const { checks, failures } = assignment;
  const code = hashOf(await readFile(worker));
  return hashOf(JSON.stringify([code, checks, failures, await readCheckSources(assignment)]));
}
