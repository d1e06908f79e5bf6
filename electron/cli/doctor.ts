import type { Command } from 'commander';
import { runDoctor } from '../host/doctor/doctor.ts';
import { print, printJson } from './output.ts';

const STATUS_WIDTH = 'problem  '.length;

export function addDoctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('show which tools are installed and will be used, and how to fix any problems')
    .option('--json', 'print the result as JSON')
    .action(async (options: { json?: true }) => {
      const items = await runDoctor();
      if (options.json) return printJson({ items });
      for (const { status, title, detail, remedy } of items) {
        print(`${status.padEnd(STATUS_WIDTH)}${title}: ${detail}`);
        if (remedy !== null) print(`${' '.repeat(STATUS_WIDTH)}${remedy}`);
      }
    });
}
