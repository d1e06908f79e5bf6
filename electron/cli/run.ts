import type { Command } from 'commander';
import type { ElfFile } from '../../emulator/inspect/elf.ts';
import { GdbServer } from '../host/debug/gdb-server.ts';
import { explainError } from '../host/explain/emulator.ts';
import { boardFor, readKernel } from '../host/machine/boot.ts';
import { MIB, readLimited } from '../host/machine/build-files.ts';
import { type Ending, TerminalRun } from '../host/machine/terminal-run.ts';
import type { BoardSettings } from '../host/toolchain/core/types.ts';
import { type Crash, MAX_HARTS } from '../protocol/machine.ts';
import { integerFrom, repeatable, seconds, userPath } from './arguments.ts';
import { buildAndReport, type BuildOptions, withBuildOptions } from './build.ts';
import { attachKeyboard } from './keyboard.ts';
import { EXIT, say } from './output.ts';
import { messages } from './messages.ts';

const MAX_IMAGE_BYTES = 1024 * MIB;

interface RunOptions extends BuildOptions {
  readonly kernel?: string;
  readonly disk?: string;
  readonly exec?: string[];
  readonly harts?: number;
  readonly memory?: number;
  readonly seed: number;
  readonly timeout?: number;
  readonly stats?: true;
  readonly gdb?: number;
}

interface Bootable {
  /** The kernel's path. */
  readonly file: string;
  readonly kernel: ElfFile;
  readonly disk: Uint8Array | undefined;
  readonly board: BoardSettings;
}

/** Undefined when the tree does not build. */
async function prepare(
  tree: string | undefined,
  options: RunOptions,
): Promise<Bootable | undefined> {
  const files = tree === undefined ? options : (await buildAndReport(tree, options)).products;
  if (files?.kernel === undefined) return undefined;
  const kernel = readKernel(await readLimited(files.kernel, MAX_IMAGE_BYTES), files.kernel);
  const disk =
    files.disk === undefined ? undefined : await readLimited(files.disk, MAX_IMAGE_BYTES);
  const board = 'board' in files ? files.board : boardFor(kernel);
  return { file: files.kernel, kernel, disk, board };
}

function formatCrash({ message, cause, hart, backtrace }: Crash): string {
  const frames = backtrace.map(({ address, function: name, file, line }) => {
    const location =
      file === null ? address : [file, line].filter((part) => part !== null).join(':');
    return `  at ${name ?? '?'} (${location})`;
  });
  const heading = messages.crashed(hart, message);
  return [heading, ...(cause === null ? [] : [cause]), ...frames].join('\n');
}

/** What to tell the user about a run that failed; undefined for one that did not. */
function describeFailure(ending: Ending, options: RunOptions): string | undefined {
  switch (ending.kind) {
    case 'done':
      return undefined;
    case 'timeout':
      return messages.timedOut(options.timeout ?? 0);
    case 'stuck':
      return messages.stuck;
    case 'crash':
      return formatCrash(ending.crash);
    case 'verdict':
      return ending.code === 0 ? undefined : messages.guestFailed(ending.code);
  }
}

async function boot({ file, kernel, disk, board }: Bootable, options: RunOptions): Promise<void> {
  const started = performance.now();
  let midLine = false;
  const machineOptions = {
    virtio: board.virtio,
    ramBytes: options.memory === undefined ? board.ramBytes : options.memory * MIB,
    harts: options.harts ?? board.harts,
    seed: options.seed,
    disk,
  };
  const write = (data: Uint8Array): void => {
    midLine = data.at(-1) !== 0x0a;
    process.stdout.write(data);
  };
  const run = new TerminalRun(kernel, machineOptions, write, options.gdb !== undefined);
  const gdb = run.recorded && (await GdbServer.listen(run, run.recorded, options.gdb ?? 0));
  if (gdb) say(messages.waitingForGdb(gdb.address, file));

  const limit =
    options.timeout && setTimeout(() => run.end({ kind: 'timeout' }), options.timeout * 1000);
  const scripted = options.exec !== undefined || kernel.symbol('tohost') !== undefined;
  const releaseKeyboard = scripted
    ? undefined
    : attachKeyboard(run, kernel.symbol('usertrap') !== undefined);
  const ending = await (scripted ? run.runScript(options.exec ?? []) : run.runLive());
  const elapsed = (performance.now() - started) / 1000;
  releaseKeyboard?.();
  clearTimeout(limit);

  // Where both streams go to one terminal, what follows must not continue the guest's line.
  if (midLine) say('');
  const failure = describeFailure(ending, options);
  gdb?.close(failure === undefined ? 0 : EXIT.workFails);
  if (failure !== undefined) {
    say(failure);
    process.exitCode = EXIT.workFails;
  }
  if (options.stats) {
    const { instructions } = run.machine;
    const stateHash = run.machine.stateHash();
    say(JSON.stringify({ instructions, seconds: Number(elapsed.toFixed(3)), stateHash }));
  }
}

export function addRunCommand(program: Command): void {
  withBuildOptions(program.command('run'))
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
    .option('--stats', 'at the end, print JSON to stderr: instructions, seconds, stateHash')
    .action(async (tree: string | undefined, options: RunOptions, command: Command) => {
      if ((tree === undefined) === (options.kernel === undefined)) {
        command.error('error: name either a tree or --kernel');
      }
      if (tree !== undefined && options.disk !== undefined) {
        command.error('error: --disk goes with --kernel; a tree makes its own disk');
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
}
