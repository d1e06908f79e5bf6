import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { QUICK_TESTS } from '../../build/quick-tests.js';
import { CHECKOUT } from '../support/scratch.ts';

// Vitest ignores a filter that matches nothing, so a moved test would drop out unnoticed.
test('every path in the list of quick tests exists', () => {
  expect(QUICK_TESTS.filter((name) => !existsSync(path.join(CHECKOUT, name)))).toEqual([]);
});
