import type { Command } from 'commander';
import type { ElfFile } from '../../emulator/inspect/elf.ts';
import { isExpected } from '../../emulator/rules/bug-facts.ts';
import { isInformation } from '../../emulator/rules/findings.ts';
import { GdbServer } from '../host/debug/gdb-server.ts';
import { writeRecording } from '../host/debug/recording-file.ts';
import { messages as bugs } from '../host/explain/bugs/messages.ts';
import { explainError } from '../host/explain/emulator.ts';
import { describeFinding } from '../host/explain/findings.ts';
import { boardFor, readKernel } from '../host/machine/boot.ts';
import {
  type BuildFiles,
  MIB,
  readCode,
  readLimited,
  readPrograms,
} from '../host/machine/build-files.ts';
import { type Ending, TerminalRun } from '../host/machine/terminal-run.ts';
import { readTreeFacts } from '../host/machine/tree-facts.ts';
import { replaceFile } from '../host/platform/replace-file.ts';
import { monitorInfo } from '../host/qemu/monitor.ts';
import type { BoardSettings } from '../host/toolchain/core/types.ts';
import { type Crash, MAX_HARTS } from '../protocol/machine.ts';
import { integerFrom, repeatable, seconds, userPath } from './arguments.ts';
import { buildAndReport, type BuildOptions, withBuildOptions } from './build.ts';
import { attachKeyboard } from './keyboard.ts';
import { EXIT, say } from './output.ts';
import { messages } from './messages.ts';
import { findingJson, formatCalls, formatFinding, formatThreads } from './run-report.ts';
import { addTraceOptions, startTracing, type TraceOptions } from './run-trace.ts';

const MAX_IMAGE_BYTES = 1024 * MIB;

interface RunOptions extends BuildOptions, TraceOptions {
  readonly kernel?: string;
  readonly disk?: string;
  readonly exec?: string[];
  readonly harts?: number;
  readonly memory?: number;
  readonly seed: number;
  readonly timeout?: number;
  readonly stats?: true;
  readonly gdb?: number;
  readonly sanitize?: true;
  readonly findings?: string;
  readonly record?: string;
}

interface Bootable extends Pick<BuildFiles, 'kernel' | 'programs' | 'sources' | 'facts'> {
  /** The kernel's path. */
  readonly file: string;
  readonly elf: ElfFile;
  readonly disk: Uint8Array | undefined;
  readonly board: BoardSettings;
}

/** Undefined when the tree does not build. */
async function prepare(
  tree: string | undefined,
  options: RunOptions,
): Promise<Bootable | undefined> {
  const built = tree === undefined ? undefined : await buildAndReport(tree, options);
  const files = built ? built.products : options;
  if (files?.kernel === undefined) return undefined;
  const kernel = await readLimited(files.kernel, MAX_IMAGE_BYTES);
  const elf = readKernel(kernel, files.kernel);
  const disk =
    files.disk === undefined ? undefined : await readLimited(files.disk, MAX_IMAGE_BYTES);
  const images = { file: files.kernel, kernel, elf, disk };
  if (!built?.products)
    return { ...images, board: boardFor(elf), programs: {}, sources: new Map() };
  const [programs, sources] = await Promise.all([
    readPrograms(built.products),
    readCode(built.root),
  ]);
  const asked = [...Object.keys(programs), ...(options.without ?? [])];
  const facts = await readTreeFacts(built.root, sources, asked);
  return { ...images, board: built.products.board, programs, sources, facts };
}

function formatCrash({ message, cause, hart, backtrace, isLabLimit }: Crash): string {
  const heading = isLabLimit ? message : messages.crashed(hart, message);
  return [heading, ...(cause === null ? [] : [cause]), ...formatCalls(backtrace, '  ')].join('\n');
}

/** What to tell the user about a run that failed; undefined for one that did not. */
function describeFailure(
  ending: Ending,
  run: TerminalRun,
  options: RunOptions,
): string | undefined {
  const withThreads = (text: string): string =>
    run.audit ? `${text}\n${formatThreads(run.audit.threads())}` : text;
  switch (ending.kind) {
    case 'done':
      return undefined;
    case 'timeout':
      return withThreads(messages.timedOut(options.timeout ?? 0));
    case 'stuck':
      return withThreads(messages.stuck);
    case 'hang':
      return withThreads(bugs.hung);
    case 'crash':
      return formatCrash(ending.crash);
    case 'verdict':
      return ending.code === 0 ? undefined : messages.guestFailed(ending.code);
  }
}

/** Writes the files that were asked for. */
async function save(run: TerminalRun, bootable: Bootable, options: RunOptions): Promise<void> {
  const findings = (run.audit?.findings ?? []).filter((finding) => !isExpected(finding));
  if (options.findings !== undefined) {
    const entries = findings.map((finding) => findingJson(describeFinding(finding)));
    await replaceFile(options.findings, `${JSON.stringify(entries, null, 2)}\n`);
  }
  const first = findings.find((finding) => !isInformation(finding));
  if (options.record === undefined) return first && say(bugs.howToDebug);
  const { kernel, disk = new Uint8Array(), programs, sources } = bootable;
  const { history } = run.whole;
  const { at = history.present, hart = 0 } = first ?? {};
  const { path } = await writeRecording(options.record, {
    ...{ kernel, disk, programs: Object.entries(programs), sources: [...sources] },
    ...{ recipe: run.whole.recipe(), finalHash: history.outcomeHash(), at, hart },
  });
  say(bugs.recorded(path));
}

async function boot(bootable: Bootable, options: RunOptions): Promise<void> {
  const { file, elf, disk, board, programs, facts } = bootable;
  const started = performance.now();
  let midLine = false;
  const machineOptions = {
    ...board,
    date: Date.now(),
    ramBytes: options.memory === undefined ? board.ramBytes : options.memory * MIB,
    harts: options.harts ?? board.harts,
    seed: options.seed,
    // A recording needs the disk as it was.
    disk: disk && options.record !== undefined ? Uint8Array.from(disk) : disk,
  };
  const write = (data: Uint8Array): void => {
    midLine = data.at(-1) !== 0x0a;
    process.stdout.write(data);
  };
  // Where both streams go to one terminal, what follows must not continue the guest's line.
  const endLine = (): void => {
    if (midLine) say('');
    midLine = false;
  };
  const run = new TerminalRun(elf, machineOptions, write, {
    debugged: options.gdb !== undefined,
    programs,
    audit: { ...facts, sanitize: options.sanitize },
    onFinding: (finding) => {
      endLine();
      say(formatFinding(describeFinding(finding)));
    },
  });
  const finishTracing = startTracing(run, bootable.sources, options, endLine);
  const gdb = run.debug && (await GdbServer.listen(run, options.gdb ?? 0, say, monitorInfo));
  if (gdb) say(messages.waitingForGdb(gdb.address, file));

  const limit =
    options.timeout && setTimeout(() => run.end({ kind: 'timeout' }), options.timeout * 1000);
  const scripted = options.exec !== undefined || elf.symbol('tohost') !== undefined;
  const releaseKeyboard = scripted
    ? undefined
    : attachKeyboard(run, elf.symbol('usertrap') !== undefined);
  const ending = await (scripted ? run.runScript(options.exec ?? []) : run.runLive());
  const elapsed = (performance.now() - started) / 1000;
  releaseKeyboard?.();
  clearTimeout(limit);

  endLine();
  const failure = describeFailure(ending, run, options);
  gdb?.close(failure === undefined ? 0 : EXIT.workFails);
  if (failure !== undefined) say(failure);
  run.close();
  const { findings = [], blindTo = [] } = run.audit ?? {};
  if (options.sanitize || options.findings !== undefined || ending.kind === 'timeout')
    for (const each of blindTo) say(bugs.blind[each]);
  if (failure !== undefined || (options.sanitize && !findings.every(isInformation)))
    process.exitCode = EXIT.workFails;
  if (ending.kind === 'crash' && ending.crash.isLabLimit) process.exitCode = EXIT.badInput;
  await save(run, bootable, options);
  await finishTracing();
  if (options.stats) {
    const { instructions } = run.machine;
    const stateHash = run.machine.stateHash();
    say(JSON.stringify({ instructions, seconds: Number(elapsed.toFixed(3)), stateHash }));
  }
}

export function addRunCommand(program: Command): void {
  const run = withBuildOptions(program.command('run'))
    .description('build and boot, with the console on this terminal')
    .argument('[tree]', 'a folder or a zip', userPath)
    .option('--kernel <elf>', 'boot this kernel instead of a tree', userPath)
    .option('--disk <img>', 'the disk for --kernel; the file is never altered', userPath)
    .option(
      '--exec <command>',
      'run this xv6 command, and quit after the last one (repeatable)',
      repeatable,
    )
    .option('--harts <n>', "how many harts (default: the tree's CPUS)", integerFrom(1, MAX_HARTS))
    .option('--memory <mb>', "how much RAM (default: the tree's, or 128)", integerFrom(1, 1024))
    .option('--seed <n>', 'decides how the harts take turns', integerFrom(0, 2 ** 32 - 1), 0)
    .option('--timeout <seconds>', 'fail if the machine runs for longer', seconds)
    .option(
      '--gdb <port>',
      'wait for GDB on this localhost port (0 picks a free one)',
      integerFrom(0, 65535),
    )
    .option(
      '--sanitize',
      'also look for races, lock order and memory errors; any finding fails the run',
    )
    .option('--findings <file>', "write the run's findings as JSON", userPath)
    .option(
      '--record <file>',
      'save the run, to open it in the debugger at its first finding',
      userPath,
    )
    .option('--stats', 'at the end, print JSON to stderr: instructions, seconds, stateHash')
    .action(async (tree: string | undefined, options: RunOptions, command: Command) => {
      if ((tree === undefined) === (options.kernel === undefined)) {
        command.error('error: name either a tree or --kernel');
      }
      if (tree !== undefined && options.disk !== undefined) {
        command.error('error: --disk goes with --kernel; a tree makes its own disk');
      }
      if (tree === undefined && options.make !== undefined) {
        command.error('error: --make goes with a tree; --kernel is already built');
      }
      if (options.exec?.some((line) => /[\r\n]/.test(line))) {
        command.error('error: --exec takes one line; repeat it for more');
      }
      const bootable = await prepare(tree, options);
      if (bootable)
        await boot(bootable, options).catch((error: unknown) => {
          throw explainError(error);
        });
      else process.exitCode = EXIT.workFails;
    });
  addTraceOptions(run);
}
