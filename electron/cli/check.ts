import type { Command } from 'commander';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { type CheckRequest, checkTree, listChecks } from '../host/checks/check-tree.ts';
import { messages as checkMessages } from '../host/checks/messages.ts';
import { checkJsonOf } from '../host/checks/result-json.ts';
import { readSyllabus, workspaceCourseFile } from '../host/course/course.ts';
import { writeGradescopeResults } from '../host/grading/gradescope/results.ts';
import { openHandIn } from '../host/hand-in/open-hand-in.ts';
import { type CheckResult, hasLostPoints } from '../protocol/checks.ts';
import {
  assignmentOption,
  baseOption,
  courseOption,
  integerFrom,
  makeOption,
  onlyOption,
  toolchainOption,
  userPath,
} from './arguments.ts';
import { formatCauses, formatResult } from './check-results.ts';
import { untilInterrupted } from './interrupt.ts';
import { EXIT, print, printJson, say } from './output.ts';
import { messages } from './messages.ts';

type CheckOptions = Pick<CheckRequest, 'only' | 'base' | 'seed' | 'toolchain' | 'make'> & {
  readonly course?: string;
  readonly assignment?: string;
  readonly json?: true;
  readonly gradescope?: string;
};

async function check(source: string, options: CheckOptions): Promise<void> {
  // For a grade, the student's tree must not choose the assignment.
  const graded = options.gradescope && (await readSyllabus(options.course)).usual;
  const opened = await openHandIn(source, { ...options, assignment: options.assignment ?? graded });
  const { root, notes } = opened;
  const course = await opened.readCourse();
  const { groups, withheld } = listChecks(course, options.only);
  notes.forEach((note) => say(note));
  if (withheld) say(checkMessages.withheld(withheld));
  // The tree's own course is not used by default: a student could set their own points in it.
  const ownCourse = workspaceCourseFile(root);
  const namesFolder = path.isAbsolute(options.assignment ?? '');
  if (options.course === undefined && !namesFolder && existsSync(ownCourse))
    say(messages.workspaceCourse(ownCourse));
  let previous: string | undefined;
  const show = (result: CheckResult): void => {
    const group = groups.find(({ id }) => id === result.group && id !== previous);
    if (group) print(group.title);
    previous = result.group;
    print(formatResult(result));
  };
  const showsProgress = options.json ?? process.stderr.isTTY;
  const { report } = await untilInterrupted((signal) =>
    checkTree({
      ...options,
      root,
      course,
      signal,
      onBegin: ({ id, done, total }) => showsProgress && say(`[${done + 1}/${total}] ${id}`),
    }),
  );
  if (options.gradescope !== undefined) await writeGradescopeResults(options.gradescope, report);
  const { score, maxScore, checks, causes = [] } = report;
  if (options.json) printJson({ score, maxScore, causes, checks: checks.map(checkJsonOf) });
  else {
    formatCauses(causes, checks).forEach((line) => print(line));
    checks.forEach(show);
    print(messages.score(score, maxScore));
    const undecided = checks.filter(({ inconclusive }) => inconclusive).map(({ id }) => id);
    if (undecided.length > 0) print(checkMessages.undecided(undecided));
  }
  say(messages.checkedIn(report.seconds));
  if (checks.some(hasLostPoints)) process.exitCode = EXIT.workFails;
}

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description("run the assignment's checks on a tree, and say where and why it fails")
    .argument('<tree>', 'a folder or a zip', userPath)
    .addOption(onlyOption())
    .addOption(baseOption())
    .addOption(toolchainOption())
    .addOption(makeOption())
    .addOption(courseOption())
    .addOption(assignmentOption())
    .option('--seed <n>', 'look for races with this seed only', integerFrom(0, 2 ** 31 - 1))
    .option('--json', 'print the result as JSON')
    .option('--gradescope <file>', "also write Gradescope's results.json", userPath)
    .action(check);
}
