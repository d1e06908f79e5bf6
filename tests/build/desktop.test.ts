/** Electron's real installer, against a mirror and a proxy on loopback. A script stands in for the app. */
import { spawn } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  copyFileSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ZipFile } from 'yazl';
import { CHECKOUT, scratchFolder } from '../support/scratch.ts';

const INSTALLED = realpathSync(path.join(CHECKOUT, 'node_modules', 'electron'));
const { version } = JSON.parse(readFileSync(path.join(INSTALLED, 'package.json'), 'utf8'));

async function listen(server: Server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

function runtimeZip(script: string) {
  const zip = new ZipFile();
  zip.addBuffer(Buffer.from(`#!/bin/sh\n${script}\n`), 'electron', { mode: 0o100755 });
  zip.addBuffer(randomBytes(200_000), 'resources.pak');
  zip.end();
  return buffer(zip.outputStream);
}

/** Resolves to what was printed, and to why the app could not run. */
async function start(zip: Buffer, mirror: string, variables = {}) {
  const root = scratchFolder();
  const electron = path.join(root, "a student's electron");
  mkdirSync(electron);
  symlinkSync(path.dirname(INSTALLED), path.join(root, 'node_modules'));
  for (const name of ['install.js', 'package.json'])
    copyFileSync(path.join(INSTALLED, name), path.join(electron, name));
  const sha256 = createHash('sha256').update(zip).digest('hex');
  const checksums = { [`electron-v${version}-linux-${process.arch}.zip`]: sha256 };
  writeFileSync(path.join(electron, 'checksums.json'), JSON.stringify(checksums));

  // No other variable is passed on, so no real mirror or proxy can be named.
  const env = {
    ELECTRON_MIRROR: `http://${mirror}/`,
    ELECTRON_INSTALL_PLATFORM: 'linux',
    npm_config_arch: process.arch,
    electron_config_cache: path.join(root, 'cache'),
    ...variables,
  };
  const script = `import { runDesktop } from './build/desktop.js';
    process.stdout.write((await runDesktop(process.argv[1], ['tree'])) ?? 'ran');`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', script, electron], {
    cwd: CHECKOUT,
    env,
  });
  const [outcome, printed] = await Promise.all([text(child.stdout), text(child.stderr)]);
  return { outcome, printed };
}

const serve = (listener: RequestListener) => listen(createServer(listener));

if (process.platform === 'win32')
  console.warn('SKIPPED: the stand-in for Electron is a shell script.');

describe.skipIf(process.platform === 'win32')('npm start', () => {
  test.each([
    ['asks for the rest', true],
    ['skips what it has, if the server cannot send the rest', false],
  ])('shows progress, and after a broken connection %s', async (_, knowsRanges) => {
    const zip = await runtimeZip('echo "opening $2" >&2');
    const ranges = [];
    const mirror = await serve(({ headers: { range } }, response) => {
      ranges.push(range);
      const from = knowsRanges && range ? Number(/\d+/.exec(range)[0]) : 0;
      response.writeHead(from ? 206 : 200, { 'Content-Length': zip.length - from });
      if (range) response.end(zip.subarray(from));
      else response.write(zip.subarray(0, 120_000), () => response.socket.end());
    });
    const { outcome, printed } = await start(zip, mirror);
    expect(printed).toMatch(/connection broke.*\(100%\).*opening tree/s);
    expect(ranges).toEqual([undefined, expect.stringMatching(/^bytes=\d+-$/)]);
    expect(outcome).toBe('ran');
  });

  test.each(['HTTPS_PROXY', 'npm_config_https_proxy'])(
    'asks the proxy in %s, and shows its refusal',
    async (name) => {
      const mirror = await serve(() => undefined);
      const tunnels = [];
      const proxy = await listen(
        createServer().on('connect', ({ url }, client) => {
          tunnels.push(url);
          client
            .on('error', () => undefined)
            .end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
        }),
      );
      const variables = { [name]: `http://${proxy}`, ELECTRON_MIRROR: `https://${mirror}/` };
      const { outcome, printed } = await start(Buffer.alloc(0), mirror, variables);
      expect(tunnels).toEqual([mirror]);
      expect(printed).toMatch(/Cannot download https:.*407/);
      expect(outcome).toMatch(/could not be downloaded.*HTTPS_PROXY.*ELECTRON_MIRROR/s);
    },
  );

  test('gives the remedy when the sandbox helper stops the app', async () => {
    const zip = await runtimeZip(
      'echo "FATAL: The SUID sandbox helper binary was found" >&2; exit 133',
    );
    const { outcome } = await start(zip, await serve((_, response) => response.end(zip)));
    expect(outcome).toMatch(
      /sudo chown root:root '.*student'\\''s electron\/dist\/chrome-sandbox' && sudo chmod 4755/,
    );
  });
});
