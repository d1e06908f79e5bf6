import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { CheckService } from '../../../../electron/host/checks/service.ts';
import { readCourse } from '../../../../electron/host/course/course.ts';
import { packZip } from '../../../../electron/host/workspace/zip.ts';
import {
  type CheckId,
  CheckProgress,
  CheckReport,
  CheckResult,
} from '../../../../electron/protocol/checks.ts';
import { xv6lab } from '../../../support/cli.ts';
import { MUTATIONS } from '../../../support/mutations.ts';
import { COW_CHECKS, scratchFolder, scratchTree } from '../../../support/scratch.ts';
import { smallTree } from './checked.ts';

function courseFile(course: unknown) {
  const file = path.join(scratchFolder(), 'course.json');
  writeFileSync(file, JSON.stringify(course));
  return file;
}

test('check --json gives the solution full marks', async () => {
  const results = path.join(scratchFolder(), 'results.json');
  const options = ['--json', '--seed', '1', '--gradescope', results];
  const { status, stdout } = await xv6lab(['check', smallTree(), ...options]);
  expect(JSON.parse(readFileSync(results, 'utf8')).score).toBe(100);
  expect(JSON.parse(stdout)).toMatchObject({
    score: 100,
    maxScore: 100,
    causes: [],
    checks: COW_CHECKS.map((id) => ({ id, status: 'pass', findings: [] })),
  });
  expect(status).toBe(0);
});

test('a zip of changed files is laid over --base, and scored by --course', async () => {
  const changed = smallTree(MUTATIONS['forgets-copyout'].edits);
  const zip = path.join(scratchFolder(), '1_2_hw3.zip');
  const vm = readFileSync(path.join(changed, 'kernel/vm.c'));
  writeFileSync(zip, await packZip(new Map([['changes/kernel/vm.c', vm]])));
  const course = courseFile({ version: 1, points: { boot: 0.5, copyout: 7 } });
  const options = ['--base', smallTree(), '--only', 'copyout,boot', '--course', course];
  const { status, stdout } = await xv6lab(['check', zip, ...options]);
  expect(stdout).toMatch(
    /^What to fix\n {2}1\. The kernel wrote .*\n +Costs copyout: 7 points.\n\nMain requirements\n {2}PASS {2}boot[^]*Further requirements\n {2}FAIL {2}copyout +0\/7\n[^]*piperead at kernel\/pipe.c:\d+[^]*Score: 0.5 of 7.5\n$/,
  );
  expect(status).toBe(1);
});

test.each([
  ['an unknown check', () => ['--only', 'boot,cow'], /no check "cow"/],
  ['a newer course file', () => ['--course', courseFile({ version: 5 })], /newer xv6 Lab/],
  [
    'points for an unknown check',
    () => ['--course', courseFile({ version: 1, points: { cow: 1 } })],
    /line 1: There is no check "cow"/,
  ],
])('%s is wrong usage', async (_what, options, message) => {
  const { status, stdout, stderr } = await xv6lab(['check', scratchTree(), ...options()]);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(message);
});

test('the service reports progress, can be cancelled, and keeps the recipe of a failure', async () => {
  const root = smallTree(MUTATIONS['forgets-copyout'].edits);
  const events: string[] = [];
  let cancelAt: CheckId | undefined = 'boot';
  const course = await readCourse();
  const service = new CheckService((name, data) => {
    if (name === 'checks.result') {
      const { id, status } = CheckResult.parse(data);
      events.push(`${id} ${status}`);
    } else {
      const { id, done, total } = CheckProgress.parse(data);
      events.push(`${id} ${done}/${total}`);
      if (id === cancelAt) service.cancel();
    }
  });
  expect(await service.run(async () => ({ root, course }))).toBeNull();
  expect(events.splice(0)).toEqual(['build 0/15', 'build pass', 'boot 1/15']);

  cancelAt = undefined;
  const report = CheckReport.parse(
    await service.run(async () => ({ root, course, only: ['build', 'copyout'] })),
  );
  expect(events).toEqual(['build 0/2', 'build pass', 'copyout 1/2', 'copyout fail']);
  expect(service.list(course).last).toEqual(report);
  expect(service.replayOf('copyout').at).toBe(report.checks[1].findings[0].instructions);
  expect([...service.replayOf('copyout').sources.keys()]).toEqual(
    expect.arrayContaining(['kernel/vm.c', 'lab-checks/copyout.c']),
  );
  service.forget();
  expect(() => service.replayOf('copyout')).toThrow('Run the check again');
});
