/** One run on our emulator, in a process of its own so that nothing is warm. Speaks JSON. */
import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { parseElf } from '../../emulator/inspect/elf.ts';
import { Machine, prepareMemory, TICKS_PER_SECOND } from '../../emulator/machine.ts';

export interface TrialRequest {
  kernel: string;
  disk: string;
  harts: number;
  ramBytes: number;
  virtio: 'legacy' | 'modern';
  commands: string[];
  idleSeconds: number;
}

export interface TrialResult {
  output: string;
  /** Having the host back all of RAM with pages. It can be done before there is a kernel. */
  memorySeconds: number;
  bootSeconds: number;
  commandSeconds: number[];
  /** The share of one core used at the prompt, with guest time held to the wall clock. */
  idleLoad: number;
  peakBytes: number;
  regionsKept: number;
}

const PROMPT = '$ ';
const SLICE = 20_000_000;
const GUEST_SECONDS_PER_COMMAND = 600;

const request = JSON.parse(process.argv[2]) as TrialRequest;
const kernel = readFileSync(request.kernel);
const disk = readFileSync(request.disk);
let output = '';
let line = '';

let lapStart = performance.now();
function lap(): number {
  const start = lapStart;
  lapStart = performance.now();
  return (lapStart - start) / 1000;
}

const memory = prepareMemory(request.ramBytes);
const memorySeconds = lap();
const machine: Machine = new Machine({
  ...request,
  seed: 1,
  memory,
  disk,
  onConsole(byte) {
    line += String.fromCharCode(byte);
    if (line.endsWith(PROMPT)) machine.requestStop();
    if (byte !== 10 && !line.endsWith(PROMPT)) return;
    if (line.startsWith('panic')) throw new Error(`The kernel panicked:\n${output}${line}`);
    output += line;
    line = '';
  },
});

function runToPrompt(): number {
  const deadline = machine.time + GUEST_SECONDS_PER_COMMAND * TICKS_PER_SECOND;
  for (let result = machine.run(SLICE); result !== 'stopped'; result = machine.run(SLICE)) {
    const stuck = result === 'idle' && machine.nextEventTime() === undefined;
    if (stuck || result === 'poweroff' || machine.time > deadline)
      throw new Error(`No prompt came:\n${output}${line}`);
    if (result === 'idle') machine.skipTo(Infinity);
  }
  return lap();
}

async function idle(seconds: number): Promise<number> {
  const [start, startTime, cpu] = [performance.now(), machine.time, process.cpuUsage()];
  const elapsed = () => (performance.now() - start) / 1000;
  while (elapsed() < seconds) {
    if (machine.run(SLICE) !== 'idle') continue;
    const next = machine.nextEventTime() ?? startTime + seconds * TICKS_PER_SECOND;
    await setTimeout(Math.max(0, (next - startTime) / TICKS_PER_SECOND - elapsed()) * 1000);
    machine.skipTo(next);
  }
  const { user, system } = process.cpuUsage(cpu);
  return (user + system) / 1e6 / elapsed();
}

const elf = parseElf(kernel);
for (const { physicalAddress, data } of elf.segments)
  if (data.length > 0) machine.load(physicalAddress, data);
machine.start(elf.entry);
const bootSeconds = runToPrompt();
const commandSeconds = request.commands.map((command) => {
  machine.input(Buffer.from(`${command}\n`));
  return runToPrompt();
});
// The first half second lets V8 finish optimising in the background.
await idle(request.idleSeconds && 0.5);
const result: TrialResult = {
  output,
  memorySeconds,
  bootSeconds,
  commandSeconds,
  idleLoad: await idle(request.idleSeconds),
  peakBytes: process.resourceUsage().maxRSS * 1024,
  regionsKept: machine.statistics?.regionsKept ?? 0,
};
console.log(JSON.stringify(result));
