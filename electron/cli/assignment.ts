import { type Command, Option } from 'commander';
import { existsSync } from 'node:fs';
import { exportAssignment } from '../host/authoring/export.ts';
import { messages } from '../host/authoring/messages.ts';
import { type ProofOptions, type ProofStep, proveAssignment } from '../host/authoring/prove.ts';
import { writeSkeleton } from '../host/authoring/skeleton.ts';
import { courseOption, makeOption, toolchainOption, userPath } from './arguments.ts';
import { untilInterrupted } from './interrupt.ts';
import { EXIT, print, printJson, say } from './output.ts';

const ASSIGNMENT = "its folder, or the id of one of the lab's";

/** A word that names no folder here is an id. */
function folderOrId(typed: string): string {
  return /[\\/]/.test(typed) || existsSync(userPath(typed)) ? userPath(typed) : typed;
}

function showStep({ id, holds, messages: lines }: ProofStep): void {
  print([`${messages.verdict(holds)}  ${id}`, ...lines].join('\n      '));
}

async function prove(folder: string, options: ProofOptions & { json?: true }): Promise<void> {
  const onStep = options.json ? undefined : showStep;
  const proof = await untilInterrupted((signal) =>
    proveAssignment(folder, { ...options, signal, onStep }),
  );
  const { holds, steps, uncovered } = proof;
  if (!holds) process.exitCode = EXIT.workFails;
  if (options.json) return printJson(proof);
  if (uncovered.length > 0) print(messages.uncovered(uncovered.join(', ')));
  const failed = steps.filter((step) => !step.holds).length;
  if (!holds) print(messages.unproved(failed, steps.length));
  else print(options.only ? messages.partlyProved : messages.proved(steps.length));
}

export function addAssignmentCommand(program: Command): void {
  const command = program.command('assignment').description('write an assignment of your own');
  command
    .command('new')
    .description('write a small, complete assignment to start from')
    .argument('<dir>', 'a new or empty folder', userPath)
    .action(async (folder: string) => {
      await writeSkeleton(folder);
      print(folder);
    });
  command
    .command('prove')
    .description("try an assignment's handout, solution, starter and listed mistakes")
    .argument('<assignment>', ASSIGNMENT, folderOrId)
    .addOption(
      new Option(
        '--only <steps>',
        'handout, solution, starter or ids of mistakes, separated by commas',
      ).argParser((typed) => typed.split(/[,،]/).map((id) => id.trim())),
    )
    .addOption(courseOption())
    .addOption(toolchainOption())
    .addOption(makeOption())
    .option('--json', 'print the result as JSON')
    .action(prove);
  command
    .command('export')
    .description("write the students' copy, without the solution, mistakes and hidden checks")
    .argument('<assignment>', ASSIGNMENT, folderOrId)
    .requiredOption('--out <dir>', 'a new or empty folder', userPath)
    .action(async (folder: string, { out }: { out: string }) => {
      for (const warning of await exportAssignment(folder, out)) say(warning);
      print(out);
    });
}
