/** Runs programs for the set-up scripts, which must work before any package is installed. */
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const CHECKOUT = fileURLToPath(new URL('..', import.meta.url));

/**
 * Runs a script with this Node, and returns its exit status.
 * @param {string} script Absolute, or relative to the checkout.
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} options
 */
export function runNode(script, args = [], options = {}) {
  const command = [path.resolve(CHECKOUT, script), ...args];
  const child = spawnSync(process.execPath, command, {
    cwd: CHECKOUT,
    stdio: 'inherit',
    ...options,
  });
  return child.status ?? 1;
}

/**
 * Runs the npm that started this script. Naming its file spares Windows a shell for `npm.cmd`.
 * @param {string[]} args
 * @param {NodeJS.ProcessEnv} variables Added to its environment.
 */
export function runNpm(args, variables = {}) {
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error('Start this script through npm: `npm start` or `npm test`.');
  return runNode(npm, args, { env: { ...process.env, ...variables } });
}

/** @param {number} status */
export function exitOnFailure(status) {
  if (status !== 0) process.exit(status);
}
