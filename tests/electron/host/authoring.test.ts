import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { exportAssignment } from '../../../electron/host/authoring/export.ts';
import { proveAssignment } from '../../../electron/host/authoring/prove.ts';
import { writeSkeleton } from '../../../electron/host/authoring/skeleton.ts';
import { listChecks } from '../../../electron/host/checks/check-tree.ts';
import { readCourse } from '../../../electron/host/course/course.ts';
import { startCourse } from '../../../electron/host/course/follow-course.ts';
import { readSources } from '../../../electron/host/workspace/sources.ts';
import { xv6lab } from '../../support/cli.ts';
import { jsonFile, writeFiles } from '../../support/courses.ts';
import { editFile } from '../../support/edit-tree.ts';
import { QUICK_PROOF } from '../../support/proof.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { assignmentOf } from './checks/own-assignment.ts';

async function skeleton() {
  const folder = scratchFolder();
  await writeSkeleton(folder);
  return folder;
}

const listing = (...mistakes: object[]) => ({
  'mistakes.json': JSON.stringify({ version: 1, mistakes }),
});
const editing = (find: string, replace = '', file = 'kernel/sysproc.c') => [
  { file, find, replace },
];

test('the skeleton is proved as it is', async () => {
  const { steps, uncovered } = await proveAssignment(await skeleton(), QUICK_PROOF);
  expect(steps.filter(({ holds }) => !holds)).toEqual([]);
  expect(steps.map(({ id }) => id)).toEqual([
    'handout',
    'solution',
    'starter',
    'own-pid',
    'not-on-disk',
  ]);
  expect(steps[2].messages).toEqual(['It scores 2 of 10.']);
  expect(uncovered).toEqual([]);
});

test('a proof fails for a mistake that is missed, misplaced or caught too early', async () => {
  const wrong = editing('myproc()->parent->pid', '7');
  const folder = writeFiles(
    await skeleton(),
    listing(
      { id: 'missed', check: 'call', edits: editing('->pid : 0', '->pid : 1') },
      { id: 'misplaced', check: 'call', function: 'fork', edits: wrong },
      { id: 'early', check: 'program', edits: wrong },
    ),
  );
  const proof = await proveAssignment(folder, {
    ...QUICK_PROOF,
    only: ['missed', 'misplaced', 'early'],
  });
  expect(proof.holds).toBe(false);
  expect(proof.steps.map(({ holds, messages }) => !holds && messages[0])).toEqual([
    'call passes in spite of this mistake.',
    expect.stringContaining('should point at fork, but points at sys_getppid'),
    expect.stringContaining('already fails call'),
  ]);
});

test('a proof fails for a solution that loses points, and a starter that loses none', async () => {
  const folder = await skeleton();
  const solved = [...(await readSources(path.join(folder, 'solution')))];
  writeFiles(path.join(folder, 'starter'), Object.fromEntries(solved));
  editFile(folder, 'solution/user/ppid.c', 'getppid()', 'getpid()');
  const { steps } = await proveAssignment(folder, {
    ...QUICK_PROOF,
    only: ['solution', 'starter'],
  });
  expect(steps).toMatchObject([
    {
      holds: false,
      messages: [expect.stringMatching(/^program did not pass: "ppid" did not print/)],
    },
    { holds: false, messages: [expect.stringContaining('gets full marks')] },
  ]);
});

test('the command line names each dead link, lone step and misspelt name', async () => {
  const folder = path.join(scratchFolder(), 'تمرین');
  expect((await xv6lab(['assignment', 'new', folder])).stdout).toBe(`${folder}\n`);
  const dead = ['kernel/vm.c#nothing', 'kernel/sycall.c#syscall', '02-next.md', 'lab:dance'];
  const links = [...dead, 'user/ppid.c#main', 'https://example.org', '01-getppid.md'];
  editFile(folder, 'handout/fa/01-getppid.md', /$/, links.map((each) => `[a](${each})`).join(' '));
  writeFiles(folder, { 'handout/en/03-more.md': '# More' });
  const events = '"events": [{"count": "free", "max": 1, "to": "aftr", "lookIn": "sycall"}],';
  editFile(folder, 'assignment.json', '"program": "parent",', `$& ${events}`);
  editFile(folder, 'checks/parent.c', 'wrong-pid', 'wrong-pdi');
  const { status, stdout } = await xv6lab(['assignment', 'prove', folder, '--only', 'handout']);
  expect(
    [...stdout.matchAll(/fa\/01-getppid\.md: the link (\S+)/g)].map(([, link]) => link),
  ).toEqual(dead);
  expect(stdout).toContain('checks/parent.c can fail with "wrong-pdi"');
  expect(stdout).toMatch(/en\/03-more\.md has no step[^]*mark "aftr"[^]*points at sycall/);
  expect(status).toBe(1);
});

test.each([
  [{ id: 'a', check: 'cal', edits: editing('sys_getppid') }, /no check "cal"/],
  [{ id: 'a', check: 'call', edits: editing('myproc') }, /exactly once[^]*edits\[0\]\.find/],
  [{ id: 'a', check: 'call', edits: editing('a', '', '../x.c') }, /no text file \.\.\/x\.c/],
  [{ id: 'starter', check: 'call', edits: editing('sys_getppid') }, /used already/],
])('the mistake %j is refused before anything runs', async (mistake, cause) => {
  const folder = writeFiles(await skeleton(), listing(mistake));
  await expect(proveAssignment(folder)).rejects.toThrow(cause);
});

test('neither an export nor a tree holds anything of a hidden check, the solution or the mistakes', async () => {
  const folder = assignmentOf(
    { open: { program: 'open' }, extra: { program: 'extra', hidden: true, hints: ['SECRET'] } },
    {
      open: '#include "both.h"\nfail("known", 0);',
      extra: '#include "own.h"\nfail("other", 0); // SECRET',
    },
    { failures: { known: 'Known.', other: 'SECRET' } },
  );
  writeFiles(folder, {
    ...{
      'checks/both.h': '',
      'checks/own.h': '#include "both.h" // SECRET',
      'notes.txt': 'SECRET',
    },
    ...{
      'solution/a.c': 'SECRET',
      'mistakes.json': 'SECRET',
      'starter/a.c': '',
      'handout/en/1.md': '# A',
    },
  });
  const out = scratchFolder();
  expect(await exportAssignment(folder, out)).toEqual([expect.stringContaining('Rename the copy')]);
  const exported = await readSources(out);
  expect([...exported.keys()].sort()).toEqual([
    'assignment.json',
    'checks/both.h',
    'checks/open.c',
    'handout/en/1.md',
    'starter/a.c',
  ]);

  const courseFor = (assignment: string) =>
    jsonFile('course.json', { version: 3, assignment, points: { open: 1, extra: 2 } });
  const tree = path.join(
    await startCourse(scratchFolder(), { course: courseFor(folder) }),
    '.xv6lab',
  );
  for (const data of [...exported.values(), ...(await readSources(tree)).values()])
    expect(String(data)).not.toContain('SECRET');
  for (const file of [courseFor(out), path.join(tree, 'course.json')])
    expect(listChecks(await readCourse(file))).toMatchObject({
      checks: [{}, {}, { id: 'open', points: 1 }],
      withheld: 1,
    });
  expect(readFileSync(path.join(out, 'assignment.json'), 'utf8')).toContain('Known.');

  writeFiles(folder, { 'handout/en/1.md': '---\nchecks: extra\n---\n# A' });
  await expect(exportAssignment(folder, scratchFolder())).rejects.toThrow(/hidden check "extra"/);
  await expect(exportAssignment(folder, path.join(folder, 'checks', 'out'))).rejects.toThrow(
    /outside/,
  );
});
