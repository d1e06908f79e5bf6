import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { GdbServer } from '../../../../electron/host/debug/gdb-server.ts';
import { readRecording } from '../../../../electron/host/debug/recording-file.ts';
import { HistoryMachine } from '../../../../electron/host/machine/history-machine.ts';
import { TerminalRun } from '../../../../electron/host/machine/terminal-run.ts';
import { framePacket, textToHex } from '../../../../emulator/debug/gdb/packets.ts';
import { type Call, stackOf } from '../../../../emulator/debug/stack.ts';
import { Names } from '../../../../emulator/debug/values/names.ts';
import { parseElf } from '../../../../emulator/inspect/elf.ts';
import { numberOf } from '../../../../emulator/inspect/values.ts';
import { finish } from '../../../../emulator/kernel/past.ts';
import { SMALL_RAM, smallTree } from '../../../emulator/debug/debugged.ts';
import { startCli, xv6lab } from '../../../support/cli.ts';
import { buildGuest, HAS_GCC, TOOLCHAINS } from '../../../support/guest.ts';
import { PATIENTLY } from '../../../support/lab.ts';
import { scratchFolder } from '../../../support/scratch.ts';

const HAS_GDB = spawnSync('gdb-multiarch', ['--version']).status === 0;
if (!HAS_GDB)
  console.warn('SKIPPED: the stub is not tried with GDB: gdb-multiarch is not installed.');
if (!HAS_GCC)
  console.warn("SKIPPED: GCC's debug information is not compared: there is no RISC-V GCC.");

const root = smallTree();
const products = await buildGuest(root);
const RUN = [
  'run',
  '--kernel',
  products.kernel,
  '--disk',
  products.disk,
  '--memory',
  '8',
  '--harts',
  '3',
];

/** Runs GDB with the tree's own start-up file, as `make qemu-gdb` would write it, then `commands`. */
async function gdb(kernel: string, port: string, commands: string[]) {
  const folder = scratchFolder();
  cpSync(kernel, path.join(folder, 'kernel', 'kernel'));
  const template = readFileSync(path.join(root, '.gdbinit.tmpl-riscv'), 'utf8');
  const script = [
    'set remotetimeout 60',
    `directory ${root}`,
    template.replace(':1234', `:${port}`),
    ...commands,
  ];
  writeFileSync(path.join(folder, 'script'), script.join('\n'));
  const child = spawn('gdb-multiarch', ['-nx', '-batch', '-x', 'script'], { cwd: folder });
  onTestFinished(() => void child.kill());
  const [output, errors] = await Promise.all([text(child.stdout), text(child.stderr)]);
  return { output, errors };
}

async function waitForGdb(args: string[]) {
  const child = startCli([...args, '--gdb', '0']);
  onTestFinished(() => void child.kill());
  child.stdin.end();
  const seen = { stdout: '', stderr: '' };
  child.stdout.on('data', (data) => (seen.stdout += data));
  child.stderr.on('data', (data) => (seen.stderr += data));
  const ended = once(child, 'close');
  await expect.poll(() => seen.stderr, PATIENTLY).toContain('Waiting for GDB on 127.0.0.1:');
  return { seen, ended, port: /127\.0\.0\.1:(\d+)/.exec(seen.stderr)![1] };
}

test.skipIf(!HAS_GDB)(
  'GDB breaks, prints, watches and runs backwards, and the run stays the same',
  async () => {
    const args = [...RUN, '--exec', 'walker', '--stats'];
    const { seen, ended, port } = await waitForGdb(args);
    expect(seen.stdout).toBe('');
    const { output, errors } = await gdb(products.kernel, port, [
      'set disassemble-next-line off',
      'info threads',
      'break uvmcopy',
      'continue',
      'continue',
      'backtrace',
      'print cpus[$tp].proc->lock',
      'print cpus[$tp].proc->name',
      'printf "scause %d, mode %d\\n", $scause, $priv',
      'delete',
      'watch nextpid',
      'continue',
      'echo BACKWARDS\\n',
      'reverse-continue',
      'reverse-continue',
      'delete',
      'set $before = $cycle',
      'stepi',
      'stepi',
      'reverse-stepi',
      'printf "moved %d\\n", $cycle - $before',
      'reverse-continue',
      'printf "start %#lx\\n", $pc',
      'tbreak sys_sleep',
      'continue',
      'next',
      'reverse-next',
      'reverse-finish',
      `symbol-file ${products.programs.walker.replaceAll('\\', '/')}`,
      'break factorial if n == 2',
      'reverse-continue',
      'backtrace',
      'delete',
      'continue',
    ]);
    expect(output + errors).toMatch(/3 +Thread 3 \(hart 2: no process\)/);
    expect(output).toMatch(/#0 +uvmcopy .*\n#1 .* fork .*\n#2 .* sys_fork/);
    expect(output).toMatch(/\{locked = 0, name = 0x\w+ "proc", cpu = 0x0\}\n.* = "sh/);
    expect(output).toMatch(/scause \d+, mode 1/);
    const changes = (part: string) =>
      [...part.matchAll(/Old value = (\d+)\nNew value = (\d+)/g)].map((each) =>
        each.slice(1).join('>'),
      );
    expect(output.split('BACKWARDS').map(changes)).toEqual([['4>5'], ['5>4', '4>3']]);
    expect(output).toContain('moved 1\n');
    expect(output).toMatch(/No more reverse-execution history[^]*start 0x80000000/);
    expect(output).toMatch(/#0 +factorial \(n=(n@entry=)?2\).*\n#1 .* factorial .*\n#2 .* main/);
    expect(output).toContain('exited normally');

    expect(await ended).toEqual([0, null]);
    const plain = await xv6lab(args);
    const hashOf = (stderr: string) => /"stateHash":"(\w+)"/.exec(stderr)![1];
    expect([seen.stdout, hashOf(seen.stderr)]).toEqual([plain.stdout, hashOf(plain.stderr)]);
  },
);

test.skipIf(!HAS_GDB)(
  'GDB holds harts, writes, calls and watches reads, and the recording repeats it all',
  async () => {
    const file = path.join(scratchFolder(), 'run.xv6run');
    const { seen, ended, port } = await waitForGdb([...RUN, '--exec', 'walker', '--record', file]);
    const others = 'thread apply 1 3 printf "held %d\\n", $cycle';
    const { output, errors } = await gdb(products.kernel, port, [
      'set disassemble-next-line off',
      'set scheduler-locking on',
      'thread 2',
      'tbreak main',
      'continue',
      'stepi 50',
      'printf "thread %d\\n", $_thread',
      others,
      'set scheduler-locking off',
      'break sys_fork',
      'continue',
      'delete',
      'set $saved = $t6',
      'set $t6 = 77',
      'set $f3 = 2.5',
      'set var nextpid = 40',
      'stepi 2',
      'reverse-stepi 3',
      'printf "before %d %d\\n", nextpid, $t6 == $saved',
      'stepi 3',
      'printf "after %d %d %g\\n", nextpid, $t6, $f3',
      'printf "length %d\\n", strlen(cpus[$tp].proc->name)',
      'rwatch proc[1].state',
      'continue',
      'delete',
      'rwatch nextpid',
      'continue',
      'delete',
      'awatch nextpid',
      'continue',
      'echo BACKWARDS\\n',
      'delete',
      'rwatch nextpid',
      'reverse-continue',
      'set var nextpid = 50',
    ]);
    expect(output).toMatch(/thread 2\n[^]*held 0\n[^]*held 0\n/);
    expect(output).toMatch(/before 2 1\n[^]*after 40 77 2\.5\nlength 4\n/);
    expect(output).toMatch(/Value = UNUSED\n/);
    expect(output).toMatch(/read watchpoint.*\s+Value = 41\n[^]*Old value = 41\nNew value = 42/);
    expect(output).toMatch(/BACKWARDS[^]*read watchpoint.*\s+Value = 41\n/);
    expect(errors).toContain('Cannot access memory');
    expect(await ended).toEqual([0, null]);
    expect(seen.stderr).toContain('a recorded moment cannot be changed');

    const { kernel, disk, recipe, finalHash } = await readRecording(file);
    const kinds = recipe.stimuli.map(({ kind }) => kind);
    expect(kinds).toEqual(expect.arrayContaining(['switchHart', 'load', 'writeRegister']));
    const options = { ...recipe.options, disk };
    const { history } = new HistoryMachine(parseElf(kernel), options, { recipe });
    finish(history.seek(history.present));
    expect(history.outcomeHash()).toBe(finalHash);
  },
);

/** A frame as both debuggers describe it: its location, and each integer and pointer in scope. */
interface Seen {
  place: string;
  values: Record<string, string>;
}

const OPTIMISED_OUT = '<optimized out>';

const RISCV_H = readFileSync(path.join(root, 'kernel', 'riscv.h'), 'utf8');
const ACCESSORS = [...RISCV_H.matchAll(/^static inline \w+ (\w+)/gm)].map(([, name]) => name);

/** Whether a one-instruction inline function has begun yet is a matter of taste. */
function isNotAccessor({ place }: Seen) {
  return !ACCESSORS.includes(place.split(' ')[0]);
}

function framesOfGdb(printed: string): Seen[] {
  const frames: Seen[] = [];
  for (const block of printed.split(/^#/m).slice(1)) {
    const [, level, name, file, line] =
      /^(\d+) +(?:0x\w+ in )?(\S+) \(.*?\)(?: at \S*?(kernel\/\S+):(\d+))?/.exec(block)!;
    const frame = (frames[Number(level)] ??= { place: `${name} ${file}:${line}`, values: {} });
    // The innermost of two variables with one name is printed first.
    for (const [, variable, value] of block.matchAll(/^(\w+) = (-?\w+|<optimized out>)/gm))
      frame.values[variable] ??= value;
  }
  return frames;
}

function frameOfOurs(call: Call, names: Names): Seen {
  const values = names
    .locals()
    .filter(({ value }) => value.type.kind === 'integer' || value.type.kind === 'pointer')
    .map(({ name, value }) => {
      const number = numberOf(value);
      const shown = value.type.kind === 'pointer' ? `0x${number?.toString(16)}` : String(number);
      return [name, number === null ? OPTIMISED_OUT : shown];
    });
  return {
    place: `${call.function} ${call.source.file}:${call.source.line}`,
    values: Object.fromEntries(values),
  };
}

describe.skipIf(!HAS_GDB).each(TOOLCHAINS)('built by the %s toolchain', (toolchain) => {
  test('our lines, stacks and values are those of GDB at a sample of stops', async () => {
    const { kernel, disk, board } = await buildGuest(root, toolchain);
    const options = { ...board, ramBytes: SMALL_RAM, harts: 3, seed: 1, disk: readFileSync(disk) };
    const run = new TerminalRun(parseElf(readFileSync(kernel)), options, () => undefined, {
      debugged: true,
    });
    const debug = run.debug!;
    const { target } = debug;
    const server = await GdbServer.listen(run, 0, () => undefined);
    onTestFinished(() => server.close(0));

    // GDB names a stop by its thread and that hart's count of steps.
    const ours = new Map<string, Seen[]>();
    const passOn = debug.onHalt;
    debug.onHalt = (halt) => {
      const hart = target.machine.harts[halt.hart];
      const calls = stackOf(target, hart).filter(({ program }) => program === target.kernel);
      const frames = calls.map((call) => frameOfOurs(call, new Names(target, hart, call)));
      ours.set(`${hart.id + 1} ${hart.csr(0xc00)}`, frames);
      passOn(halt);
    };
    const look = [
      'printf "\\nSTOP %d %lu\\n", $_thread, $cycle',
      'frame apply all info locals',
      'frame apply all info args',
      'echo \\nEND\\n',
    ];
    const functions =
      'mappages dirlookup bread copyout consolewrite uvmcopy uvmunshare kfree filealloc pipewrite'.split(
        ' ',
      );
    const ended = run.runScript(['echo x | wc']);
    const { output, errors } = await gdb(kernel, server.address.split(':')[1], [
      'set disassemble-next-line off',
      'set print frame-arguments none',
      'set width unlimited',
      ...functions.flatMap((name) => [
        `tbreak ${name}`,
        'continue',
        ...look,
        'stepi 7',
        ...look,
        'stepi 23',
        ...look,
        'stepi 41',
        ...look,
      ]),
      'kill',
    ]);
    run.end({ kind: 'done' });
    await ended;

    const stops = [...output.matchAll(/^STOP (.*)\n([^]*?)^END/gm)];
    expect(stops, errors).toHaveLength(4 * functions.length);
    let valuesCompared = 0;
    for (const [, key, printed] of stops) {
      const [mine, theirs] = [ours.get(key)!, framesOfGdb(printed)].map((frames) =>
        frames.filter(isNotAccessor),
      );
      expect(mine.at(-1)!.place).toMatch(/^(main|usertrap|forkret) /);
      // GDB goes on below usertrap, into the trampoline.
      mine.forEach(({ place, values }, level) => {
        const other = theirs[level];
        // Next to an inlined accessor, GDB may put a function of a C file in the header.
        const expected = other.place.replace(/kernel\/riscv\.h:\d+/, place.split(' ')[1]);
        expect.soft(place).toBe(expected);
        // GDB also recovers arguments from call sites, and trusts registers that a call has clobbered.
        for (const [name, value] of Object.entries(values)) {
          if (value === OPTIMISED_OUT) continue;
          expect.soft(value, `${name} in ${place}`).toBe(other.values[name]);
          valuesCompared++;
        }
      });
    }
    expect(valuesCompared).toBeGreaterThan(400);
  });
});

test('the stub survives nonsense, and resumes when GDB detaches', async () => {
  const { seen, ended, port } = await waitForGdb([...RUN, '--exec', 'echo free']);
  const socket = connect(Number(port), '127.0.0.1').setEncoding('latin1');
  let received = '';
  socket.on('data', (data) => (received += data));
  const exchanges = [
    ['$g#00', '-'],
    [framePacket('M80000000,2:00'), `+${framePacket('E16')}`],
    [framePacket('M807fffff,2:0101'), `+${framePacket('E0e')}`],
    [framePacket('m807fffff,1'), `+${framePacket('00')}`],
    [framePacket('P20=0100000000000000'), `+${framePacket('E16')}`],
    [framePacket('P9999=0000000000000000'), `+${framePacket('E16')}`],
    [framePacket('vCont;c:9'), `+${framePacket('E16')}`],
    [framePacket('vCont;x'), `+${framePacket('E16')}`],
    [framePacket('m10000000,1'), `+${framePacket('E0e')}`],
    [framePacket('mffffffffffffffffff,8'), `+${framePacket('E0e')}`],
    [framePacket('Qqemu.PhyMemMode:1'), `+${framePacket('OK')}`],
    [framePacket('qqemu.PhyMemMode'), `+${framePacket('1')}`],
    [
      framePacket(`qRcmd,${textToHex('info mem')}`),
      `+${framePacket(`O${textToHex('Paging is off.\n')}`)}${framePacket('OK')}`,
    ],
    [framePacket('Hg9'), `+${framePacket('E16')}`],
    [framePacket('p9999'), `+${framePacket('E16')}`],
    [framePacket('Z2,0,4'), `+${framePacket('E0e')}`],
    [framePacket('Z5,80000000,4'), `+${framePacket('')}`],
    [framePacket('Z0,80000001,2'), `+${framePacket('OK')}`],
    [framePacket('bs'), `+${framePacket('T05thread:1;replaylog:begin;')}`],
    [`${framePacket('c')}\x03`, `+${framePacket('T02thread:1;')}`],
  ];
  for (const [sent, expected] of exchanges) {
    received = '';
    socket.write(sent, 'latin1');
    await expect.poll(() => received.length, PATIENTLY).toBeGreaterThanOrEqual(expected.length);
    expect(received).toBe(expected);
  }
  socket.destroy();
  expect(await ended).toEqual([0, null]);
  expect(seen.stdout).toContain('\nfree\n');
});

test('a port that is taken is refused with the cause', async () => {
  const taken = createServer().listen(0, '127.0.0.1');
  await once(taken, 'listening');
  onTestFinished(() => void taken.close());
  const port = String((taken.address() as AddressInfo).port);
  expect(await xv6lab([...RUN, '--gdb', port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`port ${port}: another program is using it`),
  });
});
