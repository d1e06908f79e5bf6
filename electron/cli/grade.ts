import type { Command } from 'commander';
import { MAX_SECONDS, DEFAULT_SECONDS } from '../host/grading/grading-thread.ts';
import { Grading, type GradingRequest } from '../host/grading/grading.ts';
import { statisticsOf } from '../host/grading/reports/gradebook.ts';
import { isDone } from '../host/grading/rows.ts';
import { messages } from '../host/grading/messages.ts';
import type { GradeRow, ReportFiles } from '../protocol/grading.ts';
import { baseOption, courseOption, integerFrom, onlyOption, userPath } from './arguments.ts';
import { untilInterrupted } from './interrupt.ts';
import { print, say } from './output.ts';

const MAX_JOBS = 256;

function outcomeOf({ score, maxScore, status }: GradeRow): string {
  return score === null || maxScore === null
    ? messages.statuses[status]
    : messages.scoreOf(score, maxScore);
}

function printSummary({ rows, skipped }: Grading, reports: ReportFiles): void {
  for (const row of rows.filter(isDone)) {
    print(`${row.name}: ${outcomeOf(row)}`);
    if (row.score === null || row.duplicate) for (const note of row.notes) print(`    ${note}`);
  }
  for (const { name, reason } of skipped) print(messages.skipped(name, reason));
  const { graded, mean } = statisticsOf(rows);
  print(`\n${messages.summary(rows.length, graded.length)}`);
  if (mean !== undefined) print(messages.meanScore(mean));
  if (rows.some(({ status }) => status === 'failed')) print(messages.retryAdvice);
  print([reports.csv, reports.json, reports.html].join('\n'));
}

async function grade(folder: string, options: Omit<GradingRequest, 'folder'>): Promise<void> {
  await untilInterrupted(async (signal) => {
    const grading = await Grading.open({ ...options, folder }, signal);
    const { rows } = grading;
    let done = rows.filter(isDone).length;
    say(messages.found(rows.length, done));
    await grading.run(signal, (row) => {
      if (isDone(row)) say(`[${++done}/${rows.length}] ${row.name}: ${outcomeOf(row)}`);
    });
    const reports = await grading.writeReports();
    if (signal.aborted) say(messages.stopped);
    else printSummary(grading, reports);
  });
}

export function addGradeCommand(program: Command): void {
  program
    .command('grade')
    .description('check every submission in a folder, and write CSV, JSON and HTML reports')
    .argument('<folder>', 'contains a zip or a folder for each submission', userPath)
    .requiredOption('--out <dir>', 'the folder for reports; use it again to resume', userPath)
    .addOption(baseOption("the tree that students started from (default: the course's base)"))
    .addOption(courseOption())
    .addOption(onlyOption())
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
}
