/** Links with LLD, with the result that GNU ld would give. */
import { withEntryAtStart } from '../disk/elf-image.ts';
import { type Origin, quoted, Unsupported } from '../core/errors.ts';
import type { LinkStep } from '../plan/plan.ts';
import { type Files, isElf } from '../core/sources.ts';
import { messages } from '../core/messages.ts';
import { CLANG, messagesOf, type StepResult } from './clang.ts';
import { RUN_TIME } from './freestanding.ts';
import { checkedScript } from './guards.ts';
import type { BuildSandbox } from './sandbox.ts';

const LLD = [
  'ld.lld',
  '-melf64lriscv',
  '--threads=1',
  // Programs start at address 0, and `exec` wants each segment to start on a page.
  '--image-base=0',
  '--no-rosegment',
  '-znorelro',
  // `#pragma comment(lib, …)` would make LLD open any file.
  '--no-dependent-libraries',
];

/** LLD's own layout puts constants before code, and xv6 expects code first. */
function defaultScript({ textAddress, options }: LinkStep): string {
  const oneSegment = options.includes('-N') || options.includes('--omagic');
  return `SECTIONS {
  . = ${textAddress ?? '0x10000'};
  .text : { *(.text .text.*) }
  .rodata : { *(.rodata .rodata.* .srodata .srodata.*) }
  ${oneSegment ? '' : '. = ALIGN(4096);'}
  .data : { *(.data .data.* .sdata .sdata.*) }
  .bss : { *(.sbss .sbss.* .bss .bss.* COMMON) }
  /DISCARD/ : { *(.eh_frame) }
}`;
}

const RUN_TIME_CLANG = [
  ...CLANG,
  ...['-march=rv64gc', '-mcmodel=medany', '-O', '-ffreestanding', '-fno-omit-frame-pointer'],
];

export const LLD_SETTINGS = [LLD, RUN_TIME];

async function scriptArguments(
  step: LinkStep,
  files: Files,
  sandbox: BuildSandbox,
  folder: string,
): Promise<string[]> {
  if (step.options.includes('-r') && step.script === null) return [];
  const text =
    step.script === null
      ? defaultScript(step)
      : checkedScript(String(files.get(step.script)), step.script);
  // The copy's path ends like the original's, by which messages are traced back to it.
  const script = `${folder}/script/${step.script ?? 'default'}`;
  await sandbox.write(script, text);
  // With no entry point given, GNU ld looks for `start` if given a script, and LLD for `_start`.
  const entry = step.entry ?? (step.script === null || /\bENTRY\b/.test(text) ? null : 'start');
  return [
    ...['-T', script],
    ...(entry === null ? [] : [`--entry=${entry}`]),
    ...(step.script !== null && step.textAddress !== null ? [`-Ttext=${step.textAddress}`] : []),
  ];
}

export async function link(
  step: LinkStep,
  files: Files,
  sandbox: BuildSandbox,
  origin: Origin,
): Promise<StepResult> {
  const subject = (): string => messages.linking(step.output);
  const folder = await sandbox.newStepFolder();
  for (const name of step.objects) {
    // LLD takes what is not an object for a linker script, and an archive can name other files.
    const bytes = files.get(name);
    if (!bytes || !isElf(bytes)) throw new Unsupported(() => messages.linkOther(quoted(name)));
    await sandbox.write(name, bytes);
  }
  const output = `${folder}/out`;
  const script = await scriptArguments(step, files, sandbox, folder);
  const args = [...LLD, ...step.options, ...script, '-o', output, ...step.objects];
  let result = await sandbox.run(args, folder, subject);

  const wanted = RUN_TIME.filter(
    ({ provides }) => result.status !== 0 && provides.test(result.output),
  );
  for (const { name, source } of wanted) {
    const stem = `${folder}/${name}`;
    await sandbox.write(`${stem}.c`, source);
    await sandbox.run([...RUN_TIME_CLANG, '-c', `${stem}.c`, '-o', `${stem}.o`], folder, subject);
    args.push(`${stem}.o`);
  }
  if (wanted.length > 0) result = await sandbox.run(args, folder, subject);

  const diagnostics = messagesOf(result, files, origin);
  if (result.status !== 0) return { bytes: undefined, diagnostics };
  // Without its entry symbol GNU ld starts at the first instruction, and the 2020 kernel needs that.
  const bytes = await sandbox.read(output, subject);
  const rest = diagnostics.filter(({ message }) => !message.startsWith('cannot find entry symbol'));
  return {
    bytes: rest.length < diagnostics.length ? withEntryAtStart(bytes) : bytes,
    diagnostics: rest,
  };
}
