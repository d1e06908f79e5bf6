import type { Command } from 'commander';
import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { type Policy, readPolicy, systemPolicyFiles } from '../host/course/policy.ts';
import { hashProctorCode } from '../host/exam/proctor-code.ts';
import { checkReadiness } from '../host/exam/readiness.ts';
import { ExamFolder } from '../host/exam/exam-folder.ts';
import { messages as exam } from '../host/exam/messages.ts';
import { standardInput } from './keyboard.ts';
import { EXIT, print, printJson, say } from './output.ts';
import { messages } from './messages.ts';

/** Reads from standard input, since arguments show in the shell's history and the list of processes. */
async function askForCode(): Promise<string> {
  const input = standardInput();
  const terminal = input.isTTY;
  if (terminal) say(messages.typeCode);
  const discard = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input, output: discard, terminal });
  try {
    for await (const line of lines) return line;
    return '';
  } finally {
    lines.close();
    input.destroy();
  }
}

async function showSettings(policy: Policy | undefined, options: { json?: true }): Promise<void> {
  const attempt = policy?.exam && (await new ExamFolder(policy.exam.folder).read());
  if (options.json) {
    const { title, assignment, folder, deadline, minutes, hints, checks, answers } =
      policy?.exam ?? {};
    const time = deadline === undefined ? null : new Date(deadline).toISOString();
    return printJson({
      policy: policy?.file ?? null,
      rehearsal: policy?.rehearsal ?? false,
      course: policy?.course ?? null,
      exam: policy?.exam
        ? {
            title,
            assignment,
            folder,
            deadline: time,
            minutes: minutes ?? null,
            hints,
            checks,
            answers,
          }
        : null,
      sitting: attempt ? { ids: attempt.ids, over: attempt.over, receipt: attempt.receipt } : null,
    });
  }
  if (!policy) return print(messages.noPolicy(systemPolicyFiles()[0]));
  print(messages.policy(policy.file, policy.rehearsal));
  print(messages.course(policy.course));
  if (!policy.exam) return print(exam.noExam);
  print(messages.exam(policy.exam));
  print(attempt ? messages.attempt(attempt.ids, attempt.over) : exam.noStudent);
  if (attempt?.receipt) print(`${attempt.receipt.sha256}  ${attempt.receipt.zipName}`);
}

async function showStatus(options: { json?: true }): Promise<void> {
  const policy = await readPolicy();
  const readiness = policy ? await checkReadiness(policy) : { problems: [], warnings: [] };
  await showSettings(policy, options);
  const remarks = [...readiness.warnings, ...readiness.problems];
  remarks.forEach((remark) => say(remark));
  if (readiness.problems.length > 0) process.exitCode = EXIT.badInput;
  if (policy?.exam && remarks.length === 0 && !options.json) print(exam.ready);
}

export function addExamCommand(program: Command): void {
  const command = program.command('exam').description('prepare and inspect an exam computer');
  command
    .command('code')
    .description(
      "read the proctor's code from standard input, and print its hash for the policy file",
    )
    .action(async () => print(await hashProctorCode(await askForCode())));
  command
    .command('status')
    .description("show this computer's policy, and try all that its exam will need")
    .option('--json', 'print the result as JSON')
    .action(showStatus);
}
