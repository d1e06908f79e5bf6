import iconv from 'iconv-lite';
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readAssignment } from '../../../../electron/host/course/assignment.ts';
import { readCourse } from '../../../../electron/host/course/course.ts';
import { readSources } from '../../../../electron/host/workspace/sources.ts';
import { xv6lab } from '../../../support/cli.ts';
import { jsonFile, writeFiles } from '../../../support/courses.ts';
import { startLab } from '../../../support/lab.ts';
import { applyEdits, SMALL_MEMORY } from '../../../support/mutations.ts';
import { scratchFolder, scratchTree } from '../../../support/scratch.ts';

const texts = (title: string) => ({ title, description: `${title}.` });
const BUILD = { id: 'compiles', kind: 'build', points: 1, ...texts('It compiles') };
const BOOT = { id: 'starts', kind: 'boot', points: 1, ...texts('It starts') };
const ANSWER = {
  id: 'call-thirty',
  kind: 'program',
  program: 'answer',
  points: 8,
  title: { en: 'Call 30 answers', fa: 'فراخوانی ۳۰ پاسخ می‌دهد' },
  description: 'System call 30 returns 42.',
};
const PROGRAM = `#include "lab.h"
void check(int argc, char **argv) { require(call0(30) == 42, "wrong-answer"); }
`;

function assignmentWith(checks: object[], files: Record<string, string | Uint8Array> = {}) {
  const manifest = {
    version: 1,
    zipName: '{ids}_answer.zip',
    groups: [{ id: 'warm-up', title: 'Warm-up', checks }],
    failures: { 'wrong-answer': { en: 'Call 30 did not return 42.', fa: 'پاسخ ۴۲ نبود.' } },
  };
  return writeFiles(scratchFolder(), {
    'assignment.json': JSON.stringify(manifest),
    'checks/answer.c': PROGRAM,
    'handout/en/1.md': '---\nchecks: call-thirty\n---\n# Add call 30',
    ...files,
  });
}

function solve(root: string) {
  const file = path.join(root, 'kernel', 'syscall.c');
  const source = readFileSync(file, 'utf8');
  const solved = source.replace(
    /^(?:void\s+)?syscall\(void\)\s*\{/m,
    '$&\n  if (myproc()->trapframe->a7 == 30) { myproc()->trapframe->a0 = 42; return; }',
  );
  expect(solved).not.toBe(source);
  return writeFiles(root, { 'kernel/syscall.c': solved });
}

const smallTree = () => applyEdits(scratchTree(), SMALL_MEMORY);
const courseFor = (assignment: string) => jsonFile('course.json', { version: 3, assignment });

test('an assignment that is only data is checked, handed in and graded', async () => {
  const saved = iconv.encode(PROGRAM.replaceAll('\n', '\r\n'), 'utf16-le', { addBOM: true });
  const course = [
    '--course',
    courseFor(assignmentWith([BUILD, BOOT, ANSWER], { 'checks/answer.c': saved })),
  ];
  const root = smallTree();
  const unsolved = await xv6lab(['check', root, ...course]);
  expect(unsolved.stdout).toMatch(
    /\nWarm-up\n[^]*FAIL {2}call-thirty +0\/8\n +Call 30 did not return 42\.\nScore: 2 of 10/,
  );
  expect(unsolved.status).toBe(1);

  const [handIns, out] = [scratchFolder(), scratchFolder()];
  const submit = ['submit', solve(root), '--ids', '40012345', '--out', handIns, '--no-check'];
  const report = path.join(writeFiles(scratchFolder(), { 'report.md': 'Done.' }), 'report.md');
  expect((await xv6lab([...submit, '--report', report, ...course])).stdout).toContain(
    '40012345_answer.zip',
  );
  await xv6lab(['grade', handIns, '--out', out, ...course]);
  expect(JSON.parse(readFileSync(path.join(out, 'grades.json'), 'utf8'))).toMatchObject({
    points: { compiles: 1, starts: 1, 'call-thirty': 8 },
    submissions: [{ students: ['40012345'], score: 10, maxScore: 10 }],
  });
});

test('a workspace stores a copy of its assignment, without the solution', async () => {
  const assignment = assignmentWith([BUILD, BOOT, ANSWER], { 'solution/kernel/secret.c': '42' });
  const root = smallTree();
  const { client } = await startLab();
  await client.request('workspace.open', { path: root });
  await client.request('workspace.setCourse', { course: courseFor(assignment) });
  rmSync(assignment, { recursive: true });

  const stored = [...(await readSources(path.join(root, '.xv6lab'))).keys()];
  expect(stored.filter((name) => name.endsWith('.c')).map((name) => path.basename(name))).toEqual([
    'answer.c',
  ]);
  expect(await client.request('checks.list', {})).toMatchObject({
    groups: [{ id: 'warm-up', title: 'Warm-up' }],
    checks: [{ id: 'compiles' }, { id: 'starts' }, { id: 'call-thirty', group: 'warm-up' }],
  });
  const { steps } = await client.request('handout.read', { language: 'en' });
  expect(steps).toMatchObject([{ title: 'Add call 30', checks: ['call-thirty'] }]);
  const report = await client.request('checks.run', { only: ['call-thirty'] });
  expect(report?.checks).toMatchObject([{ status: 'fail', replayable: true }]);

  await client.request('settings.update', { language: 'fa' });
  const { last } = await client.request('checks.list', {});
  await client.request('settings.update', { language: 'en' });
  expect(last?.checks).toMatchObject([{ title: ANSWER.title.fa, reason: 'پاسخ ۴۲ نبود.' }]);
});

test.each([
  ['no build', [BOOT, ANSWER], /first check must be of kind "build"/],
  ['a second boot', [BUILD, BOOT, { ...BOOT, id: 'again' }], /No other check/],
  ['a repeated id', [BUILD, BOOT, { ...ANSWER, id: 'starts' }], /"starts" is used twice/],
  ['a missing program', [BUILD, BOOT, { ...ANSWER, program: 'other' }], /other\.c, which does not/],
  [
    'a path for a program',
    [BUILD, BOOT, { ...ANSWER, program: '../a' }],
    /without \.c[^]*checks\[2\]\.program/,
  ],
  [
    'an unknown kind',
    [BUILD, BOOT, { ...ANSWER, kind: 'guess' }],
    /one of these: build, boot[^]*checks\[2\]\.kind/,
  ],
  [
    'an unknown rule',
    [BUILD, BOOT, { ...ANSWER, rules: ['anything'] }],
    /one of these: .*leak[^]*rules\[0\]/,
  ],
  [
    "another rule's fact",
    [BUILD, BOOT, { ...ANSWER, rules: [{ kind: 'leak', readOnly: true }] }],
    /readOnly/,
  ],
  ['a misspelt field', [BUILD, BOOT, { ...ANSWER, rule: ['leak'] }], /"rule"/],
  [
    'a missing translation',
    [BUILD, BOOT, { ...ANSWER, title: { en: 'A' } }],
    /both "en" and "fa"[^]*title\.fa/,
  ],
  [
    'no description',
    [BUILD, BOOT, { ...ANSWER, description: undefined }],
    /text is needed[^]*description/,
  ],
  ['an underscore in an id', [BUILD, BOOT, { ...ANSWER, id: 'a_b' }], /hyphens[^]*checks\[2\]\.id/],
])('an assignment with %s is refused, with the cause', async (_, checks, cause) => {
  await expect(readAssignment(assignmentWith(checks))).rejects.toThrow(cause);
});

test("a course names one of the lab's assignments by its id, from version 3 on", async () => {
  expect(await readCourse(courseFor('cow'))).toEqual(await readCourse());
  await expect(readCourse(courseFor('pig'))).rejects.toThrow(/pig as its "assignment"/);
  const older = jsonFile('course.json', { version: 2, assignment: 'cow' });
  await expect(readCourse(older)).rejects.toThrow('needs "version": 3');
});

test('new --course makes the tree, and warns of a mistake in the handout', async () => {
  const assignment = assignmentWith([BUILD, BOOT, ANSWER], {
    'handout/fa/1.md': '---\nchecks: krf\n---\n# T',
  });
  const root = path.join(scratchFolder(), 'xv6');
  const { status, stdout, stderr } = await xv6lab(['new', root, '--course', courseFor(assignment)]);
  expect({ status, stdout }).toEqual({ status: 0, stdout: `${root}\n` });
  expect(stderr).toMatch(/fa\/1\.md.*no check "krf"/);
});
