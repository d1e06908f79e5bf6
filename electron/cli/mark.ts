/** `assign` and `mark`: an assistant's decisions about a folder that was graded. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { Deadline } from '../host/course/deadline.ts';
import { daysLate } from '../host/course/late.ts';
import { Grading } from '../host/grading/grading.ts';
import { readLastJob } from '../host/grading/last-job.ts';
import { messages } from '../host/grading/marks/messages.ts';
import { CheckId } from '../protocol/checks.ts';
import { LabError } from '../protocol/errors.ts';
import { type MarksChange, parsePoints, splitStudents } from '../protocol/grading.ts';
import { userPath } from './arguments.ts';
import { finishGrading, printStudent } from './grading-output.ts';
import { untilInterrupted } from './interrupt.ts';

/** Commander turns an option's null into an empty string, so `none` travels as this. */
const NONE = 'none';
type Amount = number | typeof NONE;

interface MarkOptions {
  readonly report?: Amount;
  readonly defence?: Amount;
  readonly daysLate?: Amount;
  readonly handedIn?: number;
  readonly latePercent?: Amount;
  readonly check?: [CheckId, Amount][];
  readonly score?: Amount;
  readonly reason?: string;
  readonly comment?: string;
  readonly count?: string;
}

function amount(typed: string): Amount {
  const value = typed === NONE ? NONE : parsePoints(typed);
  if (value === undefined) throw new InvalidArgumentError('Give a number, or none to remove it.');
  return value;
}

function override(typed: string, earlier: [CheckId, Amount][] = []): [CheckId, Amount][] {
  const [id, points, ...rest] = typed.split('=');
  if (!CheckId.safeParse(id).success || points === undefined || rest.length > 0)
    throw new InvalidArgumentError("Give a check's id and its points, as in copyout=3.5.");
  return [...earlier, [id, amount(points)]];
}

function time(typed: string): number {
  const { data, error } = Deadline.safeParse(typed);
  if (error) throw new InvalidArgumentError(error.issues[0].message);
  return data;
}

function changeOf(options: MarkOptions, { course }: Grading): MarksChange {
  const { handedIn, check, score, reason = '', comment } = options;
  const orNull = (value?: Amount): number | null | undefined => (value === NONE ? null : value);
  const judged = (points: Amount): (MarksChange['score'] & {}) | null =>
    points === NONE ? null : { points, comment: reason };
  if (handedIn !== undefined && !course.late) throw new LabError('invalid', messages.noLatePolicy);
  return {
    report: orNull(options.report),
    defence: orNull(options.defence),
    daysLate:
      course.late && handedIn !== undefined
        ? daysLate(course.late, handedIn)
        : orNull(options.daysLate),
    latePercent: orNull(options.latePercent),
    comment,
    score: score === undefined ? undefined : judged(score),
    overrides: check && Object.fromEntries(check.map(([id, points]) => [id, judged(points)])),
  };
}

/** Repeats the run that wrote `out`, with a change. `edit` returns the students to show. */
function regrade(out: string, edit: (grading: Grading) => Promise<string[]>): Promise<void> {
  return untilInterrupted(async (signal) => {
    const grading = await Grading.open({ ...(await readLastJob(out)), out }, signal);
    const students = await edit(grading);
    if (!(await finishGrading(grading, signal))) return;
    for (const row of grading.students) if (students.includes(row.student ?? '')) printStudent(row);
  });
}

export function addMarkCommands(program: Command): void {
  program
    .command('assign')
    .description('say whose work a submission is, and write the reports again')
    .argument('<reports>', 'the folder that grade wrote', userPath)
    .argument('<submission>', 'its name, as the reports show it')
    .argument('[students...]', 'their numbers; with none, its names decide again')
    .action((out: string, name: string, typed: string[]) =>
      regrade(out, (grading) => grading.assign(name, typed.flatMap(splitStudents))),
    );

  program
    .command('mark')
    .description('enter marks by hand, and write the reports again; "none" removes a number')
    .argument('<reports>', 'the folder that grade wrote', userPath)
    .argument('<students...>', 'their numbers')
    .option('--report <points>', 'points for the report', amount)
    .option('--defence <points>', 'points for the oral defence', amount)
    .option('--check <id=points>', "override a check's points (repeatable)", override)
    .option('--score <points>', 'override the sum of all the checks', amount)
    .option('--reason <text>', 'why --check or --score overrides; the student reads it')
    .option('--days-late <days>', "apply the course's late penalty", amount)
    .addOption(
      new Option('--handed-in <time>', 'count the days late from this time')
        .argParser(time)
        .conflicts('daysLate'),
    )
    .option('--late-percent <percent>', "a late penalty in place of the course's", amount)
    .option('--comment <text>', 'a comment for the student')
    .option('--count <submission>', 'which of their submissions counts')
    .action((out: string, typed: string[], options: MarkOptions) =>
      regrade(out, (grading) =>
        grading.mark(typed.flatMap(splitStudents), changeOf(options, grading), options.count),
      ),
    );
}
