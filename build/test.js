/** `npm test`: sets up, then runs the unit and integration tests and the browser tests. */
import { exitOnFailure, runNode } from './commands.js';
import { runNodeOffline } from './offline.js';
import { setUp } from './set-up.js';

const PLAYWRIGHT = 'node_modules/@playwright/test/cli.js';

setUp();

// This needs the packages that were just installed.
const { chromiumPath } = await import('./chromium.js');
if (!chromiumPath() && runNode(PLAYWRIGHT, ['install', 'chromium']) !== 0) {
  console.error('The tests need a browser. Install Chromium or Chrome, or set XV6LAB_CHROMIUM.');
  process.exit(1);
}

const statuses = [
  runNode('node_modules/vitest/vitest.mjs', ['run']),
  runNodeOffline(PLAYWRIGHT, ['test']),
];
statuses.forEach(exitOnFailure);
