import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { xv6lab } from '../../../support/cli.ts';
import { examPolicy, jsonFile, writeFiles } from '../../../support/courses.ts';
import { scratchFolder, scratchTree } from '../../../support/scratch.ts';

async function statusOf(policy: string) {
  const { status, stderr } = await xv6lab(['exam', 'status'], { env: { XV6LAB_POLICY: policy } });
  return { status, remarks: stderr.split('\n').filter(Boolean) };
}

const courseWith = (fields: object) => ({
  course: jsonFile('course.json', { version: 3, ...fields }),
});

test('an exam that will work passes, and the trial leaves nothing behind', async () => {
  const { file } = await examPolicy({ folder: 'rooms/east', deadline: '2999-01-12T11:00+0330' });
  expect(await statusOf(file)).toEqual({ status: 0, remarks: [] });
  expect(readdirSync(path.dirname(file))).toEqual(['policy.json']);
});

test('all that would stop an exam is listed at once', async () => {
  const handout = writeFiles(scratchFolder(), {
    'en/1.md': '# Frames\r![A frame](a%20frame.png)\r`![code](not.png)`',
    'fa/1.md': 'بدون عنوان',
  });
  const base = writeFiles(scratchTree(), { 'kernel/kalloc.c': 'not C' });
  const exam = { folder: 'policy.json/room', deadline: '2020-01-12T11:00+03:30' };
  const { file } = await examPolicy(exam, courseWith({ handout, base }));
  expect(await statusOf(file)).toEqual({
    status: 2,
    remarks: [
      expect.stringMatching(/picture in en\/1.md.*en\/a frame.png: there is no such file/),
      expect.stringContaining('fa/1.md must begin with its title'),
      expect.stringContaining('2020-01-12T07:30:00.000Z, has passed'),
      expect.stringMatching(/folder cannot be used.*room: part of the path is a file/),
      expect.stringMatching(/base does not build[^]*kalloc\.c/),
    ],
  });
});

test('an empty handout folder is a problem, also without an exam', async () => {
  const file = jsonFile('policy.json', { version: 1, ...courseWith({ handout: scratchFolder() }) });
  expect(await statusOf(file)).toMatchObject({
    status: 2,
    remarks: [expect.stringContaining('There is no handout')],
  });
});

test('after an exam, its deadline and its base only warn, but a file in the way is a problem', async () => {
  const base = writeFiles(scratchTree(), { Makefile: '' });
  const { file, folder } = await examPolicy(
    { deadline: '2020-01-12T11:00Z' },
    courseWith({ base }),
  );
  mkdirSync(path.join(folder, 'archive', '20200112T100000Z_401'), { recursive: true });
  const remarks = [
    expect.stringContaining('has passed'),
    expect.stringContaining('does not build'),
  ];
  expect(await statusOf(file)).toEqual({ status: 0, remarks });
  expect(existsSync(path.join(folder, 'hand-ins'))).toBe(false);
  writeFiles(folder, { 'hand-ins': 'a file' });
  expect(await statusOf(file)).toEqual({
    status: 2,
    remarks: [...remarks, expect.stringMatching(/cannot be used.*hand-ins/)],
  });
});
