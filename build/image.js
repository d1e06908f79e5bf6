/**
 * Makes the archive from which the lab loads its container image: a gzipped root file system,
 * which both Podman and Docker can import.
 *
 *   npm run image -- [--out FILE] [--with mmdebstrap|podman|docker] [--base IMAGE] [--mirror URL]
 *
 * mmdebstrap needs only a Debian mirror. The engines build the Containerfile, and so need its base
 * image too.
 */
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, readFile, rename, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { parseArgs } from 'node:util';
import { createGzip } from 'node:zlib';
import which from 'which';
import { CHECKOUT } from './commands.js';

const CONTAINERFILE = path.join(CHECKOUT, 'build', 'Containerfile');
const MAKERS = ['mmdebstrap', 'podman', 'docker'];

/**
 * @param {string} program
 * @param {string[]} args
 * @param {string} [archive] Where its standard output goes, compressed.
 */
async function run(program, args, archive) {
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = new Promise((resolve, reject) => child.on('error', reject).on('close', resolve));
  const saved = archive
    ? pipeline(child.stdout, createGzip(), createWriteStream(archive))
    : pipeline(child.stdout, process.stderr, { end: false });
  const [status] = await Promise.all([ended, saved]);
  if (status !== 0) throw new Error(`${program} ${args[0]} failed.`);
}

/** @param {string} name An `ARG` of the Containerfile. */
async function listed(name) {
  const text = await readFile(CONTAINERFILE, 'utf8');
  const value = new RegExp(`^ARG ${name}="([^"]*)"`, 'm').exec(text)?.[1];
  if (!value) throw new Error(`The Containerfile has no list called ${name}.`);
  return value.split(/[\s\\]+/).filter(Boolean);
}

/**
 * @param {string} archive
 * @param {string | undefined} mirror
 */
async function bootstrap(archive, mirror) {
  // mmdebstrap copies these two from the computer that it runs on.
  const local = ['/etc/hostname', '/etc/resolv.conf'];
  const unused = [...(await listed('UNUSED')), ...local].map((pattern) => `"$1"${pattern}`);
  const args = [
    '--variant=essential',
    '--format=tar',
    `--include=${(await listed('PACKAGES')).join(',')}`,
    // What mmdebstrap would tidy up at the end is gone by then.
    '--skip=cleanup/apt',
    '--customize-hook=cd "$1" && tar -czf copyrights.tar.gz usr/share/doc/*/copyright',
    `--customize-hook=rm -rf ${unused.join(' ')}`,
  ];
  await run('mmdebstrap', [...args, 'bookworm', '-', ...(mirror ? [mirror] : [])], archive);
}

/**
 * @param {string} archive
 * @param {string} engine
 * @param {string | undefined} base
 */
async function buildAndExport(archive, engine, base) {
  const name = `xv6lab-image-${randomUUID()}`;
  const options = ['--tag', name, '--file', CONTAINERFILE];
  if (base) options.push('--build-arg', `BASE=${base}`);
  await run(engine, ['build', '--force-rm', ...options, path.dirname(CONTAINERFILE)]);
  try {
    await run(engine, ['create', '--name', name, name, 'true']);
    await run(engine, ['export', name], archive).finally(() => run(engine, ['rm', name]));
  } finally {
    await run(engine, ['rmi', name]);
  }
}

async function main() {
  const text = /** @type {const} */ ({ type: 'string' });
  const { values } = parseArgs({ options: { out: text, with: text, base: text, mirror: text } });
  if (values.with && !MAKERS.includes(values.with)) {
    throw new Error(`--with takes one of ${MAKERS.join(', ')}.`);
  }
  const choices = values.with ? [values.with] : MAKERS;
  const maker = choices.find((name) => which.sync(name, { nothrow: true }));
  if (!maker) throw new Error(`Making the image needs ${choices.join(' or ')} on the PATH.`);

  const out = path.resolve(values.out ?? path.join(CHECKOUT, 'dist', 'toolchain-image.tar.gz'));
  const partial = `${out}.${process.pid}.part`;
  await mkdir(path.dirname(out), { recursive: true });
  try {
    if (maker === 'mmdebstrap') await bootstrap(partial, values.mirror);
    else await buildAndExport(partial, maker, values.base);
    await rename(partial, out);
  } finally {
    await rm(partial, { force: true });
  }
  console.log(`${out} (${Math.round((await stat(out)).size / 2 ** 20)} MiB)`);
}

try {
  await main();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
