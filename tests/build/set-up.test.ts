import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { CHECKOUT } from '../support/scratch.ts';

test('a Node that is too old is named before anything is installed', () => {
  const script = `import { setUp } from './build/set-up.js';
    Object.defineProperty(process.versions, 'node', { value: '20.9.0' });
    setUp();`;
  const { status, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: CHECKOUT,
    env: { ...process.env, npm_execpath: undefined },
  });
  expect(String(stderr)).toMatch(/needs Node\.js [\d.]+ or later, and this is 20\.9\.0/);
  expect(status).toBe(2);
});
