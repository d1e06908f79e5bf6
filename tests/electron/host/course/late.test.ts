import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { readCourse } from '../../../../electron/host/course/course.ts';
import { Deadline } from '../../../../electron/host/course/deadline.ts';
import { daysLate, latePercent, LatePolicy } from '../../../../electron/host/course/late.ts';
import { scratchFolder } from '../../../support/scratch.ts';

const DEADLINE = Date.UTC(2027, 0, 12, 7, 30);
const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

async function courseWith(fields: object) {
  const file = path.join(await scratchFolder(), 'course.json');
  await writeFile(file, JSON.stringify(fields));
  return readCourse(file);
}

describe('a deadline', () => {
  test.each([
    '2027-01-12T11:00:00+03:30',
    '2027-01-12T11:00:00.000+03:30',
    '2027-01-12T11:00+03:30',
    '2027-01-12T11:00+0330',
    '2027-01-12 11:00 +3:30',
    '2027/1/12 11:00 UTC+330',
    ' ۲۰۲۷-۰۱-۱۲T۱۱:۰۰+۰۳:۳۰ ',
    '2027-01-12t07:30z',
    '2027-01-12 7:30 UTC',
    '2027-01-12T02:30-05',
    '2027-01-11T24:00−07:30',
  ])('may be written %s', (text) => {
    expect(Deadline.parse(text)).toBe(DEADLINE);
  });

  test.each([
    ['2027-01-12T11:00', 'End the time with a time zone'],
    ['1405-10-22T11:00+03:30', 'Gregorian'],
    ['2027-02-29T11:00Z', 'no such date'],
    ['2027-31-01T11:00Z', 'no such date'],
    ['2027-00-10T11:00Z', 'no such date'],
    ['2027-01-12T24:30Z', 'no such date'],
    ['2027-01-12T11:00+33', 'no such date'],
    ['01/12/2027 11:00Z', 'such as "2027-01-12T11:00+03:30"'],
    ['2027-01-12', 'date and time'],
  ])('is not guessed from %s', (text, advice) => {
    expect(Deadline.safeParse(text).error?.issues[0].message).toContain(advice);
  });
});

describe('the course file', () => {
  test('gives points for the report and the defence, and a late penalty', async () => {
    const late = { deadline: '2027-01-12T11:00+03:30', percentPerDay: 10 };
    expect(await courseWith({ version: 3, marks: { defence: 20 }, late })).toMatchObject({
      marks: { report: 0, defence: 20 },
      late: { deadline: DEADLINE, percentPerDay: 10, maxPercent: 100, graceMinutes: 0 },
    });
  });

  test.each([1, 2, 3])('of version %i has neither unless it says so', async (version) => {
    const { marks, late } = await courseWith({ version, points: { boot: 5 } });
    expect([marks, late]).toEqual([{ report: 0, defence: 0 }, undefined]);
  });
});

test('each day that has begun costs its percentage, after the grace and up to the maximum', () => {
  const late = LatePolicy.parse({
    deadline: '2027-01-12T07:30Z',
    percentPerDay: 20,
    maxPercent: 50,
    graceMinutes: 15,
  });
  const delays = [-DAY, 0, 15 * MINUTE, 15 * MINUTE + 1, DAY, DAY + 1, 9 * DAY];
  const days = delays.map((delay) => daysLate(late, DEADLINE + delay));
  expect(days).toEqual([0, 0, 0, 1, 1, 2, 9]);
  expect(days.map((each) => latePercent(late, each))).toEqual([0, 0, 0, 20, 20, 40, 50]);
});
