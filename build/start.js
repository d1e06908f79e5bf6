/** `npm start`: sets up, then opens the desktop app, or failing that serves the lab to a browser. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { CHECKOUT, runNode } from './commands.js';
import { setUp } from './set-up.js';

const ELECTRON = path.join(CHECKOUT, 'node_modules', 'electron');
const DOWNLOAD_LIMIT_MS = 3 * 60 * 1000;

function installedRuntime() {
  const pointer = path.join(ELECTRON, 'path.txt');
  if (!existsSync(pointer)) return undefined;
  const runtime = path.join(ELECTRON, 'dist', readFileSync(pointer, 'utf8'));
  return existsSync(runtime) ? runtime : undefined;
}

function fetchRuntime() {
  console.error("Fetching Electron's runtime. To use a browser instead: npm start -- --browser");
  runNode(path.join(ELECTRON, 'install.js'), [], { stdio: 'ignore', timeout: DOWNLOAD_LIMIT_MS });
  return installedRuntime();
}

/** Runs the desktop app until it closes. Returns why it could not, if so. */
function runDesktop() {
  const runtime = installedRuntime() ?? fetchRuntime();
  if (!runtime) return "Electron's runtime could not be downloaded";
  // An editor's terminal may set this, and it would turn Electron into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const { status, signal, error } = spawnSync(runtime, [CHECKOUT], { stdio: 'inherit', env });
  if (status === 0 || signal === 'SIGINT' || signal === 'SIGTERM') return undefined;
  return `Electron could not run (${error?.message ?? signal ?? `exit status ${status}`})`;
}

setUp();
if (!process.argv.includes('--browser')) {
  const obstacle = runDesktop();
  if (obstacle === undefined) process.exit(0);
  console.error(`${obstacle}, so the same lab is served to your browser.`);
}
// In this process, so that a signal meant for the lab reaches it.
process.argv.splice(2, Infinity, 'serve', '--open');
await import(new URL('../dist/cli.js', import.meta.url).href);
