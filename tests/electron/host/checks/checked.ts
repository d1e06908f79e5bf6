import { type CheckRequest, checkTree } from '../../../../electron/host/checks/check-tree.ts';
import { runChecks } from '../../../../electron/host/checks/run-checks.ts';
import { readCourse } from '../../../../electron/host/course/course.ts';
import type { CheckId, CheckResult } from '../../../../electron/protocol/checks.ts';
import { applyEdits, type Edit, SMALL_MEMORY } from '../../../support/mutations.ts';
import { scratchTree } from '../../../support/scratch.ts';

export function smallTree(edits: readonly Edit[] = [], kind: 'solution' | 'starter' = 'solution') {
  return applyEdits(scratchTree(kind), [...SMALL_MEMORY, ...edits]);
}

/** Checks a tree on this thread, where the emulator is already warm. */
export async function checked(root: string, only?: CheckId[], more: Partial<CheckRequest> = {}) {
  const course = await readCourse();
  const request = { root, only, course, runner: runChecks, toolchain: 'embedded' } as const;
  const { report, replays } = await checkTree({ ...request, ...more });
  const results = Object.fromEntries(report.checks.map((result) => [result.id, result]));
  /** The reason for each check that did not pass. */
  const failures = Object.fromEntries(
    report.checks.filter(({ status }) => status !== 'pass').map(({ id, reason }) => [id, reason]),
  );
  return { report, replays, results: results as Record<CheckId, CheckResult>, failures };
}
