/** `npm run test:quick`: sets up, then runs the tests that take little time. */
import { exitOnFailure, runNode } from './commands.js';
import { QUICK_TESTS } from './quick-tests.js';
import { setUp } from './set-up.js';

setUp();
exitOnFailure(runNode('node_modules/vitest/vitest.mjs', ['run', ...QUICK_TESTS]));
