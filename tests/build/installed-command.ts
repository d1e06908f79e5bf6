/** What an installed `xv6lab` must do. */
import spawn from 'cross-spawn';
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { CHECKOUT, scratchFolder } from '../support/scratch.ts';
import { filesIn } from './package-contents.ts';

export class InstalledCommand {
  readonly folder = scratchFolder();
  /** Relative, so that the launcher must keep the working folder. */
  readonly tree = 'تمرین 3';
  program: string;

  constructor(program: string) {
    this.program = program;
  }

  private start(args: string[]) {
    const display = { DISPLAY: undefined, WAYLAND_DISPLAY: undefined };
    const env = { ...process.env, ...display, XV6LAB_HOME: path.join(this.folder, 'home') };
    return spawn(this.program, args, { cwd: this.folder, env });
  }

  async run(args: string[], expectedStatus = 0, input = '') {
    const child = this.start(args);
    child.stdin.end(input);
    const [stdout, stderr, [status]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, 'close'),
    ]);
    assert.equal(status, expectedStatus, `xv6lab ${args.join(' ')}: ${status}\n${stdout}${stderr}`);
    return { stdout, stderr };
  }

  async createsTheStarter() {
    await this.run(['new', this.tree]);
    for (const [name, data] of filesIn(path.join(CHECKOUT, 'xv6', 'starter'))) {
      assert.ok(readFileSync(path.join(this.folder, this.tree, name)).equals(data), name);
    }
    assert.match((await this.run(['new', 'solved', '--solution'], 2)).stderr, /has no solution/);
    assert.ok(!existsSync(path.join(this.folder, 'solved')));
  }

  async buildsAndBoots() {
    const build = JSON.parse((await this.run(['build', this.tree, '--json'])).stdout);
    assert.deepEqual([build.ok, build.toolchain], [true, 'embedded']);
    const { stdout } = await this.run(['run', this.tree], 0, 'echo one two three | wc\n');
    assert.match(stdout, /\b1 3 14\b/);
    const launcher = this.program.replace(/(\.cmd)?$/, '-qemu$1');
    assert.match(String(spawn.sync(launcher, ['--version']).stdout), /^QEMU emulator version/);
  }

  async checks() {
    // The starter counts no references, so the status must be 1.
    const { stdout } = await this.run(['check', this.tree, '--only', 'boot,kref', '--json'], 1);
    const statuses = Object.fromEntries(JSON.parse(stdout).checks.map((it) => [it.id, it.status]));
    assert.deepEqual([statuses.boot, statuses.kref], ['pass', 'fail']);
  }

  async serves() {
    const server = this.start(['serve', this.tree]);
    const [closed, complaints] = [once(server, 'close'), text(server.stderr)];
    try {
      const lines = createInterface(server.stdout)[Symbol.asyncIterator]();
      const { value: address } = await lines.next();
      if (!address) assert.fail(await complaints);
      const page = await (await fetch(address)).text();
      const linked = [...page.matchAll(/(?:src|href)="([^"]+)"/g)].map((match) => match[1]);
      assert.ok(linked.some((name) => name.endsWith('main.js')));
      for (const name of [...linked, 'monaco-worker.js']) {
        const response = await fetch(new URL(name, address));
        assert.ok(response.ok && (await response.text()) !== '', name);
      }
    } finally {
      // On Windows the command is a batch file, and the lab is its child.
      if (process.platform === 'win32') spawnSync('taskkill', ['/t', '/f', '/pid', server.pid]);
      else server.kill();
      await closed;
    }
  }

  async works() {
    await this.createsTheStarter();
    await this.buildsAndBoots();
    await this.checks();
    await this.serves();
  }
}
