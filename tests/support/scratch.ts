import { cpSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

/** A new empty folder, removed when the test run ends. */
export function scratchFolder() {
  return mkdtempSync(path.join(process.env.XV6LAB_TEST_ROOT ?? tmpdir(), 'x-'));
}

/** A copy of the starter or the solved kernel that a test may alter. */
export function scratchTree(kind: 'starter' | 'solution' = 'starter', name = 'xv6') {
  const root = path.join(scratchFolder(), name);
  cpSync(path.join(CHECKOUT, 'xv6', 'starter'), root, { recursive: true });
  if (kind === 'solution')
    cpSync(path.join(CHECKOUT, 'xv6', 'solution'), root, { recursive: true });
  return root;
}
