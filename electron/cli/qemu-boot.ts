import { access } from 'node:fs/promises';
import { constants } from 'node:os';
import { readPolicy } from '../host/course/policy.ts';
import { GdbServer } from '../host/debug/gdb-server.ts';
import { messages as exam } from '../host/exam/messages.ts';
import { explainCrash } from '../host/explain/crashes.ts';
import { explainError } from '../host/explain/emulator.ts';
import { readKernel } from '../host/machine/boot.ts';
import { MIB, readLimited } from '../host/machine/build-files.ts';
import { TerminalRun } from '../host/machine/terminal-run.ts';
import { setLanguage } from '../host/platform/language.ts';
import { toLabError } from '../host/platform/system-errors.ts';
import { parseCommandLine, type QemuSettings } from '../host/qemu/command-line.ts';
import { DiskImages } from '../host/qemu/disk-images.ts';
import { messages } from '../host/qemu/messages.ts';
import { monitorInfo } from '../host/qemu/monitor.ts';
import { readUserPrograms } from '../host/qemu/user-programs.ts';
import { LabError } from '../protocol/errors.ts';
import { SIGNALS } from './interrupt.ts';
import { EXIT, say } from './output.ts';
import { QemuConsole } from './qemu-console.ts';
import { Explanations, sharesOutput } from './qemu-explanations.ts';

/** QEMU's status for whatever keeps it from starting. */
const CANNOT_START = 1;
const MAX_KERNEL_BYTES = 1024 * MIB;
/** MIT's gradelib tries GDB's port for two seconds, and again after each line of output. */
const LATE_SECONDS = 1;

/** Resolves to the exit status. */
export async function bootAsQemu(args: readonly string[], language = 'en'): Promise<number> {
  setLanguage(language === 'fa' ? 'fa' : 'en');
  try {
    const policy = await readPolicy();
    if (policy?.exam) throw new LabError('invalid', exam.commandRefused('qemu', policy.file));
    const settings = parseCommandLine(args);
    for (const file of settings.spareFiles) await access(file);
    const images = await DiskImages.open(settings.drives);
    try {
      return await boot(settings, images);
    } finally {
      images.close();
    }
  } catch (thrown) {
    const error = toLabError(explainError(thrown));
    say(`xv6lab qemu: ${error.message}`);
    if (error.code === 'internal') console.error(thrown);
    return CANNOT_START;
  }
}

async function boot(settings: QemuSettings, images: DiskImages): Promise<number> {
  const explanations = new Explanations(settings.logFile);
  for (const warning of settings.warnings) explanations.tell(warning);
  const bytes = await readLimited(settings.kernel, MAX_KERNEL_BYTES);
  if (Buffer.from(bytes.subarray(1, 4)).toString() !== 'ELF')
    throw new LabError('invalid', messages.notElf(settings.kernel));
  const kernel = readKernel(bytes, settings.kernel);
  let failure: Error | undefined;
  const run: TerminalRun = new TerminalRun(
    kernel,
    { ...settings.machine, disk: images.bytes, drives: images.drives },
    (data) => {
      explanations.noteOutput(data);
      terminal.show(data);
    },
    {
      debugged: true,
      likeQemu: true,
      programs: await readUserPrograms(settings.kernel),
      onFinding: (finding) => explanations.explain(finding),
    },
  );
  const end = (): void => run.end({ kind: 'done' });
  const terminal = new QemuConsole(run, settings.hasMonitor, () => images.commit());
  images.follow(run.whole.history, (error) => {
    failure ??= error;
    end();
  });
  if (!settings.reboots) run.whole.history.view.onReset(end);

  const tell = (text: string): void => explanations.tell(text);
  run.whole.model.crashes.crashed.listen((found) => {
    const crash = explainCrash(found);
    if (crash.isLabLimit) run.end({ kind: 'crash', crash });
  });
  const port = settings.gdbPort;
  const gdb = port === undefined ? undefined : await GdbServer.listen(run, port, tell, monitorInfo);
  if (gdb && port === 0) tell(messages.listening(gdb.address));
  if (gdb && sharesOutput() && process.uptime() > LATE_SECONDS) say('');

  let signal: NodeJS.Signals | undefined;
  for (const name of SIGNALS)
    process.on(name, () => {
      signal ??= name;
      end();
    });
  terminal.attach();
  if (!settings.startsPaused) run.debug?.resume();
  const ending = await run.runLive();
  terminal.detach();

  // Scripts match this line too, so it is QEMU's own.
  if (signal) say(`qemu-system-riscv64: terminating on signal ${constants.signals[signal]}`);
  let status: number = ending.kind === 'verdict' ? ending.code & 0xff : EXIT.success;
  if (ending.kind === 'crash') {
    tell(`${ending.crash.message}\n${ending.crash.cause}`);
    status = EXIT.badInput;
  }
  gdb?.close(status);
  if (ending.kind === 'done') explanations.explainSilence(run);
  run.close();
  if (failure) throw failure;
  return status;
}
