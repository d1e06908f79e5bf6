import type { Command } from 'commander';
import { courseAt, readSyllabus } from '../host/course/course.ts';
import { startCourse, type StartOptions } from '../host/course/follow-course.ts';
import { readCourseHandout } from '../host/handout/handlers.ts';
import { messageOf } from '../protocol/errors.ts';
import { Language } from '../protocol/language.ts';
import { assignmentOption, courseOption, userPath } from './arguments.ts';
import { print, say } from './output.ts';

/** An instructor tries a course with this command, so mistakes in its handouts are shown here. */
async function tryHandouts(file: string): Promise<void> {
  const syllabus = await readSyllabus(file);
  for (const { id } of syllabus.phases) {
    const course = await courseAt(syllabus, id);
    const handouts = Language.options.map((language) => readCourseHandout(course, language));
    await Promise.all(handouts).catch((error: unknown) => say(messageOf(error)));
  }
}

export function addNewCommand(program: Command): void {
  program
    .command('new')
    .description('write the starter kernel as an ordinary xv6 tree')
    .argument('<dir>', 'a new or empty folder', userPath)
    .option('--solution', 'write the solved kernel instead')
    .addOption(courseOption())
    .addOption(assignmentOption("cow, or a course file's first"))
    .action(async (folder: string, options: StartOptions) => {
      print(await startCourse(folder, options));
      if (options.course !== undefined) await tryHandouts(options.course);
    });
}
