import type { Command } from 'commander';
import { existsSync } from 'node:fs';
import { checkTree, listChecks } from '../host/checks/check-tree.ts';
import { keptCourseFile, readCourse } from '../host/course/course.ts';
import { openHandIn } from '../host/hand-in/open-hand-in.ts';
import type { ToolchainChoice } from '../protocol/build.ts';
import {
  type CheckId,
  type CheckReport,
  type CheckResult,
  lostPoints,
} from '../protocol/checks.ts';
import {
  baseOption,
  checkIds,
  courseOption,
  integerFrom,
  toolchainOption,
  userPath,
} from './arguments.ts';
import { formatResult } from './check-results.ts';
import { untilInterrupted } from './interrupt.ts';
import { EXIT, print, printJson, say } from './output.ts';
import { messages } from './messages.ts';

interface CheckOptions {
  readonly only?: CheckId[];
  readonly base?: string;
  readonly course?: string;
  readonly seed?: number;
  readonly toolchain: ToolchainChoice;
  readonly json?: true;
}

function toJson({ score, maxScore, checks }: CheckReport): unknown {
  return {
    score,
    maxScore,
    checks: checks.map(({ id, status, reason, file, line, seed, ...more }) => ({
      id,
      status,
      reason,
      file: file ?? undefined,
      line: line ?? undefined,
      seed: seed ?? undefined,
      group: more.group,
      points: more.points,
      earned: more.earned,
      advice: more.advice,
      findings: more.findings,
    })),
  };
}

async function check(source: string, options: CheckOptions): Promise<void> {
  const course = await readCourse(options.course);
  const { groups } = listChecks(course, options.only);
  const { root, notes } = await openHandIn(source, options.base ?? course.base);
  notes.forEach((note) => say(note));
  // Not followed unasked: an assistant's script would take a student's own points for the score.
  const kept = keptCourseFile(root);
  if (options.course === undefined && existsSync(kept)) say(messages.keptCourse(kept));
  let previous: string | undefined;
  const show = (result: CheckResult): void => {
    const group = groups.find(({ id }) => id === result.group && id !== previous);
    if (group) print(group.title);
    previous = result.group;
    print(formatResult(result));
  };
  const { report } = await untilInterrupted((signal) =>
    checkTree({
      ...options,
      root,
      course,
      signal,
      onBegin: ({ id, done, total }) => options.json && say(`[${done + 1}/${total}] ${id}`),
      onResult: options.json ? undefined : show,
    }),
  );
  if (options.json) printJson(toJson(report));
  else print(messages.score(report.score, report.maxScore));
  say(messages.checkedIn(report.seconds));
  if (report.checks.some(lostPoints)) process.exitCode = EXIT.workFails;
}

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description("run the assignment's checks on a tree, and say where and why it fails")
    .argument('<tree>', 'a folder or a zip', userPath)
    .option('--only <ids>', 'run only these checks, separated by commas', checkIds)
    .addOption(baseOption())
    .addOption(toolchainOption())
    .addOption(courseOption())
    .option('--seed <n>', 'the only seed with which to look for races', integerFrom(0, 2 ** 31 - 1))
    .option('--json', 'print the result as JSON')
    .action(check);
}
