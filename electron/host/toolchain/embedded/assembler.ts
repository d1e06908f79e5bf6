import type { CompileStep } from '../plan/plan.ts';
import type { Files } from '../core/sources.ts';
import { messages } from '../core/messages.ts';
import {
  architecture,
  CLANG,
  compileResult,
  DEBUG,
  includeOptions,
  type StepResult,
} from './clang.ts';
import { ASSEMBLER_GUARD } from './guards.ts';
import type { BuildSandbox } from './sandbox.ts';

/** Takes two runs, so that the guard goes in after the preprocessor can no longer touch it. */
export async function assemble(
  { source, flags }: CompileStep,
  files: Files,
  sandbox: BuildSandbox,
): Promise<StepResult> {
  const subject = (): string => messages.assembling(source);
  const folder = await sandbox.newStepFolder();
  const [preamble, expanded, object] = ['h', 's', 'o'].map((suffix) => `${folder}/unit.${suffix}`);
  await Promise.all([sandbox.writeTextFiles(), sandbox.write(preamble, flags.preamble.join('\n'))]);

  const clang = [...CLANG, architecture('imafd', flags)];
  const preprocess = [...clang, ...includeOptions(flags), '-include', preamble, '-E'];
  let result = await sandbox.run(
    [...preprocess, '-x', 'assembler-with-cpp', source, '-o', expanded],
    folder,
    subject,
  );
  if (result.status === 0) {
    const text = await sandbox.read(expanded, subject);
    await sandbox.write(expanded, Buffer.concat([Buffer.from(ASSEMBLER_GUARD), text]));
    // GNU as lets code lie in a section with no flags, as in `trampsec`, where LLD cannot relax it.
    const args = [...clang, ...DEBUG, '-mno-relax', '-c', expanded, '-o', object];
    const { status, output } = await sandbox.run(args, folder, subject);
    result = { status, output: result.output + output };
  }
  const compiled = await compileResult(source, result, files, () => sandbox.read(object, subject));
  // `-H` does not list what `-include` brings in.
  const forcesIncludes = flags.preamble.some((line) => line.startsWith('#include'));
  return forcesIncludes ? { ...compiled, headers: 'unknown' } : compiled;
}
