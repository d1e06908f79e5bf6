/** `npm test`: sets up, then runs the unit and integration tests and the browser tests. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { CHECKOUT, exitOnFailure, runNode } from './commands.js';
import { runNodeOffline } from './offline.js';
import { setUp } from './set-up.js';

const PLAYWRIGHT = 'node_modules/@playwright/test/cli.js';
const VITEST = 'node_modules/vitest/vitest.mjs';

setUp();

// This needs the packages that were just installed.
const { chromiumPath } = await import('./chromium.js');
if (!chromiumPath() && runNode(PLAYWRIGHT, ['install', 'chromium']) !== 0) {
  console.error('The tests need a browser. Install Chromium or Chrome, or set XV6LAB_CHROMIUM.');
  process.exit(1);
}

// Side by side, each suite uses the time that the other spends waiting.
const vitest = spawn(process.execPath, [VITEST, 'run'], { cwd: CHECKOUT, stdio: 'inherit' });
const ended = once(vitest, 'exit');
const browserStatus = runNodeOffline(PLAYWRIGHT, ['test', '--workers=1']);
const [status] = await ended;
[status ?? 1, browserStatus].forEach(exitOnFailure);
