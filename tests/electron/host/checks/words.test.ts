import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { say } from '../../../../electron/host/checks/words/describe.ts';
import { hintFor } from '../../../../electron/host/explain/findings.ts';
import { PROBLEMS } from '../../../../electron/host/checks/words/english-problems.ts';
import { FindingKind } from '../../../../electron/protocol/checks.ts';
import { CHECKOUT } from '../../../support/scratch.ts';

test('each problem that a guest program can report has a sentence, and no sentence is unused', () => {
  const folder = path.join(CHECKOUT, 'xv6', 'checks');
  const source = readdirSync(folder)
    .filter((name) => name.endsWith('.c'))
    .map((name) => readFileSync(path.join(folder, name), 'utf8'))
    .join('\n');
  const reports = /\bfail\("([^"]+)"|\b(?:require|verify|\w+_pattern)\([^;{]*,\s*"([^"]+)"\);/g;
  const problems = [...source.matchAll(reports)].map(([, first, last]) => first ?? last);
  expect([...new Set(problems)].sort()).toEqual(Object.keys(PROBLEMS).sort());
});

test('a problem that a damaged guest reports is never taken for a key or shown', () => {
  for (const problem of ['constructor', '\u001b[2J'])
    expect(say({ key: 'guest-failed', problem, address: 0n })).toMatch(/too damaged/);
});

test.each(FindingKind.options)(
  '%s has three hints, which begin with a question and hold no code',
  (kind) => {
    const hints = [0, 1, 2].map((level) => hintFor(kind, level));
    expect(hints[0]).toMatch(/\?$/);
    for (const hint of hints) expect(hint).toMatch(/^[^=;{}&|]+$/);
    expect(hintFor(kind, 3)).toBeNull();
  },
);
