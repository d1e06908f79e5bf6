import { existsSync, readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { readZip } from '../../../../electron/host/workspace/zip.ts';
import type { LabClient } from '../../../../electron/protocol/client.ts';
import { examPolicy, PROCTOR_CODE as code, writeFiles } from '../../../support/courses.ts';
import { PATIENTLY, startLab } from '../../../support/lab.ts';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

const write = (client: LabClient, text: string, file = 'kernel/answer.h') =>
  client.request('files.write', { path: file, text, revision: null });
const attemptOf = async (client: LabClient) =>
  (await client.request('lab.state', {})).exam?.attempt;

async function setExam() {
  const { file, folder } = await examPolicy();
  vi.stubEnv('XV6LAB_POLICY', file);
  const handedIn = async () =>
    (await readZip(path.join(folder, 'hand-ins', '401_hw3.zip')))
      .get('401_hw3/kernel/answer.h')
      ?.toString();
  return { folder, root: path.join(folder, 'current', '401'), handedIn };
}

async function beginAttempt() {
  const started = await startLab();
  await started.client.request('exam.begin', { ids: ['401'] });
  await write(started.client, 'mine');
  return started;
}

test('an attempt continues after a restart, whatever the student has done to the tree', async () => {
  await setExam();
  const { lab, client } = await beginAttempt();
  await client.request('files.rename', { from: 'Makefile', to: 'Makefile.old' });
  await lab.close();
  const again = (await startLab()).client;
  expect((await again.request('files.read', { path: 'kernel/answer.h' })).text).toBe('mine');
});

test('a workspace that was deleted is recreated from its last hand-in', async () => {
  const { root, handedIn } = await setExam();
  const { lab, client } = await beginAttempt();
  await write(client, 'my report', 'report.md');
  await client.request('handIn.write', { ids: [] });
  await lab.close();
  rmSync(root, { recursive: true });

  const again = (await startLab()).client;
  expect((await again.request('files.read', { path: 'report.md' })).text).toBe('my report');
  rmSync(root, { recursive: true });
  await again.request('exam.reset', { code });
  expect(await handedIn()).toBe('mine');
});

test('a damaged record ends the attempt with its work handed in, until the proctor gives time', async () => {
  const { folder, handedIn } = await setExam();
  await (await beginAttempt()).lab.close();
  writeFiles(folder, { 'current/sitting.json': '{"version": 1, "ids": ["4' });

  const { client } = await startLab();
  expect(await attemptOf(client)).toMatchObject({ ids: ['401'], over: true, failure: null });
  expect(await handedIn()).toBe('mine');
  await client.request('exam.extend', { code, minutes: 5 });
  expect((await attemptOf(client))!.deadline).toBeLessThanOrEqual(Date.now() + 5 * 60_000);
});

test('an attempt whose hand-in failed is still over after a restart', async () => {
  const { folder } = await setExam();
  const { lab, client } = await beginAttempt();
  writeFiles(folder, { 'hand-ins': 'a file in the way' });
  await client.request('exam.finish', {});
  await lab.close();
  expect(await attemptOf((await startLab()).client)).toMatchObject({ over: true });
});

test("a second lab on the folder disturbs neither this student's attempt nor the next one's", async () => {
  const { folder, root } = await setExam();
  const waiting = (await startLab()).client;
  const { client } = await beginAttempt();
  await expect(waiting.request('exam.begin', { ids: ['402'] })).rejects.toThrow(/Another copy/);
  expect(existsSync(root)).toBe(true);

  const behind = (await startLab()).client;
  await client.request('exam.reset', { code });
  await client.request('exam.begin', { ids: ['402'] });
  await behind.request('exam.finish', {}).catch(() => undefined);
  expect(await attemptOf(behind)).toBeNull();
  expect(readdirSync(path.join(folder, 'current')).sort()).toEqual(['402', 'sitting.json']);
});

test('requests that keep the exam busy do not delay its deadline', async () => {
  await setExam();
  const { client } = await beginAttempt();
  const guesses = Array.from({ length: 2 }, () =>
    client.request('exam.extend', { code: 'a guess', minutes: 1 }).catch(() => undefined),
  );
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 91 * 60_000 });
  await expect(write(client, 'too late')).rejects.toThrow(/is over|No folder/);
  await Promise.all(guesses);
  await expect.poll(async () => (await attemptOf(client))?.receipt, PATIENTLY).toBeTruthy();
});

test("git's and the lab's own files, which can name other folders, cannot be written", async () => {
  await setExam();
  const { client } = await beginAttempt();
  for (const file of ['.git', '.GIT/commondir', '.git./commondir', '.xv6lab/course.json'])
    await expect(write(client, 'gitdir: ../../archive', file)).rejects.toThrow(/during an exam/);
  await expect(
    client.request('files.rename', { from: 'kernel/answer.h', to: '.Git' }),
  ).rejects.toThrow(/during an exam/);
});

test("the next student has none of the last one's settings except language and theme", async () => {
  await setExam();
  const { client } = await beginAttempt();
  const layout = { scope: 'app', key: 'layout' } as const;
  await client.request('settings.update', { harts: 1, theme: 'dark' });
  await client.request('view.save', { ...layout, value: 'mine' });
  await client.request('exam.reset', { code });
  expect((await client.request('lab.state', {})).settings).toMatchObject({
    harts: null,
    theme: 'dark',
  });
  expect(await client.request('view.load', layout)).toBeFalsy();
});
