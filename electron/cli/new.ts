import type { Command } from 'commander';
import path from 'node:path';
import { DEFAULT_ASSIGNMENT } from '../host/course/assignment.ts';
import { readCourse } from '../host/course/course.ts';
import { startCourse } from '../host/course/follow-course.ts';
import { readCourseHandout } from '../host/handout/handlers.ts';
import { createTree } from '../host/workspace/templates.ts';
import { messageOf } from '../protocol/errors.ts';
import { Language } from '../protocol/language.ts';
import { courseOption, userPath } from './arguments.ts';
import { print, say } from './output.ts';

export function addNewCommand(program: Command): void {
  program
    .command('new')
    .description('write the starter kernel as an ordinary xv6 tree')
    .argument('<dir>', 'a new or empty folder', userPath)
    .option('--solution', 'write the solved kernel instead')
    .addOption(courseOption().conflicts('solution'))
    .action(async (folder: string, { solution, course }: { solution?: true; course?: string }) => {
      const solved = path.join(DEFAULT_ASSIGNMENT, 'solution');
      print(await (solution ? createTree(folder, solved) : startCourse(folder, course)));
      if (course === undefined) return;
      // An instructor tries a course with this command, so mistakes in its handout are shown here.
      const started = await readCourse(course);
      const handouts = Language.options.map((language) => readCourseHandout(started, language));
      await Promise.all(handouts).catch((error: unknown) => say(messageOf(error)));
    });
}
