import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { courseOf } from '../../../../electron/host/course/course.ts';
import { startCourse } from '../../../../electron/host/course/follow-course.ts';
import { Grading, type GradingRequest } from '../../../../electron/host/grading/grading.ts';
import { readLastJob } from '../../../../electron/host/grading/last-job.ts';
import { ownBasesOf } from '../../../../electron/host/grading/own-bases.ts';
import { writeHandIn } from '../../../../electron/host/hand-in/write-hand-in.ts';
import { readSources } from '../../../../electron/host/workspace/sources.ts';
import { readStarter } from '../../../../electron/host/workspace/templates.ts';
import { packZip } from '../../../../electron/host/workspace/zip.ts';
import { writeFiles } from '../../../support/courses.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { inScratch, smallCourse, threePhases } from './three-phases.ts';

// Its base does not build, so grading is quick. tests/e2e/phases.spec.ts grades real work.
const course = smallCourse({
  assignments: ['one', { assignment: 'two', marks: { report: 5 } }, 'cow'],
});

async function handIn(folder: string, assignment: string, id: string, file = course) {
  const root = await startCourse(inScratch('work'), { course: file, assignment });
  writeFiles(root, { 'kernel/mine.h': '// mine\n' });
  return {
    root,
    ...(await writeHandIn({ root, course: await courseOf(root), ids: [id], folder })),
  };
}

async function grade(request: GradingRequest) {
  const grading = await Grading.open({ course, only: ['build'], jobs: 1, ...request });
  await grading.run(new AbortController().signal, () => undefined);
  await grading.writeReports();
  return grading;
}

test("the zips say which assignment is graded, and another's zip gets no score", async () => {
  const [folder, out] = [scratchFolder(), scratchFolder()];
  const { zip, base } = await handIn(folder, 'two', '40011111');
  await handIn(folder, 'one', '40011111');
  await handIn(folder, 'cow', '40022222');
  const byHand = await packZip(base);
  writeFiles(folder, {
    '40033333_p2.zip': zip,
    '40044444_p2.zip': zip,
    '40066666_p2.zip': zip,
    '40055555_p1.zip': byHand,
  });
  const grading = await grade({ folder, out });
  const outcomeOf = (name: string) => grading.rows.find((row) => row.name === name);
  expect(outcomeOf('40011111_p2.zip')).toMatchObject({ status: 'graded', score: 0 });
  for (const [name, note] of [
    ['40011111_p1.zip', /made for the assignment "one"/],
    ['40022222_hw3.zip', /made for the assignment "cow"/],
    ['40055555_p1.zip', /zip name of the assignment "one"/],
  ] as const) {
    expect(outcomeOf(name)).toMatchObject({ status: 'ambiguous', score: null });
    expect(outcomeOf(name)?.notes[0]).toMatch(note);
  }
  expect(grading.students[0]).toMatchObject({ submission: '40011111_p2.zip', score: 0 });
  expect(JSON.parse(readFileSync(path.join(out, 'grades.json'), 'utf8')).assignment).toBe('two');

  const resumed = await Grading.open({ ...(await readLastJob(out)), out });
  expect(resumed.rows).toEqual(grading.rows);
  await resumed.mark(['40011111'], { report: 4 });
  await expect(grade({ folder, out, assignment: 'one' })).rejects.toThrow(
    /holds marks for the assignment "two"/,
  );
});

test('a course of several assignments does not guess which one is graded', async () => {
  const folder = writeFiles(scratchFolder(), { '40011111/vm.c': '' });
  await expect(grade({ folder, out: scratchFolder() })).rejects.toThrow(
    /--assignment.*one, two, cow/,
  );
});

test("an earlier hand-in is applied to its own phase's starter", async () => {
  const { root, zip, base } = await handIn(scratchFolder(), 'one', '40011111', threePhases());
  const raw = { archive: zip, files: new Map(), unread: [] };
  const { bases } = await ownBasesOf([{ name: 'p1', phase: 1, raw }], await readStarter(), [base]);
  expect(bases.map(({ files }) => files)).toEqual([await readSources(root)]);
});
