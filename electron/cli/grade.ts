import type { Command } from 'commander';
import { MAX_SECONDS, DEFAULT_SECONDS } from '../host/grading/grading-thread.ts';
import { Grading, type GradingRequest } from '../host/grading/grading.ts';
import {
  assignmentOption,
  baseOption,
  courseOption,
  integerFrom,
  makeOption,
  onlyOption,
  userPath,
} from './arguments.ts';
import { finishGrading, printSummary } from './grading-output.ts';
import { untilInterrupted } from './interrupt.ts';
import { addMarkCommands } from './mark.ts';

const MAX_JOBS = 256;

async function grade(folder: string, options: Omit<GradingRequest, 'folder'>): Promise<void> {
  await untilInterrupted(async (signal) => {
    const grading = await Grading.open({ ...options, folder }, signal);
    const reports = await finishGrading(grading, signal);
    if (reports) printSummary(grading, reports);
  });
}

export function addGradeCommand(program: Command): void {
  program
    .command('grade')
    .description('check every submission in a folder, and write CSV, JSON and HTML reports')
    .argument(
      '<folder>',
      "a folder of submissions, or a learning platform's bulk download",
      userPath,
    )
    .requiredOption('--out <dir>', 'the folder for reports; use it again to resume', userPath)
    .addOption(baseOption("the tree that students started from (default: the course's base)"))
    .option('--bases <folder>', "the earlier phases' hand-ins, for each pair's own base", userPath)
    .option('--roster <file>', 'a CSV of the class, from Moodle, Canvas or a spreadsheet', userPath)
    .addOption(courseOption())
    .addOption(assignmentOption("the hand-ins', or else cow"))
    .addOption(onlyOption())
    .addOption(makeOption())
    .option(
      '--jobs <n>',
      'how many to grade at once (default: one for each core)',
      integerFrom(1, MAX_JOBS),
    )
    .option(
      '--timeout <seconds>',
      'the time limit for one submission',
      integerFrom(1, MAX_SECONDS),
      DEFAULT_SECONDS,
    )
    .option('--retry', 'regrade the submissions whose grading failed or timed out')
    .action(grade);
  addMarkCommands(program);
}
