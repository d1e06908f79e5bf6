import { stat } from 'node:fs/promises';
import path from 'node:path';
import { courseOf } from '../course/course.ts';
import { baseOfTree, type TreeBase } from '../course/tree-base.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { LAB_FOLDER } from '../workspace/sources.ts';

/** Every save asks for the base, and unpacking one that is full of screenshots takes seconds. */
let last: { stamp: string; base: TreeBase } | undefined;

async function stampOf(file: string): Promise<string> {
  const stats = await unlessMissing(stat(file));
  return [file, stats?.ino, stats?.size, stats?.mtimeMs].join();
}

/** The same base that the hand-in is measured against. Its files must not be altered. */
export async function currentBase(root: string): Promise<TreeBase> {
  const course = await courseOf(root);
  if (course.base !== undefined) return baseOfTree(root, course);
  const files = ['base.zip', 'workspace.json'].map((name) => path.join(root, LAB_FOLDER, name));
  const stamp = (await Promise.all(files.map(stampOf))).join();
  if (last?.stamp !== stamp) last = { stamp, base: await baseOfTree(root, course) };
  return last.base;
}
