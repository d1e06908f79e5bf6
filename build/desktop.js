/** Downloads Electron's runtime, and runs the lab in it. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { CHECKOUT } from './commands.js';

const PROGRESS = new URL('download-progress.js', import.meta.url).href;
const DOWNLOAD_ADVICE = `Behind a proxy, set HTTPS_PROXY. If github.com is blocked, set ELECTRON_MIRROR to a mirror's address.`;
/** Enough of Electron's last words to tell why it ended. */
const KEPT_OUTPUT = 16_384;

/** @param {string} electron The folder of the `electron` package. */
function installedRuntime(electron) {
  const pointer = path.join(electron, 'path.txt');
  if (!existsSync(pointer)) return undefined;
  const runtime = path.join(electron, 'dist', readFileSync(pointer, 'utf8'));
  return existsSync(runtime) ? runtime : undefined;
}

/** Electron's installer uses a proxy only when told to, and does not read npm's setting. */
function proxyVariables() {
  const { env } = process;
  const proxy = [
    ...[env.https_proxy, env.HTTPS_PROXY, env.http_proxy, env.HTTP_PROXY],
    ...[env.npm_config_https_proxy, env.npm_config_proxy],
  ].find(Boolean);
  return proxy ? { ELECTRON_GET_USE_PROXY: '1', https_proxy: proxy } : {};
}

/**
 * It has no time limit: on a slow link it may take an hour.
 * @param {string} electron
 */
async function fetchRuntime(electron) {
  console.error("Downloading Electron's runtime, once.");
  console.error('To use a browser instead, press Ctrl+C and run: npm start -- --browser');
  const env = { ...process.env, ...proxyVariables(), ELECTRON_GET_NO_PROGRESS: '1' };
  const installer = ['--import', PROGRESS, path.join(electron, 'install.js')];
  await once(spawn(process.execPath, installer, { stdio: 'inherit', env }), 'close');
  return installedRuntime(electron);
}

/**
 * Where the system allows no user namespaces, as on Ubuntu 24.04, Chromium needs a helper that
 * belongs to root, and npm cannot install one (Electron's issue 42510).
 * @param {string} runtime
 * @param {string} output
 */
function sandboxRemedy(runtime, output) {
  if (!/SUID sandbox helper|No usable sandbox/.test(output)) return undefined;
  const helper = path.join(path.dirname(runtime), 'chrome-sandbox');
  const quoted = `'${helper.replaceAll("'", `'\\''`)}'`;
  return [
    "This system does not let Electron's sandbox start. To allow it, run this once, then npm start:",
    `  sudo chown root:root ${quoted} && sudo chmod 4755 ${quoted}`,
  ].join('\n');
}

/**
 * Runs the desktop app until it closes. Resolves to why it could not, if so.
 * @param {string} electron The folder of the `electron` package.
 * @param {string[]} args For the app.
 */
export async function runDesktop(electron, args) {
  const runtime = installedRuntime(electron) ?? (await fetchRuntime(electron));
  if (!runtime) return `Electron's runtime could not be downloaded.\n${DOWNLOAD_ADVICE}`;
  // An editor's terminal may set this, and it would turn Electron into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const app = spawn(runtime, [CHECKOUT, ...args], { stdio: ['inherit', 'inherit', 'pipe'], env });
  let output = '';
  app.stderr.on('data', (data) => {
    process.stderr.write(data);
    output = (output + data).slice(-KEPT_OUTPUT);
  });
  try {
    const [status, signal] = await once(app, 'close');
    if (status === 0 || signal === 'SIGINT' || signal === 'SIGTERM') return undefined;
    const ending = signal ?? `exit status ${status}`;
    return sandboxRemedy(runtime, output) ?? `Electron could not run (${ending}).`;
  } catch (error) {
    return `Electron could not run (${error}).`;
  }
}
