/** Release 0.1.0's courses, workspaces, preferences, exams and recordings, opened in the lab. */
import { createHash } from 'node:crypto';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { xv6lab } from '../support/cli.ts';
import { startLab } from '../support/lab.ts';
import { releasedFiles, TRASH_TICKET } from './released.ts';

const DEFAULT_POINTS = {
  build: 2,
  boot: 3,
  kref: 15,
  'cow-flag': 5,
  'no-copy': 15,
  'big-fork': 10,
  isolation: 20,
  'own-test': 10,
  copyout: 5,
  'read-only-text': 2,
  'bad-address': 3,
  'out-of-memory': 3,
  'no-leak': 3,
  races: 2,
  regression: 2,
};
const NO_POINTS = Object.fromEntries(Object.keys(DEFAULT_POINTS).map((id) => [id, 0]));
const COURSE_POINTS = { ...NO_POINTS, kref: 15, isolation: 20, copyout: 2.5 };

/** The versions of the small tree's `vm.c` differ only in the number that it returns. */
const vmReturning = (value: number) => `int uvmcopy(void)\n{\n  return ${value};\n}\n`;

afterEach(() => vi.unstubAllEnvs());

async function startReleased(policy?: string) {
  const files = releasedFiles();
  vi.stubEnv('XV6LAB_HOME', files.root);
  if (policy) vi.stubEnv('XV6LAB_POLICY', files.at(policy));
  const { client } = await startLab();
  const points = async () =>
    (await client.request('checks.list', {})).checks.map(({ id, points }) => [id, points]);
  return { ...files, client, points };
}

async function openCourseWorkspace() {
  const lab = await startReleased();
  await lab.client.request('workspace.open', { path: lab.at('course-workspace') });
  return lab;
}

describe('a course file', () => {
  test.each([
    ['v1.json', DEFAULT_POINTS, '{ids}_hw3.zip'],
    ['v1-partial.json', { ...NO_POINTS, boot: 1, copyout: 2.5 }, '{ids}_hw3.zip'],
    ['v2-empty.json', DEFAULT_POINTS, '{ids}_hw3.zip'],
    ['v2.json', COURSE_POINTS, 'os-{ids}.zip'],
  ])('%s sets the points and the name of the hand-in', async (name, expected, zipName) => {
    const { client, at, points } = await startReleased();
    await client.request('workspace.create', { path: at('new'), course: at(`courses/${name}`) });
    expect(await points()).toEqual(Object.entries(expected));
    expect(await client.request('handIn.plan', {})).toMatchObject({ zipName });
  });

  test('of version 2 gives a new tree its base', async () => {
    const { at, read } = releasedFiles();
    const result = await xv6lab(['new', at('new'), '--course', at('courses/v2.json')]);
    expect(result.status).toBe(0);
    expect(read('new/kernel/vm.c')).toBe(vmReturning(0));
  });
});

describe('a handout', () => {
  test.each(['from its folder', 'from the copy in a workspace'])('opens %s', async (source) => {
    const { client, at } = await openCourseWorkspace();
    if (source === 'from its folder')
      await client.request('workspace.create', { path: at('new'), course: at('courses/v2.json') });
    expect((await client.request('handout.read', { language: 'en' })).steps).toMatchObject([
      {
        id: '1-count.md',
        title: 'Count references',
        part: 'The assignment',
        checks: ['kref', 'no-leak'],
        blocks: [
          { markdown: expect.stringContaining('[`uvmcopy`](kernel/vm.c#uvmcopy)') },
          { question: 'Why a lock?', answer: expect.stringContaining('Two harts') },
        ],
      },
      { id: '2-share.md', title: 'Share pages', checks: ['copyout'] },
    ]);
    expect((await client.request('handout.read', { language: 'fa' })).steps).toMatchObject([
      { id: '1-count.md', title: 'شمارش ارجاع‌ها' },
    ]);
    expect(
      await client.request('handout.picture', { language: 'en', name: 'frame.svg' }),
    ).toMatchObject({ source: expect.stringContaining('class="shared"') });
  });
});

describe('a workspace', () => {
  test('follows its copy of the course, and opening it rewrites no record', async () => {
    const { client, points, read } = await openCourseWorkspace();
    expect(await points()).toEqual(Object.entries(COURSE_POINTS));
    expect(await client.request('handIn.plan', {})).toMatchObject({
      zipName: 'os-{ids}.zip',
      files: [{ path: 'kernel/vm.c', kind: 'changed' }],
    });
    const original = releasedFiles();
    for (const name of ['course.json', 'workspace.json'].map(
      (n) => `course-workspace/.xv6lab/${n}`,
    ))
      expect(read(name)).toBe(original.read(name));
  });

  test('that began as the starter can be restored to the base that it recorded', async () => {
    const { client, at, read } = await startReleased();
    // The fixture has only the record, so any other tree can stand for the student's work.
    cpSync(at('courses/xv6'), at('starter-workspace'), { recursive: true });
    await client.request('workspace.open', { path: at('starter-workspace') });
    expect(await client.request('history.status', {})).toMatchObject({ base: 'starter' });
    await client.request('history.restore', { version: { kind: 'base' } });
    expect(read('starter-workspace/kernel/vm.c')).toContain('int uvmcopy(pagetable_t');
    expect(read('starter-workspace/Makefile')).toContain('UPROGS');
    expect((await client.request('history.status', {})).sinceBase).toEqual([]);
  });

  test('gets back the added, deleted and changed files that a restore replaced', async () => {
    const { client, at, read } = await openCourseWorkspace();
    const id = 'ef26c28b-95fa-41c1-8aff-0c27a61ff2f0';
    expect((await client.request('history.status', {})).kept).toEqual([
      { id, time: 1797827464220, paths: ['kernel/cow.h', 'kernel/plic.c', 'kernel/vm.c'] },
    ]);
    await client.request('history.restore', { version: { kind: 'kept', id } });
    expect(read('course-workspace/kernel/cow.h')).toBe('#define SHARED 1\n');
    expect(existsSync(at('course-workspace/kernel/plic.c'))).toBe(false);
    expect(read('course-workspace/kernel/vm.c')).toBe(vmReturning(1));
  });

  test('gets back a file from the trash', async () => {
    const { client, read } = await openCourseWorkspace();
    await client.request('files.restore', { ticket: TRASH_TICKET });
    expect(read('course-workspace/notes.txt')).toBe('Deleted by mistake.\n');
  });
});

test('preferences keep their settings, recent folders and views, also when saved again', async () => {
  const { client, at, read } = await startReleased();
  const before = JSON.parse(read('data/preferences.json'));
  expect(await client.request('lab.state', {})).toMatchObject({
    settings: { theme: 'dark', language: 'en', harts: 2, toolchain: 'embedded' },
    recent: [
      { root: at('course-workspace'), openedAt: 1797827466342, exists: true },
      { root: at('starter-workspace'), openedAt: 1797827464125, exists: true },
    ],
  });
  await client.request('workspace.open', { path: at('course-workspace') });
  const load = (scope: 'app' | 'workspace', key: string) =>
    client.request('view.load', { scope, key });
  expect(await load('app', 'layout')).toBe(before.views.layout);
  for (const key of ['folders', 'tabs', 'breakpoints', 'commit-message', 'handout'])
    expect(await load('workspace', key)).toBe(before.recent[0].views[key]);

  await client.request('settings.update', { harts: 3 });
  before.settings.harts = 3;
  before.recent[0].openedAt = expect.any(Number);
  expect(JSON.parse(read('data/preferences.json'))).toEqual(before);
});

describe('an exam', () => {
  test('has its policy, its student and a receipt that matches the zip', async () => {
    const { at } = releasedFiles();
    const env = { XV6LAB_POLICY: at('exam/policy.json') };
    const { stdout } = await xv6lab(['exam', 'status', '--json'], { env });
    const zip = readFileSync(at('exam/room/hand-ins/os-403.zip'));
    expect(JSON.parse(stdout)).toEqual({
      policy: at('exam/policy.json'),
      rehearsal: true,
      course: at('courses/v2.json'),
      exam: {
        title: 'Midterm',
        folder: at('exam/room'),
        deadline: '2099-01-01T08:30:00.000Z',
        minutes: 90,
        hints: 1,
        checks: false,
        answers: true,
      },
      sitting: {
        ids: ['403'],
        over: true,
        receipt: {
          zipName: 'os-403.zip',
          sha256: createHash('sha256').update(zip).digest('hex'),
          files: 1,
          writtenAt: 1797827489186,
          lateFiles: [],
        },
      },
    });
  });

  test("keeps its extra time, and reopens the student's work for the proctor's code", async () => {
    const { client, read } = await startReleased('exam/policy.json');
    const { extendedTo } = JSON.parse(read('exam/room/current/sitting.json'));
    const { exam } = await client.request('lab.state', {});
    expect(exam?.attempt).toMatchObject({ ids: ['403'], over: true, deadline: extendedTo });
    await expect(client.request('exam.extend', { code: 'a guess', minutes: 5 })).rejects.toThrow();
    await client.request('exam.extend', { code: 'hall-1405-east', minutes: 5 });
    expect((await client.request('files.read', { path: 'kernel/vm.c' })).text).toBe(vmReturning(3));
  });
});

test('a recording opens at the moment that it was saved at', async () => {
  const { client, at } = await startReleased();
  // The lab refuses a recording unless the replay ends in the state that was saved.
  const status = await client.request('recording.open', { path: at('run.xv6run') });
  expect(status).toMatchObject({ now: 3224167, present: 6448335 });
});
