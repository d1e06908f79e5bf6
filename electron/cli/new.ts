import type { Command } from 'commander';
import path from 'node:path';
import { DEFAULT_ASSIGNMENT } from '../host/course/assignment.ts';
import { startCourse } from '../host/course/follow-course.ts';
import { createTree } from '../host/workspace/templates.ts';
import { courseOption, userPath } from './arguments.ts';
import { print } from './output.ts';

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
    });
}
