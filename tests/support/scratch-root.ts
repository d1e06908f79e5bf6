import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

/** Global set-up: one folder holds all that a test run writes, and goes when the run ends. */
export default function setup() {
  const root = realpathSync(mkdtempSync(path.join(tmpdir(), 'xv6lab-test-')));
  process.env.XV6LAB_TEST_ROOT = root;
  // Tests build many copies of the same kernel, and need compile each file only once.
  process.env.XV6LAB_BUILD_STORE = path.join(root, 'store');
  return () => rmSync(root, { recursive: true, force: true, maxRetries: 3 });
}
