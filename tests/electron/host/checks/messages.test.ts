import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { explain } from '../../../../electron/host/checks/reasons.ts';
import { hintFor } from '../../../../electron/host/explain/findings.ts';
import { CHECK_LIBRARY } from '../../../../electron/host/course/assignment.ts';
import { readCourse } from '../../../../electron/host/course/course.ts';
import { FindingKind } from '../../../../electron/protocol/checks.ts';

const { assignment } = await readCourse();

test('each problem that a guest program can report has a sentence, and no sentence is unused', () => {
  const source = [path.join(assignment.folder, 'checks'), CHECK_LIBRARY]
    .flatMap((folder) => readdirSync(folder).map((name) => path.join(folder, name)))
    .filter((name) => name.endsWith('.c'))
    .map((name) => readFileSync(name, 'utf8'))
    .join('\n');
  const reports = /\bfail\("([^"]+)"|\b(?:require|verify|\w+_pattern)\([^;{]*,\s*"([^"]+)"\);/g;
  const problems = [...source.matchAll(reports)].map(([, first, last]) => first ?? last);
  expect([...new Set(problems)].sort()).toEqual(Object.keys(assignment.failures).sort());
});

test('a problem that a damaged guest reports is never taken for a key or shown', () => {
  for (const problem of ['constructor', '\u001b[2J'])
    expect(
      explain({ key: 'guest-failed', problem, address: 0n }, assignment.checks[0], assignment),
    ).toMatch(/too damaged/);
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
