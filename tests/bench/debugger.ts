/**
 * What recording and going back cost: `npx tsx tests/bench/debugger.ts [recording]`. Times are the
 * process's CPU time, so that other work on the computer matters less.
 */
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { bootMachine } from '../../electron/host/machine/boot.ts';
import { readPrograms } from '../../electron/host/machine/build-files.ts';
import { Guest } from '../../electron/host/machine/guest.ts';
import { MemoryFeed } from '../../electron/host/machine/memory-feed.ts';
import { RecordedMachine } from '../../electron/host/machine/recorded-machine.ts';
import { parseElf } from '../../emulator/inspect/elf.ts';
import { KernelModel } from '../../emulator/kernel/model.ts';
import { buildGuest } from '../support/guest.ts';
import { scratchTree } from '../support/scratch.ts';

const COMMANDS = ['regress', 'cowtest'];
const SLICE = 250_000;
const seconds = 60;
const products = await buildGuest(scratchTree('solution'));
const kernelFile = readFileSync(products.kernel);
const kernel = parseElf(kernelFile);
const options = () => ({ ...products.board, harts: 3, seed: 0, disk: readFileSync(products.disk) });
const megabytes = (bytes: number) => `${Math.round(bytes / 2 ** 20)} MB`;

function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function summary(times: number[]) {
  const sorted = times.toSorted((a, b) => a - b).map((each) => each.toFixed(0));
  return `median ${sorted[sorted.length >> 1]} ms, most ${sorted.at(-1)} ms`;
}

/** A machine that runs the commands once, one slice for each call of `next`. */
function* scripted(recorded: boolean) {
  let output = '';
  const withConsole = {
    ...options(),
    onConsole: (byte: number) => (output += String.fromCharCode(byte)),
  };
  const run = recorded ? new RecordedMachine(kernel, withConsole) : undefined;
  const samples = run && new MemoryFeed(run);
  const plain = run ? undefined : bootMachine(kernel, withConsole);
  if (plain) new KernelModel(plain, kernel).crashes.hold();
  const driven = run?.debug ?? plain!;
  run?.debug.resume();
  for (const waiting = [...COMMANDS]; ; yield) {
    const started = performance.now();
    const outcome = driven.run(SLICE);
    samples?.considerSample(performance.now() - started);
    if (outcome !== 'idle') continue;
    if (!output.endsWith('$ ')) driven.skipTo(driven.nextEventTime()!);
    else if (waiting.length === 0) return;
    else {
      output = '';
      driven.input(Buffer.from(`${waiting.shift()}\n`));
    }
  }
}

/** The two runs take turns, so that both meet the same load. */
function measureRecording() {
  const runs = [scripted(false), scripted(true)];
  const times = [0, 0];
  for (let done = false; !done;) {
    runs.forEach((run, index) => {
      const started = cpuMs();
      for (let slice = 0; slice < 400; slice++) done = run.next().done === true;
      times[index] += cpuMs() - started;
    });
  }
  const [plain, recorded] = times.map(Math.round);
  console.log(
    `Recording: ${recorded} ms against ${plain} ms, ${(100 * (recorded / plain - 1)).toFixed(1)}% more`,
  );
}

/** The window's own guest, with heatmap and auditor, kept busy and then taken back. */
async function measureGoingBack() {
  let [output, typed, busy] = ['', 0, false];
  const stopOn = { cowFault: false, panic: false, finding: false };
  const { disk, ...board } = options();
  const image = {
    kernel: kernelFile,
    disk,
    programs: await readPrograms(products),
    options: board,
  };
  const type = () => guest.input(Buffer.from(`${COMMANDS[typed++ % COMMANDS.length]}\n`));
  const guest = new Guest({ ...image, triggers: { breakpoints: [], stopOn } }, (event) => {
    if (event.kind !== 'output') return;
    output = (output + Buffer.from(event.data).toString()).slice(-2);
    const isAtPrompt = output === '$ ';
    setImmediate(() => (guest.shown(Infinity), busy && isAtPrompt && type()));
  });
  await guest.watchMemory(true);
  while (output !== '$ ') await sleep(100);
  await sleep(3000);
  const idleFrom = cpuMs();
  await sleep(5000);
  console.log(
    `Idle: ${((cpuMs() - idleFrom) / 50).toFixed(1)}% of a core, ${megabytes(process.memoryUsage().rss)} in all`,
  );

  const timed = async (name: 'debug.step' | 'debug.goTo', params: object) => {
    const started = cpuMs();
    await guest.debug({ name, params } as Parameters<Guest['debug']>[0]);
    return cpuMs() - started;
  };
  const stepBack = (by: string) => {
    const { hart } = guest.status().stop!.scope;
    return timed('debug.step', { hart, kind: 'over', by, backwards: true });
  };
  busy = true;
  type();
  await sleep(1000 * seconds);
  const times = {
    first: [] as number[],
    line: [] as number[],
    next: [] as number[],
    jump: [] as number[],
  };
  for (let stop = 0; stop < 10; stop++) {
    guest.pause();
    busy = false;
    if (stop % 2 === 0) times.first.push(await stepBack('instruction'));
    else times.line.push(await stepBack('line'));
    times.next.push(await stepBack('line'));
    await timed('debug.goTo', { at: guest.status().present });
    await sleep(0);
    busy = true;
    guest.resume();
    await sleep(370);
  }
  guest.pause();
  busy = false;
  const { present } = guest.status();
  for (let jump = 1; jump <= 10; jump++)
    times.jump.push(await timed('debug.goTo', { at: Math.floor(present * ((jump * 0.618) % 1)) }));

  const { history } = guest['run'];
  console.log(`After ${seconds} s, ${typed} commands and ${present} instructions:`);
  console.log(`  first step back, by instruction: ${summary(times.first)}`);
  console.log(`  first step back, by line: ${summary(times.line)}`);
  console.log(`  the next step back, by line: ${summary(times.next)}`);
  console.log(`  a jump to anywhere: ${summary(times.jump)}`);
  console.log(
    `  ${history.snapshots.count} snapshots in ${megabytes(history.snapshots.byteLength)}, ${history.stimuli().length} entries in the log`,
  );
  console.log(`  ${megabytes(process.resourceUsage().maxRSS * 1024)} in all, at the most`);
}

if (process.argv[2] === 'recording') measureRecording();
else await measureGoingBack();
