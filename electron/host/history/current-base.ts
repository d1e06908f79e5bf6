import path from 'node:path';
import { courseOf } from '../course/course.ts';
import { baseOfTree, type TreeBase } from '../course/tree-base.ts';
import { readStamp } from '../platform/file-stamp.ts';
import { LAB_FOLDER } from '../workspace/sources.ts';

/** Every save asks for the base, and unpacking one that is full of screenshots takes seconds. */
let last: { stamp: string; base: TreeBase } | undefined;

/** The same base that the hand-in is measured against. Its files must not be altered. */
export async function currentBase(root: string): Promise<TreeBase> {
  const course = await courseOf(root);
  if (course.base !== undefined) return baseOfTree(root, course);
  const names = ['base.zip', 'workspace.json', 'phases.json'];
  const files = names.map((name) => path.join(root, LAB_FOLDER, name));
  const stamp = [root, course.id, ...(await Promise.all(files.map(readStamp)))].join();
  if (last?.stamp !== stamp) last = { stamp, base: await baseOfTree(root, course) };
  return last.base;
}
