import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readCourse } from '../../../../electron/host/course/course.ts';
import { scored } from '../../../../electron/host/grading/grade-one.ts';
import { Grading, type GradingRequest } from '../../../../electron/host/grading/grading.ts';
import { unscored } from '../../../../electron/host/grading/results.ts';
import { setLanguage } from '../../../../electron/host/platform/language.ts';
import { LIMITS } from '../../../../electron/host/toolchain/core/limits.ts';
import { messages } from '../../../../electron/host/toolchain/core/messages.ts';
import type { CheckReport } from '../../../../electron/protocol/checks.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { changes, folderOf, RAR, solution, writeFiles, zipOf } from './submissions.ts';

const waitingIn = ({ rows }: Grading) =>
  rows.filter(({ status }) => status === 'waiting').map(({ name }) => name);
const waitingFor = async (request: GradingRequest) => waitingIn(await Grading.open(request));

async function finish(grading: Grading) {
  await grading.run(new AbortController().signal, () => undefined);
  return grading.writeReports();
}

test('only what is new, changed or damaged is graded again', async () => {
  const reportAlone = (text: string) => zipOf({ 'report.md': text });
  const folder = folderOf({ 'a.zip': await reportAlone('first'), 'b.zip': await reportAlone('b') });
  const request = { folder, out: path.join(folder, 'reports', 'today') };
  await finish(await Grading.open(request));
  expect(await waitingFor(request)).toEqual([]);

  renameSync(path.join(folder, 'a.zip'), path.join(folder, '1_hw3.zip'));
  writeFiles(folder, { 'b.zip': await reportAlone('fixed'), 'late.zip': await reportAlone('c') });
  expect(await waitingFor(request)).toEqual(['b.zip', 'late.zip']);

  const store = path.join(request.out, '.xv6lab-grading');
  const stored = readdirSync(store).map((name) => path.join(store, name));
  const first = stored.find((file) => readFileSync(file, 'utf8').includes('"first"'))!;
  writeFileSync(first, '{"version": 1, "sta');
  expect(await waitingFor(request)).toEqual(['1_hw3.zip', 'b.zip', 'late.zip']);
  writeFileSync(first, '{"version": 99}');
  await expect(waitingFor(request)).rejects.toThrow('newer');
});

test('another base, course, choice of checks or language invalidates the stored results', async () => {
  onTestFinished(() => setLanguage('en'));
  const request = { folder: folderOf({ 'a.rar': RAR }), out: scratchFolder() };
  const course = path.join(folderOf({ 'c.json': '{"version":1,"points":{}}' }), 'c.json');
  setLanguage('fa');
  const begun = await Grading.open(request);
  // A run keeps the language that it began in.
  setLanguage('en');
  const { csv } = await finish(begun);
  expect(readFileSync(csv, 'utf8')).toMatch(/^\ufeffشماره‌ی دانشجویی.*\r\n.*خوانده نشد.*RAR/);
  expect(await waitingFor(request)).toEqual(['a.rar']);

  setLanguage('fa');
  expect(await waitingFor({ ...request, base: 'starter', jobs: 1 })).toEqual([]);
  for (const more of [{ base: folderOf(solution) }, { course }, { only: ['boot'] as const }])
    expect(await waitingFor({ ...request, ...more })).toEqual(['a.rar']);
});

test('a submission that times out gets no score, and is retried only on request', async () => {
  const request = { folder: folderOf({ 'a.zip': await zipOf(changes) }), out: scratchFolder() };
  const grading = await Grading.open({ ...request, timeout: 0.5 });
  await finish(grading);
  expect(grading.rows).toMatchObject([{ status: 'failed', score: null }]);
  expect(grading.rows[0].notes[0]).toBe('Grading was stopped after 0.5 s.');
  expect(await waitingFor(request)).toEqual([]);
  expect(await waitingFor({ ...request, retry: true })).toEqual(['a.zip']);
});

const course = await readCourse();

test.each(['en', 'fa'] as const)(
  'in %s, a build that hits a time limit gives no score',
  (language) => {
    onTestFinished(() => setLanguage('en'));
    setLanguage(language);
    const statusAfter = (message: string) => {
      const build = { ok: false, seconds: 200, diagnostics: [{ severity: 'error', message }] };
      const report = { score: 0, maxScore: 100, checks: [], build } as unknown as CheckReport;
      return scored(unscored('unreadable', []), report, course).status;
    };
    expect(statusAfter(messages.workTooLong('vm.c', LIMITS.toolSeconds))).toBe('failed');
    expect(statusAfter(messages.buildTooLong(LIMITS.embeddedSeconds))).toBe('failed');
    expect(statusAfter('expected expression')).toBe('graded');
  },
);

test('reports go neither among the submissions nor under a file', async () => {
  const folder = folderOf({ 'a.rar': RAR });
  await expect(waitingFor({ folder, out: folder })).rejects.toThrow('a folder of their own');
  await expect(waitingFor({ folder, out: path.join(folder, 'a.rar', 'out') })).rejects.toThrow(
    'not a folder',
  );
});
