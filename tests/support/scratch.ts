import { cpSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

/** The checks of the copy-on-write assignment. Scripts and stored results depend on these ids. */
export const COW_CHECKS = [
  ...[
    'build',
    'boot',
    'kref',
    'cow-flag',
    'no-copy',
    'big-fork',
    'isolation',
    'own-test',
    'copyout',
  ],
  ...['read-only-text', 'bad-address', 'out-of-memory', 'no-leak', 'races', 'regression'],
];

/** A new empty folder, removed when the test run ends. */
export function scratchFolder() {
  return mkdtempSync(path.join(process.env.XV6LAB_TEST_ROOT ?? tmpdir(), 'x-'));
}

/** A copy of the starter or the solved kernel that a test may alter. */
export function scratchTree(kind: 'starter' | 'solution' = 'starter', name = 'xv6') {
  const root = path.join(scratchFolder(), name);
  cpSync(path.join(CHECKOUT, 'xv6', 'starter'), root, { recursive: true });
  if (kind === 'solution')
    cpSync(path.join(CHECKOUT, 'xv6', 'assignments', 'cow', 'solution'), root, { recursive: true });
  return root;
}
