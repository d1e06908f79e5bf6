import { createHash } from 'node:crypto';
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { readPolicy } from '../../../../electron/host/course/policy.ts';
import { verifyProctorCode } from '../../../../electron/host/exam/proctor-code.ts';
import { readZip } from '../../../../electron/host/workspace/zip.ts';
import type { LabClient } from '../../../../electron/protocol/client.ts';
import { xv6lab } from '../../../support/cli.ts';
import {
  examPolicy,
  jsonFile,
  PROCTOR_CODE as code,
  writeFiles,
} from '../../../support/courses.ts';
import { PATIENTLY, startLab } from '../../../support/lab.ts';
import { scratchFolder, scratchTree } from '../../../support/scratch.ts';

const MINUTE = 60_000;

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

async function startExam(exam: object = {}) {
  const { file, folder } = await examPolicy(exam);
  vi.stubEnv('XV6LAB_POLICY', file);
  return { folder, ...(await startLab()) };
}

function passMinutes(minutes: number) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + minutes * MINUTE });
}

const attemptOf = async (client: LabClient) =>
  (await client.request('lab.state', {})).exam?.attempt;
const write = (client: LabClient, text: string) =>
  client.request('files.write', { path: 'kernel/answer.h', text, revision: null });

async function receiptOf(client: LabClient) {
  await expect.poll(async () => (await attemptOf(client))?.receipt, PATIENTLY).toBeTruthy();
  return (await attemptOf(client))!.receipt!;
}

async function answerIn(folder: string, id: string) {
  const zip = await readZip(path.join(folder, 'hand-ins', `${id}_hw3.zip`));
  return zip.get(`${id}_hw3/kernel/answer.h`)?.toString();
}

test('at the deadline the work is handed in, with its checksum, and can no longer be changed', async () => {
  const { client, folder } = await startExam();
  await client.request('exam.begin', { ids: ['۴۰۱'] });
  await write(client, 'in time');
  const early = await client.request('handIn.write', { ids: ['401'] });
  passMinutes(91);
  await expect.poll(async () => (await attemptOf(client))?.over, PATIENTLY).toBe(true);

  const { sha256, zipName, lateFiles } = await receiptOf(client);
  const zip = readFileSync(path.join(folder, 'hand-ins', zipName));
  expect(sha256).toBe(createHash('sha256').update(zip).digest('hex'));
  expect(sha256).toBe(early.sha256);
  expect(lateFiles).toEqual([]);
  await expect(write(client, 'too late')).rejects.toThrow(/attempt is over/);
  await expect(client.request('handIn.write', { ids: ['401'] })).rejects.toThrow();
  expect(await answerIn(folder, '401')).toBe('in time');
});

test("a restart gives no new time, and the exam's deadline shortens a student's time", async () => {
  const deadline = Date.now() + 30 * MINUTE;
  const { lab, client } = await startExam({ deadline: new Date(deadline).toISOString() });
  await client.request('exam.begin', { ids: ['401'] });
  await write(client, 'before');
  await lab.close();
  passMinutes(20);

  const again = (await startLab()).client;
  expect(await attemptOf(again)).toMatchObject({ ids: ['401'], deadline, over: false });
  expect((await again.request('files.read', { path: 'kernel/answer.h' })).text).toBe('before');
  await expect(again.request('exam.begin', { ids: ['402'] })).rejects.toThrow(
    /has already started/,
  );
});

test('a lab that was closed at the deadline hands in at its next start, and names late files', async () => {
  const { lab, client, folder } = await startExam();
  await client.request('exam.begin', { ids: ['401'] });
  await write(client, 'in time');
  await lab.close();
  passMinutes(100);
  const root = writeFiles(path.join(folder, 'current', '401'), { 'kernel/late.h': 'late' });
  utimesSync(path.join(root, 'kernel', 'late.h'), new Date(), new Date());

  const state = await (await startLab()).client.request('lab.state', {});
  expect(state.workspace).toBeNull();
  expect(state.exam?.attempt?.receipt).toMatchObject({ files: 2, lateFiles: ['kernel/late.h'] });
});

test('a hand-in that cannot be written is reported, blocks the reset, and is retried', async () => {
  const { client, folder } = await startExam();
  await client.request('exam.begin', { ids: ['401'] });
  await write(client, 'kept');
  writeFiles(folder, { 'hand-ins': 'a file in the way' });
  await client.request('exam.finish', {});
  expect(await attemptOf(client)).toMatchObject({
    over: true,
    receipt: null,
    failure: expect.stringMatching(/hand-ins is not a folder/),
  });
  await expect(client.request('exam.reset', { code })).rejects.toThrow(/hand-ins is not a folder/);

  rmSync(path.join(folder, 'hand-ins'));
  passMinutes(1);
  await receiptOf(client);
  expect(await answerIn(folder, '401')).toBe('kept');
});

test('only the proctor gives more time, which reopens a finished attempt', async () => {
  const { client, folder } = await startExam();
  await client.request('exam.begin', { ids: ['401'] });
  passMinutes(95);
  const first = await receiptOf(client);
  await expect(client.request('exam.extend', { code: 'guess', minutes: 10 })).rejects.toThrow(
    /not the proctor/,
  );
  await client.request('exam.extend', { code: 'hall-۱۴۰۵-east', minutes: 10 });
  expect(await attemptOf(client)).toMatchObject({
    over: false,
    deadline: Date.now() + 10 * MINUTE,
  });

  await write(client, 'in extra time');
  await client.request('exam.finish', {});
  expect((await receiptOf(client)).sha256).not.toBe(first.sha256);
  expect(await answerIn(folder, '401')).toBe('in extra time');
});

test('a reset archives the work, and the next student finds none of it', async () => {
  const { client, folder } = await startExam();
  await client.request('exam.begin', { ids: ['401'] });
  await write(client, 'first');
  await client.request('files.write', { path: 'scrap.c', text: 'scrap', revision: null });
  const { ticket } = await client.request('files.delete', { path: 'scrap.c' });
  await expect(client.request('exam.reset', { code: '' })).rejects.toThrow(/not the proctor/);
  await client.request('exam.reset', { code });

  await expect(client.request('exam.begin', { ids: ['401'] })).rejects.toThrow(/already/);
  await client.request('exam.begin', { ids: ['402'] });
  await expect(client.request('files.read', { path: 'kernel/answer.h' })).rejects.toThrow(
    /no such file/,
  );
  await expect(client.request('files.restore', { ticket })).rejects.toThrow();
  expect((await client.request('lab.state', {})).recent).toEqual([]);

  const [archived] = readdirSync(path.join(folder, 'archive'));
  const attempt = path.join(folder, 'archive', archived);
  expect(readdirSync(attempt).sort()).toEqual(['401', '401_hw3.zip', 'sitting.json']);
  expect(readFileSync(path.join(attempt, '401', 'kernel', 'answer.h'), 'utf8')).toBe('first');
  expect(await answerIn(folder, '401')).toBe('first');
});

test('the proctor corrects a number, and the work, the deadline and the hand-in follow it', async () => {
  const { client, folder } = await startExam();
  const handIns = () => readdirSync(path.join(folder, 'hand-ins'));
  await client.request('exam.begin', { ids: ['410'] });
  await write(client, 'mine');
  await client.request('handIn.write', { ids: ['410'] });
  const { deadline } = (await attemptOf(client))!;
  await expect(client.request('exam.correct', { code: 'guess', ids: ['401'] })).rejects.toThrow(
    /not the proctor/,
  );
  await client.request('exam.correct', { code, ids: ['۴۰۱'] });
  expect(await attemptOf(client)).toMatchObject({ ids: ['401'], deadline, over: false });
  expect((await client.request('files.read', { path: 'kernel/answer.h' })).text).toBe('mine');
  expect(handIns()).toEqual(['401_hw3.zip']);

  await client.request('exam.finish', {});
  await client.request('exam.correct', { code, ids: ['402'] });
  expect(await attemptOf(client)).toMatchObject({
    over: true,
    receipt: { zipName: '402_hw3.zip' },
  });
  expect(handIns()).toEqual(['402_hw3.zip']);
  expect(await answerIn(folder, '402')).toBe('mine');

  await client.request('exam.reset', { code });
  await client.request('exam.begin', { ids: ['410'] });
  await expect(client.request('exam.correct', { code, ids: ['402'] })).rejects.toThrow(
    /already taken/,
  );
  expect(await answerIn(folder, '402')).toBe('mine');
});

test('a correction that a crash interrupted is completed', async () => {
  const { lab, client, folder } = await startExam();
  await client.request('exam.begin', { ids: ['410'] });
  await write(client, 'mine');
  await client.request('handIn.write', { ids: ['410'] });
  await lab.close();
  const current = path.join(folder, 'current');
  const record = JSON.parse(readFileSync(path.join(current, 'sitting.json'), 'utf8'));
  jsonFile(
    'sitting.json',
    { ...record, ids: ['401'], correctedFrom: [['410']], receipt: null },
    current,
  );

  await (await startLab()).client.request('exam.finish', {});
  expect(readdirSync(path.join(folder, 'hand-ins'))).toEqual(['401_hw3.zip']);
  expect(await answerIn(folder, '401')).toBe('mine');
});

test('a student reaches no other folder, and gets the help that the policy gives', async () => {
  const { lab, client, folder } = await startExam({ hints: 1, checks: false });
  await client.request('exam.begin', { ids: ['401'] });
  const elsewhere = writeFiles(scratchTree('solution'), { 'notes.md': 'brought along' });
  const attempts = [
    lab.open(elsewhere),
    client.request('folders.list', { path: elsewhere }),
    client.request('workspace.open', { path: elsewhere }),
    client.request('workspace.create', { path: scratchFolder() }),
    client.request('workspace.setBase', { base: elsewhere }),
    client.request('recording.list', { path: elsewhere }),
  ];
  await Promise.all(attempts.map((attempt) => expect(attempt).rejects.toThrow(/during an exam/)));
  await expect(client.request('checks.run', {})).rejects.toThrow(/turned off/);
  expect(await client.request('audit.hint', { kind: 'leak', level: 0 })).toMatch(/\w/);
  expect(await client.request('audit.hint', { kind: 'leak', level: 1 })).toBeNull();

  const forged = JSON.stringify({ version: 2, base: elsewhere, zipName: 'x{ids}.zip' });
  writeFiles(path.join(folder, 'current', '401'), { '.xv6lab/course.json': forged });
  const params = { ids: ['999'], report: path.join(elsewhere, 'notes.md'), folder: elsewhere };
  expect(await client.request('handIn.write', params)).toMatchObject({
    path: path.join(folder, 'hand-ins', '401_hw3.zip'),
    reports: [],
    files: [],
  });
});

test.each([
  [{ minutes: undefined }, /needs a "deadline"/],
  [{ deadline: '2027-01-12T11:00:00' }, /with a time zone[^]*exam\.deadline/],
  [{ deadline: '۱۴۰۵-۱۰-۲۲T11:00:00+03:30' }, /Gregorian/],
  [{ proctorCode: code }, /not the code itself/],
  [{ hint: 2 }, /hint/],
])('the lab does not start under an exam with %j', async (fields, cause) => {
  await expect(startExam(fields)).rejects.toThrow(cause);
});

test.skipIf(process.platform === 'win32')(
  'a system policy that others can write is not trusted, nor replaced by a variable',
  async () => {
    const folder = path.join(scratchFolder(), 'etc');
    mkdirSync(folder);
    const file = jsonFile('policy.json', { version: 1 }, folder);
    chmodSync(file, 0o666);
    vi.stubEnv('XV6LAB_POLICY', jsonFile('policy.json', { version: 1 }));
    await expect(readPolicy([file])).rejects.toThrow(
      /users other than root can change .*etc.policy\.json/,
    );
    expect(await readPolicy([path.join(folder, 'none.json')])).toMatchObject({ rehearsal: true });
  },
);

test('the command line prepares an exam, and opens no folder during one', async () => {
  const hash = (await xv6lab(['exam', 'code'], { input: `${code}\r\n` })).stdout.trim();
  await expect(verifyProctorCode(code, hash)).resolves.toBeUndefined();
  expect(await xv6lab(['exam', 'code'], { input: 'short' })).toMatchObject({
    status: 2,
    stdout: '',
  });

  vi.stubEnv('XV6LAB_POLICY', (await examPolicy({ proctorCode: hash })).file);
  const { stdout } = await xv6lab(['exam', 'status', '--json']);
  expect(JSON.parse(stdout)).toMatchObject({
    rehearsal: true,
    exam: { minutes: 90, hints: 0 },
    sitting: null,
  });
  for (const command of ['check', 'serve']) {
    const { status, stderr } = await xv6lab([command, scratchFolder()]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/set up for an exam/)]);
  }
});
