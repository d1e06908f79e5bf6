import type { Command } from 'commander';
import { existsSync } from 'node:fs';
import { courseOf, workspaceCourseFile } from '../host/course/course.ts';
import { begunPhase } from '../host/course/phase-record.ts';
import { openHandIn } from '../host/hand-in/open-hand-in.ts';
import { parseStudentNumbers } from '../host/hand-in/student-numbers.ts';
import { verifyHandIn } from '../host/grading/verify-hand-in.ts';
import { messages } from '../host/hand-in/messages.ts';
import { writeHandIn, type WrittenHandIn } from '../host/hand-in/write-hand-in.ts';
import { recordHandIn, recordResults } from '../host/phases/progress.ts';
import { toLabError } from '../host/platform/system-errors.ts';
import { type CheckResult, hasLostPoints } from '../protocol/checks.ts';
import { assignmentOption, baseOption, courseOption, repeatable, userPath } from './arguments.ts';
import { formatResult } from './check-results.ts';
import { untilInterrupted } from './interrupt.ts';
import { print, say } from './output.ts';

interface SubmitOptions {
  readonly ids: string[];
  readonly report?: string;
  readonly out?: string;
  readonly base?: string;
  readonly course?: string;
  readonly assignment?: string;
  readonly check: boolean;
}

/** Whatever the result, the zip stays written and the command succeeds. */
async function showPreview(written: WrittenHandIn): Promise<CheckResult[]> {
  say(messages.verifying);
  try {
    const report = await untilInterrupted((signal) =>
      verifyHandIn(written, { signal, onStep: (id) => say(`  ${id}`) }),
    );
    const lost = report.checks.filter(hasLostPoints);
    lost.forEach((result) => say(formatResult(result)));
    say(messages.scored(report.score, report.maxScore));
    if (lost.length > 0) say(messages.writtenAnyway);
    return report.checks;
  } catch (error) {
    say(messages.notVerified(toLabError(error).message));
    return [];
  }
}

async function submit(source: string, options: SubmitOptions): Promise<void> {
  const ids = parseStudentNumbers(options.ids);
  const opened = await openHandIn(source, options);
  const { root, notes } = opened;
  const hasOwnCourse = options.course === undefined && existsSync(workspaceCourseFile(root));
  notes.forEach((note) => say(note));
  const written = await writeHandIn({
    root,
    ids,
    course: await (hasOwnCourse ? courseOf(root, options.assignment) : opened.readCourse()),
    folder: options.out ?? userPath('.'),
    report: options.report,
    fallbackReports: opened.reports,
    base: options.base,
  });
  const { path, files, reports, warnings, sha256 } = written.summary;
  say(messages.wrote(files.length, reports));
  files.forEach((file) => say(`  ${file.path}`));
  warnings.forEach((warning) => say(warning));
  // Printed before the check, which takes minutes and may be interrupted.
  say(`SHA-256: ${sha256}`);
  print(path);
  const { id } = written.course;
  // Nothing is written into a tree that does not follow its phases.
  const isFollowed = (await begunPhase(root, id)) !== undefined;
  if (isFollowed) await recordHandIn(root, id);
  const results = options.check ? await showPreview(written) : [];
  if (isFollowed) await recordResults(root, id, results);
}

export function addSubmitCommand(program: Command): void {
  program
    .command('submit')
    .description("write the hand-in zip, then preview the grader's result")
    .argument('<tree>', 'your xv6 folder', userPath)
    .requiredOption('--ids <a[,b]>', 'one student number, or two', repeatable)
    .option('--report <file>', 'the report (default: report.md in the tree)', userPath)
    .option('--out <dir>', 'where the zip goes (default: the current folder)', userPath)
    .addOption(
      baseOption("the tree that you started from (default: the course's, or the recorded one)"),
    )
    .addOption(courseOption())
    .addOption(assignmentOption())
    .option('--no-check', 'only write the zip')
    .action(submit);
}
