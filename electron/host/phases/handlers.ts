import type { COURSE_REQUESTS } from '../../protocol/course.ts';
import { readSyllabus } from '../course/course.ts';
import { followCourse } from '../course/follow-course.ts';
import { begunPhase } from '../course/phase-record.ts';
import type { Handlers } from '../platform/connection.ts';
import type { LazyText } from '../platform/language.ts';
import { typedPath } from '../workspace/folders.ts';
import type { OpenedTree } from '../workspace/open-tree.ts';
import type { TreeFiles } from '../workspace/tree-files.ts';
import { courseOutline, treeProgress } from './progress.ts';
import { switchPhase } from './switch-phase.ts';

export interface CourseContext {
  files(): TreeFiles;
  /** Opens the tree again, which ends its machine and forgets the results of its checks. */
  reopen(tree: OpenedTree): Promise<unknown>;
  forgetChecks(): void;
}

export function courseHandlers(
  lab: CourseContext,
): Pick<Handlers, keyof typeof COURSE_REQUESTS | 'workspace.setCourse'> {
  /** No save can fall between what `change` reads and what it writes. */
  async function changePhase(change: (root: string) => Promise<LazyText[]>): Promise<void> {
    const { root, inTurn } = lab.files();
    const notes = await inTurn(change, root);
    await lab.reopen({
      root,
      get notes() {
        return notes.map((note) => note());
      },
    });
  }

  return {
    'course.progress': async ({ root, course }) =>
      root === undefined
        ? courseOutline(await readSyllabus(course && typedPath(course)))
        : treeProgress(root),
    'course.switch': ({ id, start }) => changePhase((root) => switchPhase(root, id, start)),
    'workspace.setCourse': async ({ course }) => {
      const { root } = lab.files();
      const id = await followCourse(root, typedPath(course));
      lab.forgetChecks();
      // The new course lacks the tree's phase, and the one that it has instead was begun earlier.
      if ((await begunPhase(root, id))?.saved) await changePhase(() => switchPhase(root, id));
    },
  };
}
