/** `npm run bench`: the same kernel and disk on our emulator and on QEMU, in alternation. */
import { Command, InvalidArgumentError, Option } from 'commander';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import path from 'node:path';
import type { BuildProducts } from '../../electron/host/toolchain/core/types.ts';
import type { ToolchainChoice } from '../../electron/protocol/build.ts';
import { findQemu, runOnQemu, type QemuRun } from '../support/qemu.ts';
import { buildGuest, bundleTrial } from './prepare.ts';
import { geometricMeanRatio, median, table, type Row } from './report.ts';
import type { TrialRequest, TrialResult } from './trial.ts';

interface Options {
  harts: number[];
  rounds: number;
  only: string[];
  suite: string;
  toolchain: ToolchainChoice;
  qemu: boolean;
  endurance?: boolean;
}

const WORKLOADS = ['forks', 'execs', 'pipes', 'files', 'compute'];
const SUITE = 'suite';
const IDLE_SECONDS = 2;
const ENDURANCE_REPEATS = 10;
const QEMU_TIMEOUT_SECONDS = 1800;

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number above 0.');
  return Number(text);
}

function workloadNames(text: string): string[] {
  const known = [...WORKLOADS, SUITE];
  if (text.split(',').some((name) => !known.includes(name)))
    throw new InvalidArgumentError(`Choose from ${known.join(', ')}.`);
  return known.filter((name) => text.split(',').includes(name));
}

function runTrial(script: string, request: TrialRequest): TrialResult {
  const json = execFileSync(process.execPath, [script, JSON.stringify(request)], {
    maxBuffer: 1 << 26,
  });
  return JSON.parse(json.toString()) as TrialResult;
}

/** A fast wrong answer is no result: every workload must finish, and a suite must say it passed. */
function resultsOf(output: string, names: string[], who: string): string {
  const results = output.match(/bench: result \d+/g) ?? [];
  const finished = results.length === names.filter((name) => name !== SUITE).length;
  if (!finished || (names.includes(SUITE) && !/all (\d+ )?tests passed/i.test(output)))
    throw new Error(`A workload failed on ${who}:\n${output}`);
  return results.join();
}

async function measure(
  script: string,
  guest: BuildProducts,
  harts: number,
  options: Options,
): Promise<void> {
  const names = options.only;
  const commands = names.map((name) => (name === SUITE ? options.suite : `bench ${name}`));
  const request = {
    ...guest.board,
    kernel: guest.kernel,
    disk: guest.disk,
    harts,
    commands,
    idleSeconds: IDLE_SECONDS,
  };
  const ours: TrialResult[] = [];
  const qemu: QemuRun[] = [];
  for (let round = 0; round < options.rounds; round++) {
    console.error(`${harts} hart(s), round ${round + 1} of ${options.rounds}`);
    ours.push(runTrial(script, request));
    const results = resultsOf(ours[round].output, names, 'our emulator');
    if (!options.qemu) continue;
    qemu.push(
      await runOnQemu({
        ...request,
        ramMiB: request.ramBytes >> 20,
        timeoutSeconds: QEMU_TIMEOUT_SECONDS,
      }),
    );
    if (resultsOf(qemu[round].output, names, 'QEMU') !== results)
      throw new Error(`The results differ:\n${ours[round].output}\n${qemu[round].output}`);
  }

  const rows: Row[] = names.map((name, index) => ({
    name: name === SUITE ? options.suite : name,
    ours: ours.map((run) => run.commandSeconds[index]),
    qemu: qemu.map((run) => run.commandSeconds[index]),
  }));
  const sleeping = names.includes(SUITE) ? rows.splice(-1) : [];
  rows.unshift({
    name: 'boot',
    ours: ours.map((run) => run.memorySeconds + run.bootSeconds),
    qemu: qemu.map((run) => run.bootSeconds),
  });
  const typical = (field: 'memorySeconds' | 'bootSeconds' | 'idleLoad' | 'peakBytes') =>
    median(ours.map((run) => run[field]));
  console.log(`\n## ${harts} hart(s)\n\n${table('Never sleeps', rows)}\n`);
  if (options.qemu)
    console.log(`Geometric mean of the ratios: ${geometricMeanRatio(rows).toFixed(2)}\n`);
  if (sleeping.length > 0) console.log(`${table('Sleeps', sleeping)}\n`);
  console.log(
    `- Boot: ${typical('memorySeconds').toFixed(2)} s to prepare RAM, ${typical('bootSeconds').toFixed(2)} s from loading the kernel`,
  );
  console.log(`- Idle prompt: ${(100 * typical('idleLoad')).toFixed(1)}% of one core`);
  console.log(
    `- Peak memory: ${(typical('peakBytes') / 1e6).toFixed(0)} MB, with ${ours[0].regionsKept} regions compiled`,
  );
  if (!options.endurance) return;
  const repeated = <Item>(items: Item[]) =>
    Array.from({ length: ENDURANCE_REPEATS }, () => items).flat();
  const long = runTrial(script, { ...request, commands: repeated(commands), idleSeconds: 0 });
  resultsOf(long.output, repeated(names), 'our emulator');
  console.log(
    `- ${ENDURANCE_REPEATS} times as long: ${(long.peakBytes / 1e6).toFixed(0)} MB, with ${long.regionsKept} regions`,
  );
}

const program = new Command('bench')
  .argument('[tree]', 'an xv6 tree; our solution by default')
  .option('--harts <list>', 'hart counts to try', (text) => text.split(',').map(count), [1, 3])
  .option('--rounds <n>', 'runs on each machine', count, 3)
  .option('--only <list>', 'workloads to run', workloadNames, [...WORKLOADS, SUITE])
  .option('--suite <command>', "the tree's regression suite", 'regress')
  .addOption(
    new Option('--toolchain <name>')
      .choices(['auto', 'embedded', 'container', 'host'])
      .default('auto'),
  )
  .option('--no-qemu', 'time only our emulator')
  .option('--endurance', `also measure memory over ${ENDURANCE_REPEATS} times the run`)
  .parse();
const options = program.opts<Options>();
const scratch = mkdtempSync(path.join(tmpdir(), 'xv6lab-bench-'));
process.env.XV6LAB_HOME = scratch;
try {
  if (options.qemu && !findQemu())
    throw new Error('qemu-system-riscv64 is not on the PATH. Install it, or pass --no-qemu.');
  const guest = await buildGuest(scratch, program.args.at(0), options.toolchain);
  const script = await bundleTrial(scratch);
  console.log(
    `Node ${process.versions.node}, ${cpus().length} x ${cpus()[0]?.model}; medians of ${options.rounds}, with the range`,
  );
  for (const harts of options.harts) await measure(script, guest, harts, options);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
