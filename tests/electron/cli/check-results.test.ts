import { afterEach, expect, test } from 'vitest';
import { formatResult } from '../../../electron/cli/check-results.ts';
import { setLanguage } from '../../../electron/host/platform/language.ts';

const backtrace = [{ function: 'kfree', file: 'kernel/kalloc.c', line: 7 }, { address: '0x80' }];
const result = {
  ...{ id: 'kref', status: 'fail', earned: 0, points: 15, reason: 'R', advice: [] },
  findings: [{ summary: 'R', why: 'W', backtrace }],
};

afterEach(() => setLanguage('en'));

test("a check's verdict and calls are printed in the language asked for", () => {
  expect(formatResult(result)).toMatch(
    /^ {2}FAIL {2}kref {12}0\/15\n[^]* {10}kfree at kernel\/kalloc\.c:7\n {10}0x80$/,
  );
  setLanguage('fa');
  expect(formatResult(result)).toMatch(/^ {2}ناموفق .*kref.*۰ از ۱۵\n[^]*kfree.* در .*kalloc\.c:7/);
});
