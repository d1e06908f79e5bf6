/** Runs tests where no network exists but loopback, to show that the lab needs none. */
import { spawnSync } from 'node:child_process';
import { CHECKOUT, runNode } from './commands.js';

const LOOPBACK_ONLY = [
  ...['--map-root-user', '--net', 'sh', '-c'],
  'PATH="$PATH:/usr/sbin:/sbin" ip link set lo up && exec "$@"',
  'sh',
];

/**
 * Like `runNode`, in a network namespace of its own where Linux allows one.
 * @param {string} script Relative to the checkout.
 * @param {string[]} args
 */
export function runNodeOffline(script, args) {
  if (
    process.platform === 'linux' &&
    spawnSync('unshare', [...LOOPBACK_ONLY, 'true']).status === 0
  ) {
    console.log('These tests run with no network but loopback.');
    const command = [...LOOPBACK_ONLY, process.execPath, script, ...args];
    return spawnSync('unshare', command, { cwd: CHECKOUT, stdio: 'inherit' }).status ?? 1;
  }
  console.warn(
    'SKIPPED: the network is not cut off for these tests. That needs `unshare` and `ip`.',
  );
  return process.env.XV6LAB_REQUIRE_OFFLINE ? 1 : runNode(script, args);
}
