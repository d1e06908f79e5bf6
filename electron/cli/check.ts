import { type Command, InvalidArgumentError } from 'commander';
import { checkTree } from '../host/checks/check-tree.ts';
import { readCourse } from '../host/course/course.ts';
import { openForReading } from '../host/workspace/open-tree.ts';
import type { ToolchainChoice } from '../protocol/build.ts';
import { CheckId, type CheckReport, type CheckResult } from '../protocol/checks.ts';
import { baseOption, integerFrom, toolchainOption, userPath } from './arguments.ts';
import { untilInterrupted } from './interrupt.ts';
import { EXIT, print, printJson, say } from './output.ts';

interface CheckOptions {
  readonly only?: CheckId[];
  readonly base?: string;
  readonly course?: string;
  readonly seed?: number;
  readonly toolchain: ToolchainChoice;
  readonly json?: true;
}

const HEADINGS = { asked: 'Asked by the assignment', beyond: 'Beyond its text' } as const;
const INDENT = ' '.repeat(8);
const ID_WIDTH = Math.max(...CheckId.options.map(({ length }) => length));

function checkIds(typed: string, earlier: CheckId[] = []): CheckId[] {
  const ids = typed.split(/[,،]/).map((name) => {
    const { data: id } = CheckId.safeParse(name.trim());
    if (id) return id;
    throw new InvalidArgumentError(
      `There is no check "${name.trim()}". The checks are ${CheckId.options.join(', ')}.`,
    );
  });
  return [...earlier, ...ids];
}

function formatResult(result: CheckResult): string {
  const { id, status, earned, points, reason, advice, findings } = result;
  const lines = [`  ${status.toUpperCase()}  ${id.padEnd(ID_WIDTH)}  ${earned}/${points}`, reason];
  if (status === 'fail' && findings.length > 0 && reason.includes(findings[0].summary)) {
    const calls = findings[0].backtrace.map(
      (frame) =>
        `  ${frame.function ?? frame.address}${frame.file ? ` at ${frame.file}:${frame.line ?? '?'}` : ''}`,
    );
    lines.push(`Why it is wrong: ${findings[0].why}`, ...calls);
  }
  return [...lines, ...advice.map((remark) => `Advice: ${remark}`)].join(`\n${INDENT}`);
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
  const { root, notes } = await openForReading(source, options.base);
  notes.forEach((note) => say(note));
  let group: CheckResult['group'] | undefined;
  const show = (result: CheckResult): void => {
    if (result.group !== group) print(HEADINGS[(group = result.group)]);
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
  else print(`Score: ${report.score} of ${report.maxScore}`);
  say(`Checked in ${report.seconds.toFixed(1)} s.`);
  // With --only, a check can be skipped for a failure that is not among those shown.
  const lost = report.checks.some(
    ({ status, points }) => status === 'fail' || (status === 'skip' && points > 0),
  );
  if (lost) process.exitCode = EXIT.workFails;
}

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description("check a tree's copy-on-write, and say where and why it fails")
    .argument('<tree>', 'a folder or a zip', userPath)
    .option('--only <ids>', 'run just these checks, such as copyout,races', checkIds)
    .addOption(baseOption())
    .addOption(toolchainOption())
    .option('--course <file>', 'the course file that gives the points', userPath)
    .option('--seed <n>', 'the one seed that races tries', integerFrom(0, 2 ** 31 - 1))
    .option('--json', 'print the result as JSON')
    .action(check);
}
