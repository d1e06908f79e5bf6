import { Command, CommanderError, Option } from 'commander';
import { setLanguage, setSystemLocale } from '../host/platform/language.ts';
import { toLabError } from '../host/platform/system-errors.ts';
import { VERSION } from '../host/platform/version.ts';
import { Language } from '../protocol/language.ts';
import { EXIT, say } from './output.ts';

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
    await (await import('./exam-guard.ts')).refuseDuringExam(command);
  })
  .showHelpAfterError('Add --help for the usage.')
  .exitOverride();

type Adder = (program: Command) => unknown;

/** In the order of the help. Loading all of them takes longer than a short command does. */
const COMMANDS: Record<string, () => Promise<Adder>> = {
  new: async () => (await import('./new.ts')).addNewCommand,
  build: async () => (await import('./build.ts')).addBuildCommand,
  run: async () => (await import('./run.ts')).addRunCommand,
  // main.ts runs this one.
  qemu: async () => () =>
    program.command('qemu').description('stand in for qemu-system-riscv64; see xv6lab qemu -help'),
  check: async () => (await import('./check.ts')).addCheckCommand,
  phase: async () => (await import('./phase.ts')).addPhaseCommand,
  submit: async () => (await import('./submit.ts')).addSubmitCommand,
  grade: async () => (await import('./grade.ts')).addGradeCommand,
  assignment: async () => (await import('./assignment.ts')).addAssignmentCommand,
  serve: async () => (await import('./serve.ts')).addServeCommand,
  exam: async () => (await import('./exam.ts')).addExamCommand,
  doctor: async () => (await import('./doctor.ts')).addDoctorCommand,
};

export async function runProgram(): Promise<void> {
  const [, , first] = process.argv;
  for (const load of Object.hasOwn(COMMANDS, first) ? [COMMANDS[first]] : Object.values(COMMANDS))
    (await load())(program);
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
