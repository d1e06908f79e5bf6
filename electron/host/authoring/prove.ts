/** Tries an assignment on its solution, its starter and each of its listed mistakes. */
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { CheckReport } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import { type CheckRequest, checkTree } from '../checks/check-tree.ts';
import { assignmentTree } from '../course/assignment-tree.ts';
import { withPrerequisites } from '../course/assignment.ts';
import { type Course, readCourse, readCourseBase } from '../course/course.ts';
import type { FileSet } from '../workspace/sources.ts';
import { writeTree } from '../workspace/write-tree.ts';
import { mistakesInHandout } from './handout.ts';
import { messages } from './messages.ts';
import { type Edit, type Mistake, readMistakes, withEdits } from './mistakes.ts';
import { mistakesInNames } from './names.ts';

export interface ProofOptions extends Pick<
  CheckRequest,
  'toolchain' | 'make' | 'runner' | 'signal'
> {
  /** A course file that lists the assignment, for its base, points and handout. */
  readonly course?: string;
  /** The ids of the steps to run. */
  readonly only?: readonly string[];
  /** Made to every tree before it is checked, such as to give it less memory. */
  readonly edits?: readonly Edit[];
  readonly onStep?: (step: ProofStep) => void;
}

export interface ProofStep {
  /** One of `STEPS`, or a mistake's id. */
  readonly id: string;
  readonly holds: boolean;
  /** What was seen, or else each thing that is wrong. */
  readonly messages: readonly string[];
}

export interface Proof {
  readonly holds: boolean;
  readonly steps: readonly ProofStep[];
  /** The checks, besides the build and the boot, that no listed mistake must fail. Empty with `only`. */
  readonly uncovered: readonly string[];
}

type Outcome = Omit<ProofStep, 'id'>;

const STEPS = ['handout', 'solution', 'starter'];

function outcome(problems: string[], seen: string): Outcome {
  return { holds: problems.length === 0, messages: problems.length > 0 ? problems : [seen] };
}

function judgeSolution({ score, maxScore, checks }: CheckReport): Outcome {
  const problems = checks
    .filter(({ status, earned, points }) => status !== 'pass' || earned < points)
    .map(({ id, reason, advice }) => messages.notPassed(id, [reason, ...advice].join(' ')));
  return outcome(problems, messages.scores(score, maxScore));
}

function judgeStarter({ score, maxScore, checks }: CheckReport): Outcome {
  const broken = checks.slice(0, 2).find(({ status }) => status !== 'pass');
  const loses = checks.some(({ earned, points, inconclusive }) => earned < points && !inconclusive);
  const problems = broken
    ? [messages.starterBroken(broken.reason)]
    : loses
      ? []
      : [messages.starterPasses];
  return outcome(problems, messages.scores(score, maxScore));
}

/** The mistake's own check is the last of the report. */
function judgeMistake(mistake: Mistake, { checks, causes = [] }: CheckReport): Outcome {
  const { id, status, reason } = checks[checks.length - 1];
  const earlier = checks.slice(0, -1).find((check) => check.status === 'fail');
  const blamed = causes.find((cause) => cause.checks.includes(id))?.function ?? null;
  const wanted = mistake.function;
  const problem = (): string[] => {
    if (status === 'pass') return [messages.notCaught(id)];
    // A program that does not build would fail any check of it.
    if (earlier && (status !== 'fail' || earlier === checks[0]))
      return [messages.breaksMore(earlier.id, earlier.reason)];
    if (status !== 'fail') return [messages.notRun(id, reason)];
    const isPlaced = !wanted || wanted.includes(blamed ?? '');
    return isPlaced ? [] : [messages.misplaced(wanted.join(', '), blamed, reason)];
  };
  return outcome(problem(), messages.caught(id, reason));
}

/** The course with only one check, and those that it cannot do without. */
function narrowed(course: Course, id: string): Course {
  const { checks: all } = course.assignment;
  const last = all.findIndex((check) => check.id === id);
  const needed = new Set([...all.slice(0, 2), ...withPrerequisites(all[last], all)]);
  return {
    ...course,
    assignment: {
      ...course.assignment,
      checks: all.slice(0, last + 1).filter((check) => needed.has(check)),
    },
  };
}

/** `folder` is a full path, or an id of the lab's or the course's. Throws for a file that cannot be read. */
export async function proveAssignment(folder: string, options: ProofOptions = {}): Promise<Proof> {
  const { only, edits = [], onStep, toolchain, make, runner, signal } = options;
  const course = await readCourse(options.course, folder);
  const { assignment } = course;
  const starter = await readCourseBase(course);
  const solution = await assignmentTree(assignment.folder, 'solution', starter);
  const isMistakeWanted = !only?.every((id) => STEPS.includes(id));
  const mistakes = isMistakeWanted ? await readMistakes(assignment, solution, STEPS) : [];
  const known = [...STEPS, ...mistakes.map(({ id }) => id)];
  const unknown = only?.find((id) => !known.includes(id));
  if (unknown !== undefined)
    throw new LabError('invalid', messages.unknownStep(unknown, known.join(', ')));

  const scratch = await mkdtemp(path.join(tmpdir(), 'xv6lab-proof-'));
  const write = async (name: string, files: FileSet): Promise<string> => {
    const root = path.join(scratch, name);
    await rm(root, { recursive: true, force: true });
    await writeTree(root, withEdits(files, edits));
    return root;
  };
  // Every tree is at one path, so that each build compiles only what differs from the last.
  const check = async (files: FileSet, by = course): Promise<CheckReport> => {
    const root = await write('tree', files);
    return (await checkTree({ root, course: by, toolchain, make, runner, signal })).report;
  };
  const steps: ProofStep[] = [];
  const step = async (id: string, run: () => Promise<Outcome>): Promise<void> => {
    if (only && !only.includes(id)) return;
    steps.push({ id, ...(await run()) });
    onStep?.(steps[steps.length - 1]);
  };
  try {
    await step('handout', async () => {
      const roots = [await write('starter', starter), await write('solution', solution)];
      const found = [
        await mistakesInHandout(course, roots),
        await mistakesInNames(assignment, solution),
      ];
      return outcome(found.flat(), messages.textsResolve);
    });
    await step('solution', async () => judgeSolution(await check(solution)));
    await step('starter', async () => judgeStarter(await check(starter)));
    for (const mistake of mistakes)
      await step(mistake.id, async () =>
        judgeMistake(mistake, await check(mistake.files, narrowed(course, mistake.check))),
      );
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
  const tried = new Set(mistakes.map((mistake) => mistake.check));
  const uncovered = (only ? [] : assignment.checks.slice(2)).flatMap(({ id }) =>
    tried.has(id) ? [] : id,
  );
  return { holds: steps.every(({ holds }) => holds), steps, uncovered };
}
