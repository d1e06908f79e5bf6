import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { CHECKOUT } from './scratch.ts';

export function startCli(args: string[], cwd?: string, more: Record<string, string> = {}) {
  // The lab needs no certificates, and reading them slows each start.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...more };
  return spawn(process.execPath, [path.join(CHECKOUT, 'dist', 'cli.js'), ...args], { cwd, env });
}

/** Runs the bundled `xv6lab` to its end. */
export async function xv6lab(
  args: string[],
  options: { input?: string; cwd?: string; env?: Record<string, string> } = {},
) {
  const child = startCli(args, options.cwd, options.env);
  child.stdin.end(options.input);
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { status: status as number | null, stdout, stderr };
}
