import type { Command } from 'commander';
import { createTree } from '../host/workspace/templates.ts';
import { userPath } from './arguments.ts';
import { print } from './output.ts';

export function addNewCommand(program: Command): void {
  program
    .command('new')
    .description('write the starter kernel as an ordinary xv6 tree')
    .argument('<dir>', 'a new or empty folder', userPath)
    .option('--solution', 'write the solved kernel instead')
    .action(async (folder: string, options: { solution?: true }) => {
      print(await createTree(folder, options.solution ? 'solution' : 'starter'));
    });
}
