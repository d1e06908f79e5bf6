import type { Command } from 'commander';
import { readPolicy } from '../host/course/policy.ts';
import { messages as exam } from '../host/exam/messages.ts';
import { LabError } from '../protocol/errors.ts';

/** `serve` enforces the exam's restrictions itself. Commands not listed could open any folder. */
const DURING_EXAM = ['serve', 'exam', 'doctor'];

export async function refuseDuringExam(command: Command): Promise<void> {
  const name = (command.parent?.parent ? command.parent : command).name();
  const namesFolder = name === 'serve' && command.args.length > 0;
  if (DURING_EXAM.includes(name) && !namesFolder) return;
  const policy = await readPolicy();
  if (!policy?.exam) return;
  throw new LabError('invalid', exam.commandRefused(namesFolder ? 'serve DIR' : name, policy.file));
}
