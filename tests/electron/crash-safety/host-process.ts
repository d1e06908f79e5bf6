import esbuild from 'esbuild';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import { HOST_ALIASES } from '../../../build/bundles.js';
import { LabClient } from '../../../electron/protocol/client.ts';
import { CHECKOUT, scratchFolder } from '../../support/scratch.ts';

/** Runs the bundle from V8's code cache, which the first start writes. */
const LAUNCHER = `
const fs = require('node:fs');
const [file, cache] = [__dirname + '/host.js', __dirname + '/host.cache'];
const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
const source = '(function (require, module) {' + fs.readFileSync(file, 'utf8') + '\\n})';
const script = new (require('node:vm').Script)(source, { filename: file, cachedData });
if (!cachedData) process.on('exit', () => fs.writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(require, module);
`;

/** A host lives too briefly to gain from optimising its code or collecting its garbage. */
const SHORT_LIFE = ['--no-opt', '--no-sparkplug', '--single-threaded', '--min-semi-space-size=16'];

/** The host with its packages in one file, since a hundred starts must be quick. */
export async function bundleHost() {
  const folder = scratchFolder();
  const [outfile, launcher] = [path.join(folder, 'host.js'), path.join(folder, 'start.cjs')];
  copyFileSync(path.join(CHECKOUT, 'package.json'), path.join(folder, 'package.json'));
  symlinkSync(path.join(CHECKOUT, 'xv6'), path.join(folder, 'xv6'), 'junction');
  writeFileSync(launcher, LAUNCHER);
  await esbuild.build({
    entryPoints: [path.join(import.meta.dirname, 'host-main.ts')],
    outfile,
    bundle: true,
    minifyWhitespace: true,
    platform: 'node',
    alias: HOST_ALIASES,
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(outfile).href) },
  });
  return launcher;
}

export type Host = Awaited<ReturnType<typeof startHost>>;

/** `wrapper` is a command that ends by running its arguments in its own place. */
export async function startHost(launcher: string, wrapper: string[] = []) {
  const [command, ...args] = [...wrapper, process.execPath, ...SHORT_LIFE, launcher];
  const child = spawn(command, args, {
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    serialization: 'advanced',
    // Reading certificates would take longer than the rest of a start.
    env: { ...process.env, LC_ALL: 'en_US.UTF-8', NODE_EXTRA_CA_CERTS: undefined },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const ended = once(child, 'close');
  const started = await Promise.race([once(child, 'message'), ended.then(() => false)]);
  if (!started) throw new Error('The host did not start.');

  const host = {
    pid: child.pid!,
    /** The host dies at this call to the disk, counted from the next request. */
    fuse: undefined as number | undefined,
    /** How many such calls the last request with a fuse made. */
    calls: 0,
    client: new LabClient({
      send: (message) => void child.send({ message, fuse: host.fuse }),
      close: () => child.disconnect(),
      listen(onMessage, onClose) {
        void ended.then(onClose);
        child.on('message', (sent: { message: unknown; calls: number }) => {
          host.calls = sent.calls;
          onMessage(sent.message);
        });
      },
    }),
    async kill() {
      child.kill('SIGKILL');
      await ended;
    },
    async quit() {
      child.disconnect();
      await once(child, 'exit');
    },
  };
  return host;
}
