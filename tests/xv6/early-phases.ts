/** Helpers for the two assignments that come before copy-on-write. */
import path from 'node:path';
import { type Edit, withEdits } from '../../electron/host/authoring/mistakes.ts';
import { proveAssignment } from '../../electron/host/authoring/prove.ts';
import { checkTree } from '../../electron/host/checks/check-tree.ts';
import { assignmentTree } from '../../electron/host/course/assignment-tree.ts';
import { readCourse } from '../../electron/host/course/course.ts';
import { buildTree } from '../../electron/host/toolchain/build-tree.ts';
import { writeTree } from '../../electron/host/workspace/write-tree.ts';
import { QUICK_PROOF } from '../support/proof.ts';
import { findQemu, runOnQemu } from '../support/qemu.ts';
import { scratchFolder } from '../support/scratch.ts';

export const LONG = 900_000;

export const hasQemu = findQemu() !== undefined;
if (!hasQemu) console.warn('SKIPPED: syscalls and scheduling are not tested on QEMU, which is not installed.');

async function solved(id: string, edits: readonly Edit[]) {
  const course = await readCourse(undefined, id);
  const solution = await assignmentTree(course.assignment.folder, 'solution');
  const root = path.join(scratchFolder(), 'tree');
  await writeTree(root, withEdits(solution, [...QUICK_PROOF.edits, ...edits]));
  return { course, root };
}

export async function onQemu(id: string, commands: string[], edits: Edit[] = []) {
  const { root } = await solved(id, edits);
  const { kernel, disk } = (await buildTree({ root, toolchain: 'embedded' })).products!;
  return (await runOnQemu({ kernel, disk, harts: 2, commands, timeoutSeconds: 400 })).output;
}

export async function check(id: string, edits: readonly Edit[], only?: string[]) {
  const { course, root } = await solved(id, edits);
  const { runner, toolchain } = QUICK_PROOF;
  const { report } = await checkTree({ root, course, runner, toolchain, only });
  const lost = report.checks.filter(({ earned, points }) => earned < points);
  return { ...report, lost };
}

/** What keeps an assignment from being proved, with a listed mistake for every check. */
export async function gapsInProof(id: string) {
  const { steps, uncovered } = await proveAssignment(id, QUICK_PROOF);
  return [...steps.filter(({ holds }) => !holds), ...uncovered];
}
