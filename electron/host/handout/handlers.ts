import type { HANDOUT_REQUESTS } from '../../protocol/handout.ts';
import type { Handlers } from '../connection.ts';
import type { Course } from '../course/course.ts';
import type { TreeFiles } from '../workspace/tree-files.ts';

export function handoutHandlers(
  _files: () => TreeFiles,
  _course: () => Promise<Course>,
): Pick<Handlers, keyof typeof HANDOUT_REQUESTS> {
  return {};
}
