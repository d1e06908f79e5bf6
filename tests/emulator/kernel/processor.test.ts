import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { readCode } from '../../../electron/host/machine/build-files.ts';
import { bootMachine } from '../../../electron/host/machine/boot.ts';
import type { BuildProducts } from '../../../electron/host/toolchain/core/types.ts';
import { Follower } from '../../../emulator/debug/follower.ts';
import type { LoggedStimulus } from '../../../emulator/debug/recipe.ts';
import { CallTracer, formatCall } from '../../../emulator/debug/trace/call-tracer.ts';
import { RunTrace } from '../../../emulator/debug/trace/run-trace.ts';
import { KernelModel } from '../../../emulator/kernel/model.ts';
import { type BusyLock, busyLocks } from '../../../emulator/kernel/processor/lock-holders.ts';
import { xv6lab } from '../../support/cli.ts';
import { addProgram, editFile } from '../../support/edit-tree.ts';
import { buildGuest, Guest } from '../../support/guest.ts';
import { applyEdits, SMALL_MEMORY } from '../../support/mutations.ts';
import { scratchFolder, scratchTree } from '../../support/scratch.ts';

/** A tree with calls of a student's own, one of which sleeps while it holds a sleep lock. */
const root = applyEdits(scratchTree(), SMALL_MEMORY);
editFile(
  root,
  'kernel/syscall.h',
  /$/,
  '#define SYS_giveUp 40\n#define SYS_hold 23\n#define SYS_lost 24\n',
);
editFile(root, 'user/usys.pl', /$/, 'entry("giveUp");\nentry("hold");\nentry("lost");\n');
editFile(
  root,
  'user/user.h',
  /$/,
  'int giveUp(const char *why, int *count);\nint hold(int ticks);\nint lost(uint64 big);\n',
);
editFile(
  root,
  'kernel/syscall.c',
  'static uint64 (*syscalls[])(void) = {',
  `#include "sleeplock.h"
struct sleeplock gates[2];
uint64 sys_give_up(void) {
  char why[32]; uint64 count; int five = 5;
  if (argstr(0, why, sizeof why) < 0) return -1;
  argaddr(1, &count); yield();
  return copyout(myproc()->pagetable, count, (char *)&five, sizeof five);
}
uint64 sys_hold(void) { acquiresleep(&gates[1]); sys_sleep(); releasesleep(&gates[1]); return 0; }
$& [SYS_giveUp] = sys_give_up, [SYS_hold] = sys_hold,`,
);
addProgram(
  root,
  'calls',
  `int count, fds[2]; char text[8];
giveUp("\\033[2J\\"سلام", &count); giveUp((char *)0x7000000, 0); lost(1L << 40);
pipe(fds); write(fds[1], "a\\n\\0\\377", 4); read(fds[0], text, 8); open("no", 0x601 - 0x200);
if (fork() == 0) { char *argv[] = {"echo", 0}; exec("echo", argv); } wait(&count);`,
);
addProgram(
  root,
  'states',
  `int count; giveUp("", &count);
for (int end = uptime() + 2; uptime() < end;) for (volatile int i = 0; i < 100000; i++);
sleep(1);`,
);
addProgram(root, 'holders', 'int child = fork(); hold(2); if (child) wait(0);');

let products: BuildProducts;
let sources: Map<string, string>;
beforeAll(async () => {
  [products, sources] = [await buildGuest(root), await readCode(root)];
});
/** Ticks come after far fewer instructions. */
const QUICK = { harts: 1, instructionsPerTick: 4 };

function modelled(options = QUICK) {
  const guest = new Guest(products, options);
  return { guest, model: new KernelModel(guest.machine, guest.kernel) };
}

test('a process goes through its states, and each context switch has its reason', () => {
  const { guest, model } = modelled();
  const [states, reasons] = [[] as string[], new Set<string | null>()];
  model.scheduling.changed.listen(
    ({ pid, state, sleepsOn }) => pid === 3 && states.push(state + sleepsOn),
  );
  model.scheduling.switched.listen(
    ({ from, reason }) => from?.name === 'states' && reasons.add(reason),
  );
  guest.boot().exec('states');
  expect(states.join(' ')).toMatch(
    /^created ready running( (asleep\S+ )?ready running)+ asleepticks ready running( (asleep\S+ )?ready running)* exited reaped$/,
  );
  expect(reasons).toEqual(new Set(['yielded', 'preempted', 'slept', 'exited']));
  expect(model.scheduling.processes).toMatchObject([
    { pid: 1, name: 'init', parentPid: null, sleepsOn: 'proc[0]', isWhole: true },
    { pid: 2, name: 'sh', parentPid: 1, sleepsOn: 'cons.r', isWhole: true },
  ]);
  expect([model.scheduling.limits, model.calls.limits, model.lockUse.limits]).toEqual([[], [], []]);
});

test('system calls are decoded as plain text, by the sources or else by what the kernel reads', () => {
  const { guest, model } = modelled();
  guest.boot();
  const [declared, bare] = [sources, undefined].map((known) => {
    const lines: string[] = [];
    new CallTracer(model, known).ended.add(
      (call) => call.process.name === 'calls' && lines.push(formatCall(call)),
    );
    return lines;
  });
  guest.exec('calls');
  expect(declared.toSorted()).toEqual(
    [
      String.raw`giveUp("\x1b[2J\"سلام", [5]) = 0`,
      'giveUp(0x7000000, NULL) = -1',
      'lost(0x10000000000) = -1',
      'pipe([3, 4]) = 0',
      String.raw`write(4, "a\n\0\xff", 4) = 4`,
      String.raw`read(3, "a\n\0\xff", 8) = 4`,
      'open("no", O_WRONLY|O_TRUNC) = -1',
      'fork() = 4',
      'exec("echo", ["echo"]) = 1',
      'wait([0]) = 4',
      'exit(0) = ?',
    ].toSorted(),
  );
  expect(bare[0]).toMatch(/^give_up\("\\x1b\[2J\\"سلام", 0x\w+\) = 0$/);
  expect(bare[2]).toBe('syscall_24() = -1');
});

test('a sleep lock has its holder, its waiter and its count of contention', () => {
  const { guest, model } = modelled();
  guest.boot();
  model.lockUse.hold();
  let seen: BusyLock | undefined;
  guest.slice = 200_000;
  guest.onSlice = () =>
    (seen ??= busyLocks(model).find(
      ({ name, waiters }) => name === 'gates[1]' && waiters.length > 0,
    ));
  guest.exec('holders');
  expect(
    [seen?.holder, ...(seen?.waiters ?? [])].map((party) => party?.process?.pid).sort(),
  ).toEqual([3, 4]);
  const counts = (name: string) => model.lockUse.counts.find((lock) => lock.name === name);
  expect(counts('gates[1]')).toMatchObject({ kind: 'sleep', acquired: 2, contended: 1 });
  // Once for each call of the two functions, and once more after the sleep.
  expect(counts('gates[1].lk')).toMatchObject({ kind: 'spin', acquired: 5, contended: 0 });
});

describe('a second machine that repeats a run on three harts', () => {
  const options = { harts: 3, instructionsPerTick: 4, seed: 1, quantum: 300 };
  let first: Guest;
  let follower: Follower;
  let model: KernelModel;
  let trace: RunTrace;
  let spinning: BusyLock | undefined;

  beforeAll(() => {
    first = new Guest(products, options);
    const { machine } = first;
    const stimuli: LoggedStimulus[] = [];
    const [input, skipTo] = [machine.input.bind(machine), machine.skipTo.bind(machine)];
    machine.input = (bytes) =>
      void (stimuli.push({ kind: 'input', bytes, at: machine.instructions }), input(bytes));
    machine.skipTo = (time) =>
      void (stimuli.push({ kind: 'skipTo', time, at: machine.instructions }), skipTo(time));
    first.boot().exec('holders | wc');

    const disk = new Uint8Array(readFileSync(products.disk));
    follower = new Follower(bootMachine(first.kernel, { ...products.board, ...options, disk }));
    model = new KernelModel(follower.machine, first.kernel);
    trace = new RunTrace(model, sources);
    model.lockUse.hold();
    follower.learn({ first: 0, stimuli: stimuli.slice(0, 2), present: stimuli[1].at });
    follower.advance(1000);
    follower.learn({ first: 1, stimuli: stimuli.slice(1), present: machine.instructions });
    while (follower.isBehind) {
      follower.advance(spinning ? 1e6 : 20_000);
      if (
        model.locks.areKnown &&
        !spinning &&
        model.lockUse.counts.some(({ contended }) => contended)
      )
        spinning = busyLocks(model).find(
          ({ kind, holder, waiters }) => kind === 'spin' && holder && waiters.length > 0,
        );
    }
  });

  test('ends in the same state, whatever watches it', () => {
    expect(follower.machine.stateHash()).toBe(first.machine.stateHash());
  });

  test('sees harts wait for a spinlock that another holds', () => {
    expect(spinning!.waiters.map(({ hart }) => hart)).not.toContain(spinning!.holder!.hart);
    const counts = model.lockUse.counts.find(({ name }) => name === spinning!.name)!;
    expect(counts.contended).toBeGreaterThan(0);
    expect(counts.contended).toBeLessThan(counts.acquired);
  });

  test('gives a trace in which every thread is named, and no two of its slices overlap', () => {
    const { traceEvents } = JSON.parse([...trace.text()].join(''));
    const ends = new Map<number, number>();
    for (const { ph, name, tid, ts, dur } of traceEvents) {
      if (name === 'thread_name') ends.set(tid, 0);
      if (ph !== 'X') continue;
      expect(ts).toBeGreaterThanOrEqual(ends.get(tid)! - 1e-6);
      ends.set(tid, ts + dur);
    }
    expect(traceEvents.map(({ name }: { name: string }) => name)).toEqual(
      expect.arrayContaining(['wc (5)', 'running', 'ready', 'asleep on pipe.nread', 'hold']),
    );
  });
});

test('run prints the system calls that were asked for, and writes a trace', async () => {
  const file = `${scratchFolder()}/trace.json`;
  const filters = ['--strace-process', 'calls', '--strace-call', 'pipe,giveup'];
  const { status, stderr } = await xv6lab([
    'run',
    root,
    '--exec',
    'calls',
    ...filters,
    '--trace',
    file,
  ]);
  expect(stderr.match(/^\[\d.*/gm)).toEqual([
    String.raw`[3 calls] giveUp("\x1b[2J\"سلام", [5]) = 0`,
    '[3 calls] giveUp(0x7000000, NULL) = -1',
    '[3 calls] pipe([3, 4]) = 0',
  ]);
  expect(JSON.parse(readFileSync(file, 'utf8')).traceEvents).toContainEqual(
    expect.objectContaining({ ph: 'X', name: 'giveUp', pid: 3 }),
  );
  expect(status).toBe(0);
});
