import { type Command, Option } from 'commander';
import { openForReading } from '../host/workspace/open-tree.ts';
import { treeProgress } from '../host/phases/progress.ts';
import { switchPhase } from '../host/phases/switch-phase.ts';
import { type PhaseProgress, PhaseStart } from '../protocol/course.ts';
import { LabError } from '../protocol/errors.ts';
import { isInside } from '../host/workspace/sources.ts';
import { cachePath } from '../host/platform/locations.ts';
import { userPath } from './arguments.ts';
import { messages } from './messages.ts';
import { print, printJson, say } from './output.ts';

function lineOf(phase: PhaseProgress, width: number): string {
  const { id, title, number, state, points, zipWrittenAt } = phase;
  const facts = [
    messages.phaseStates[state],
    points && messages.score(points.score, points.maxScore),
    zipWrittenAt !== null && messages.zipWritten,
  ];
  const mark = state === 'current' ? '*' : ' ';
  return `${mark} ${number ?? '+'}  ${id.padEnd(width)}  ${title} (${facts.filter(Boolean).join('; ')})`;
}

async function phase(
  source: string,
  id: string | undefined,
  { start, json }: { start?: PhaseStart; json?: true },
): Promise<void> {
  const { root } = await openForReading(source);
  if (isInside(cachePath('trees'), root))
    throw new LabError('invalid', messages.needsFolder(source));
  if (id === undefined && start) throw new LabError('invalid', messages.needsPhase);
  if (id !== undefined) {
    const left = (await treeProgress(root)).phases.find(({ state }) => state === 'current');
    for (const note of await switchPhase(root, id, start)) say(note());
    const now = (await treeProgress(root)).phases.find((each) => each.id === left?.id);
    if (now?.state === 'saved') say(messages.phaseSaved(now.id));
    else if (start && start !== 'same') say(messages.phaseBackedUp);
  }
  const { phases } = await treeProgress(root);
  const width = Math.max(...phases.map((each) => each.id.length));
  if (json) printJson({ phases });
  else phases.forEach((each) => print(lineOf(each, width)));
}

export function addPhaseCommand(program: Command): void {
  program
    .command('phase')
    .description("list a tree's phases, or take it to another; the files of each phase are kept")
    .argument('<tree>', 'your xv6 folder', userPath)
    .argument('[assignment]', 'the id of the phase to go to')
    .addOption(
      new Option(
        '--start <from>',
        "begin with the previous phase's files (the default), the course's base, or the same files and base",
      ).choices(PhaseStart.options),
    )
    .option('--json', 'print the list as JSON')
    .action(phase);
}
