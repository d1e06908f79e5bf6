import { Command, CommanderError, Option } from 'commander';
import { setLanguage, setSystemLocale } from '../host/platform/language.ts';
import { toLabError } from '../host/platform/system-errors.ts';
import { VERSION } from '../host/platform/version.ts';
import { Language } from '../protocol/language.ts';
import { addAssignmentCommand } from './assignment.ts';
import { addBuildCommand } from './build.ts';
import { addCheckCommand } from './check.ts';
import { addDoctorCommand } from './doctor.ts';
import { addExamCommand, refuseDuringExam } from './exam.ts';
import { addGradeCommand } from './grade.ts';
import { addNewCommand } from './new.ts';
import { EXIT, say } from './output.ts';
import { addPhaseCommand } from './phase.ts';
import { addRunCommand } from './run.ts';
import { addServeCommand } from './serve.ts';
import { addSubmitCommand } from './submit.ts';

const program: Command = new Command('xv6lab')
  .description('Edit, build and run xv6, and watch its memory.')
  .version(VERSION)
  .addOption(
    new Option('--language <code>', 'the language of findings, reports and messages')
      .choices(Language.options)
      .env('XV6LAB_LANGUAGE'),
  )
  .hook('preAction', async (_program, command) => {
    // Scripts read this output, so the default is English, not the system's language.
    const { language } = program.opts<{ language?: Language }>();
    if (language) setSystemLocale(language);
    setLanguage(language ?? 'en');
    await refuseDuringExam(command);
  })
  .showHelpAfterError('Add --help for the usage.')
  .exitOverride();

addNewCommand(program);
addBuildCommand(program);
addRunCommand(program);
// main.ts runs this one.
program.command('qemu').description('stand in for qemu-system-riscv64; see xv6lab qemu -help');
addCheckCommand(program);
addPhaseCommand(program);
addSubmitCommand(program);
addGradeCommand(program);
addAssignmentCommand(program);
addServeCommand(program);
addExamCommand(program);
addDoctorCommand(program);

export async function runProgram(): Promise<void> {
  try {
    // Without an explicit argv, commander misreads the arguments when Electron runs as Node.
    await program.parseAsync(process.argv);
  } catch (thrown) {
    process.exitCode = EXIT.badInput;
    if (thrown instanceof CommanderError) {
      if (thrown.exitCode === 0) process.exitCode = EXIT.success;
    } else {
      const error = toLabError(thrown);
      say(`xv6lab: ${error.message}`);
      if (error.code === 'internal') console.error(thrown);
    }
  }
}
