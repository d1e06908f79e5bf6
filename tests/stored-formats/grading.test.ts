/** Release 0.1.0's hand-in, graded again into the folder of reports that release left. */
import { copyFileSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { xv6lab } from '../support/cli.ts';
import { releasedFiles } from './released.ts';

const RESULTS = 'grades/.xv6lab-grading';
const OLD_KEY = 'e200cacdb21c80d13837a102edc2f713';
/** These keep only their type: the version, sentences, and what any edit of the starter moves. */
const FREE_TO_CHANGE =
  /^(lab|reason|advice|title|summary|why|address|backtrace|frame|hart|instructions)$/;

const { at, read } = releasedFiles();
const [oldJson, oldCsv] = [read('grades/grades.json'), read('grades/grades.csv')];

const stableParts = (json: string) =>
  JSON.parse(json, (key, value) => (FREE_TO_CHANGE.test(key) ? typeof value : value));

async function grade() {
  const { status, stderr } = await xv6lab(['grade', at('hand-ins'), '--out', at('grades')]);
  expect(status, stderr).toBe(0);
}

beforeAll(grade);

// Its one mistake, in copyout, also cost it `read-only-text` in that release.
test('the hand-in gets the same keys and results, but is charged for its mistake once', () => {
  const grades = stableParts(read('grades/grades.json'));
  expect(grades.submissions).toMatchObject([{ students: ['401', '402'], score: 95 }]);
  const expected = stableParts(oldJson);
  const [submission] = expected.submissions;
  submission.score = 95;
  submission.checks = submission.checks.map((check) =>
    check.id === 'read-only-text' ? { id: check.id, status: 'pass', earned: 2 } : check,
  );
  expect(grades).toMatchObject(expected);
  const corrected = oldCsv.replaceAll(',93,', ',95,').replaceAll(',0,0,', ',0,2,');
  expect(read('grades/grades.csv')).toBe(corrected);
  expect(read(`grades/${grades.submissions[0].reports[0]}`)).toContain('We count the owners');
});

// A result's key depends on the grader's code, so each new release grades everything again.
test('the results that the older release stored are left as they were', () => {
  const original = releasedFiles();
  for (const name of [`${RESULTS}/${OLD_KEY}.json`, `${RESULTS}/${OLD_KEY}-1.bin`])
    expect(readFileSync(at(name))).toEqual(readFileSync(original.at(name)));
});

test("an older result that is stored under today's key is read whole, not graded again", async () => {
  const [today] = readdirSync(at(RESULTS)).filter(
    (name) => name.endsWith('.json') && !name.startsWith(OLD_KEY),
  );
  const file = at(`${RESULTS}/${today}`);
  copyFileSync(at(`${RESULTS}/${OLD_KEY}.json`), file);
  const { mtimeMs } = statSync(file);
  await grade();
  expect(statSync(file).mtimeMs).toBe(mtimeMs);
  const { submissions } = JSON.parse(read('grades/grades.json'));
  expect(submissions).toMatchObject(JSON.parse(oldJson).submissions);
});
