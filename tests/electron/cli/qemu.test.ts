import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { TerminalRun } from '../../../electron/host/machine/terminal-run.ts';
import { framePacket, toHex } from '../../../emulator/debug/gdb/packets.ts';
import { parseElf } from '../../../emulator/inspect/elf.ts';
import { smallTree } from '../../emulator/debug/debugged.ts';
import { assemble } from '../../emulator/support/assembler.ts';
import { xv6lab } from '../../support/cli.ts';
import { editFile } from '../../support/edit-tree.ts';
import { buildGuest } from '../../support/guest.ts';
import { PATIENTLY } from '../../support/lab.ts';
import { findQemu } from '../../support/qemu.ts';
import { CHECKOUT, scratchFolder } from '../../support/scratch.ts';

const LAB = [process.execPath, path.join(CHECKOUT, 'dist', 'qemu.js')];
const QEMU = findQemu();
if (!QEMU) console.warn('SKIPPED: xv6lab qemu is not compared with QEMU, which is not installed.');
const EMULATORS = Object.entries({ lab: LAB, ...(QEMU && { QEMU: [QEMU] }) });
const HAS_SIGNALS = process.platform !== 'win32';
if (!HAS_SIGNALS) console.warn('SKIPPED: Windows has no signals with which to end xv6lab qemu.');

const root = smallTree();
editFile(root, 'kernel/sysproc.c', 'return kill(victim);', 'return *(int *)(uint64)victim;');
const products = await buildGuest(root);
const ARGUMENTS = [
  ...['-machine', 'virt', '-bios', 'none', '-kernel', products.kernel, '-m', '8M', '-nographic'],
  ...['-global', 'virtio-mmio.force-legacy=false'],
  ...['-drive', 'file=fs.img,if=none,format=raw,id=x0'],
  ...['-device', 'virtio-blk-device,drive=x0,bus=virtio-mmio-bus.0'],
];

function folderWithDisk() {
  const folder = scratchFolder();
  copyFileSync(products.disk, path.join(folder, 'fs.img'));
  return folder;
}

/** With `merged`, both streams go to one file and there is no terminal, as for a grade script. */
function start([program, ...first]: string[], cwd: string, more: string[] = [], merged = false) {
  const log = path.join(cwd, 'merged.log');
  const stream = merged ? openSync(log, 'w') : 'pipe';
  const child = spawn(program, [...first, ...ARGUMENTS, ...more], {
    cwd,
    stdio: ['pipe', stream, stream],
    detached: merged,
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const seen = { stdout: '', stderr: '' };
  child.stdout?.on('data', (data) => (seen.stdout += data));
  child.stderr?.on('data', (data) => (seen.stderr += data));
  const output = () => (merged ? readFileSync(log, 'utf8') : seen.stdout).replaceAll('\r', '');
  const shows = (wanted: RegExp) => expect.poll(output, PATIENTLY).toMatch(wanted);
  const type = (keys: string, wanted: RegExp) => (child.stdin!.write(keys), shows(wanted));
  return { child, seen, output, shows, type, ended: once(child, 'close') };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Sends packets as a grade script does, with no handshake and no acknowledgements. */
async function attach(port: number) {
  const socket = await vi.waitFor(async () => {
    const attempt = connect(port, '127.0.0.1');
    await once(attempt, 'connect');
    return attempt;
  }, PATIENTLY);
  onTestFinished(() => void socket.destroy());
  let received = '';
  socket.on('data', (data) => (received += data)).on('error', () => undefined);
  return async (packet: string, reply = /\+/) => {
    received = '';
    socket.write(framePacket(packet));
    await expect.poll(() => received, PATIENTLY).toMatch(reply);
  };
}

describe.each(EMULATORS)('on %s', (_name, emulator) => {
  test('a killed run has written its disk, and the monitor and Ctrl-A X work', async () => {
    const folder = folderWithDisk();
    const first = start(emulator, folder);
    await first.shows(/\$ $/);
    await first.type('echo kept > note\n', /note\n\$ $/);
    first.child.kill('SIGKILL');
    await first.ended;

    const image = readFileSync(path.join(folder, 'fs.img'));
    const second = start(emulator, folder, ['-snapshot']);
    await second.shows(/\$ $/);
    await second.type('cat note\n', /\nkept\n\$ $/);
    await second.type('rm note\n', /rm note\n\$ $/);
    await second.type('\x01cstop\ninfo status\n', /VM status: paused/);
    await second.type('info mem\n', /\n0{8}10000000 0{8}10000000 0{12}[12]000 rw-/);
    await second.type('info registers\n', /\n mhartid {2}0{16}\n[^]* x31\/t6 {3}\w{16}/);
    await second.type('\x01x', /QEMU: Terminated\n/);
    expect(await second.ended).toEqual([0, null]);
    expect(readFileSync(path.join(folder, 'fs.img')).equals(image)).toBe(true);
  });

  test.skipIf(!HAS_SIGNALS)(
    "a grade script's breakpoint stops it, and a signal ends it",
    async () => {
      const [folder, port] = [folderWithDisk(), await freePort()];
      const run = start(emulator, folder, ['-S', '-gdb', `tcp:127.0.0.1:${port}`], true);
      const send = await attach(port);
      run.child.stdin!.end();
      const { address } = parseElf(readFileSync(products.kernel)).symbol('sys_read')!;
      await send(`Z1,${address.toString(16)},1`, /OK/);
      expect(run.output().trim()).toBe('');
      await send('c', /\$T05/);
      await run.shows(/\$ $/);
      run.child.kill('SIGTERM');
      expect(await run.ended).toEqual([0, null]);
      expect(run.output()).toMatch(/\$ qemu-system-riscv64: terminating on signal 15.*\n$/);
    },
  );

  test.each([
    ['a failure code', 0x2a3333, 42],
    ['a reboot under -no-reboot', 0x7777, 0],
  ])('%s gives the exit status', async (_what, command, status) => {
    const port = await freePort();
    const more = ['-S', '-no-reboot', '-gdb', `tcp:127.0.0.1:${port}`];
    const run = start(emulator, folderWithDisk(), more);
    const send = await attach(port);
    const source = `li t0, 0x100000; li t1, ${command}; sw t1, 0(t0); end: j end`;
    const { bytes } = assemble(source, 0x80000000);
    await send(`M80000000,${bytes.length.toString(16)}:${toHex(bytes)}`, /OK/);
    await send('c', /^/);
    expect(await run.ended).toEqual([status, null]);
  });
});

test('a panic is explained, but never in the output that a grade script reads', async () => {
  const folder = folderWithDisk();
  const findings = path.join(folder, 'xv6.out.findings');
  const merged = start(LAB, folder, ['-snapshot'], true);
  const apart = start(LAB, folder);
  for (const run of [merged, apart]) {
    await run.shows(/\$ $/);
    await run.type('kill 8\n', /panic: .*\n/);
  }
  const explanation = /error: .*\n[^]*at sys_kill \(kernel\/sysproc\.c:\d+\)/;
  await expect.poll(() => apart.seen.stderr, PATIENTLY).toMatch(explanation);
  await expect.poll(() => existsSync(findings), PATIENTLY).toBe(true);
  await merged.type('\x01x', /Terminated/);
  expect(await merged.ended).toEqual([0, null]);
  expect(readFileSync(findings, 'utf8')).toMatch(explanation);
  expect(readFileSync(findings, 'utf8')).toContain('$ kill 8');
  expect(merged.output()).toBe(`${apart.output()}QEMU: Terminated\n`);

  // The other one still runs, as QEMU would, and has the image.
  const third = await xv6lab(['qemu', ...ARGUMENTS], { cwd: folder });
  expect([third.status, third.stderr]).toEqual([1, expect.stringContaining('fs.img is in use')]);
});

test("a script's answer to a prompt is echoed whole, before the guest prints on", async () => {
  const answers = ['echo echo one two three > job', 'sh < job', 'echo typed too early'];
  let output = '';
  const run = new TerminalRun(
    parseElf(readFileSync(products.kernel)),
    { ...products.board, seed: 0, disk: readFileSync(products.disk) },
    (data) => {
      output += Buffer.from(data);
      if (output.split('$ ').length > 5) run.end({ kind: 'done' });
      else if (output.endsWith('$ ') && answers.length > 0)
        run.type(Buffer.from(`${answers.shift()}\n`));
    },
  );
  run.waitAtPrompts();
  await run.runLive();
  expect(output).toContain('$ sh < job\n$ echo typed too early\none two three\n');
});

test('Makefiles find the version and -gdb, and mistakes are told in either language', async () => {
  const version = await xv6lab(['qemu', '--version']);
  expect(version.stdout).toMatch(/^QEMU emulator version 7\.2\.\d/);
  expect(String(spawnSync(LAB[0], [LAB[1], '-help']).stdout)).toMatch(/^-gdb/m);
  const missing = await xv6lab(['--language', 'fa', 'qemu', ...ARGUMENTS], {
    cwd: scratchFolder(),
  });
  expect([missing.status, missing.stderr]).toEqual([1, expect.stringMatching(/fs\.img.*[آ-ی]/)]);
});

test.each([
  [[], /raw\.bin is not an ELF file. It is a limit of the lab/],
  [['-drive', 'file=unused.img,if=none,id=z'], /unused\.img/],
])('a raw kernel and a missing drive are refused with the cause: %j', async (more, cause) => {
  const cwd = scratchFolder();
  writeFileSync(path.join(cwd, 'raw.bin'), Buffer.from([0x6f, 0, 0, 0]));
  const { status, stderr } = await xv6lab(
    ['qemu', '-bios', 'none', '-kernel', 'raw.bin', ...more],
    { cwd },
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(cause)]);
});
