import path from 'node:path';
import { expect, test } from 'vitest';
import { readSubmission } from '../../../../electron/host/grading/read-submission.ts';
import { scored } from '../../../../electron/host/grading/grade-one.ts';
import { readCourse } from '../../../../electron/host/course/course.ts';
import { graderDigest } from '../../../../electron/host/grading/grader-digest.ts';
import { errorFromMissingPhase } from '../../../../electron/host/grading/missing-phase.ts';
import { findSubmissions } from '../../../../electron/host/grading/reading/find-submissions.ts';
import { textCell } from '../../../../electron/host/grading/reports/csv.ts';
import { unscored } from '../../../../electron/host/grading/results.ts';
import { messages } from '../../../../electron/host/toolchain/core/messages.ts';
import { changesBetween } from '../../../../electron/host/workspace/changes.ts';
import type { FileSet } from '../../../../electron/host/workspace/sources.ts';
import type { CheckReport } from '../../../../electron/protocol/checks.ts';
import { rawZip } from '../../../support/zips.ts';
import {
  changes,
  flat,
  folderOf,
  merged,
  RAR,
  renamed,
  solution,
  starter,
  under,
} from './submissions.ts';

/** A buffer is read as an archive, and files as a folder. */
function read(source: FileSet | Buffer, unread: string[] = []) {
  const raw = Buffer.isBuffer(source)
    ? { archive: source, files: new Map(), unread }
    : { archive: undefined, files: source, unread };
  return readSubmission(raw, starter);
}

const moved = (from: string, to: string) => renamed(changes, (name) => name.replace(from, to));
const without = (files: FileSet, names: RegExp) =>
  new Map([...files].filter(([name]) => !names.test(name)));
const besideKernel = without(changes, /^kernel/);

test.each([
  ['one name in capitals', moved('vm.c', 'VM.c')],
  ['a suffix in capitals', moved('vm.c', 'vm.C')],
  ['all names in capitals', renamed(changes, (name) => name.toUpperCase())],
  ['everything in kernel/', under('kernel/', flat(changes))],
  ['the Makefile in user/', moved('Makefile', 'user/Makefile')],
  ['a home folder named user', under('home/user/hw3/', flat(changes))],
  ['all of kernel/ and nothing else of the base', merged(without(starter, /^(?!kernel)/), changes)],
])('%s is read as the solution', async (_, files) => {
  const { tree, baseMismatch } = await read(files);
  expect(changesBetween(solution, tree!).filter(({ path }) => path[0] !== '.')).toEqual([]);
  expect(baseMismatch).toBeUndefined();
});

test('a copy that the build uses stays where it is', async () => {
  const own = merged(changes, {
    Makefile: `${changes.get('Makefile')}\nULIB += $(U)/string.o\n`,
    'user/string.c': `${starter.get('kernel/string.c')}#include "user/stat.h"\n`,
    'user/stat.h': `${starter.get('kernel/stat.h')}int more;\n`,
  });
  expect(changesBetween(merged(starter, own), (await read(own)).tree!)).toEqual([]);
});

const lzma = rawZip([{ name: 'vm.c' }]);
lzma.writeUInt16LE(14, lzma.indexOf('PK\x01\x02') + 10);

test.each([
  ['a renamed file in its folder', moved('vm.c', 'vm_new.c'), /not clear.*kernel\/vm_new\.c/],
  ['a patch alone', merged({ 'cow.diff': '' }), /only a patch.*cow\.diff/],
  ['a patch and a test', merged(besideKernel, { 'cow.patch': '' }), /not used: cow\.patch/],
  ['a kernel in a RAR', merged(besideKernel, { 'kernel.rar': RAR }), /not used: kernel\.rar/],
  ['a zip in the base', merged(starter, { 'hw3.zip': lzma }), /not used: hw3\.zip/],
  ['a folder in the base', merged(starter, under('hw3/', changes)), /not used: hw3\/kernel/],
  ['LZMA', lzma, /not compressed with Deflate/],
  ['tar', Buffer.from(`${'\0'.repeat(257)}ustar`), /damaged.* tar archive/],
  ['xz', Buffer.from('\xfd7zXZ\0', 'latin1'), /damaged.* xz archive/],
  ['an empty file', Buffer.alloc(0), /empty/],
])('%s gets no tree, and a note that says why', async (_, source, why) => {
  const { tree, result } = await read(source);
  expect(tree).toBeUndefined();
  expect(result.notes[0]).toMatch(why);
});

test("the base's file is not graded in place of a link", async () => {
  for (const link of ['hw/kernel/vm.c', 'hw/kernel']) {
    const { tree, result } = await read(besideKernel, [link]);
    expect([tree, result.notes[0]]).toEqual([undefined, expect.stringContaining(link)]);
  }
});

test('a Makefile that was left out is named as the cause', async () => {
  const { result } = await read(without(changes, /Makefile/));
  expect(result.notes[0]).toMatch(/no changed Makefile.*user\/cowtest\.c/);
});

const course = await readCourse();

function reportWith(message: string) {
  const build = { ok: false, seconds: 1, diagnostics: [{ severity: 'error', message }] };
  const checks = [{ id: 'build', status: 'fail', reason: message, findings: [] }];
  return { score: 0, maxScore: 100, checks, build } as unknown as CheckReport;
}

test('files of another xv6 that do not build get no score, and one rewritten file does', async () => {
  const outcome = async (...names: string[]) => {
    const { result, baseMismatch } = await read(
      new Map(names.map((name) => [name, Buffer.from('int a;')])),
    );
    return scored(result, reportWith('unknown type'), course, baseMismatch);
  };
  const foreign = await outcome('kernel/vm.c', 'kernel/trap.c');
  expect(foreign).toMatchObject({ status: 'ambiguous', score: null });
  expect(foreign.notes[0]).toMatch(/different xv6/);
  expect(await outcome('kernel/vm.c')).toMatchObject({ status: 'graded', score: 0 });
});

test.each([
  messages.toolStopped,
  messages.toolStoppedSaying('out of memory'),
  'error in backend: IO failure on output stream: No space left on device',
])('a build that ends with "%s" gives no score', (message) => {
  const result = scored(unscored('unreadable', []), reportWith(message), course);
  expect(result).toMatchObject({ status: 'failed', score: null });
});

test.each([
  ['kernel/vm.c', "'sysinfo.h' file not found", true],
  ['kernel/vm.c', "undefined reference to 'update_times'", true],
  ['Makefile', messages.noRule("'user/_top'"), true],
  ['kernel/proc.c', "incompatible pointer to integer conversion passing 'int *'", true],
  ['kernel/vm.c', "incompatible pointer to integer conversion passing 'int *'", false],
  ['kernel/vm.c', 'expected expression', false],
  ['kernel/vm.c', "'C:/xv6/types.h' file not found", false],
])('in %s, "%s" may come from a missing phase: %s', (file, message, expected) => {
  const error = { file, message, severity: 'error', line: 1, column: 1 } as const;
  expect(errorFromMissingPhase([error], { tree: solution, base: starter }) === error).toBe(
    expected,
  );
});

test("the grader's digest changes with its code and with the checks", async () => {
  const digestWith = (worker: string, check: string) => {
    const root = folderOf({ 'dist/grading-worker.js': worker, 'checks/leak.c': check });
    return graderDigest(
      { ...course.assignment, folder: root },
      path.join(root, 'dist/grading-worker.js'),
    );
  };
  const digests = await Promise.all(['aa', 'aa', 'ab', 'ba'].map(([a, b]) => digestWith(a, b)));
  expect(digests.map((digest) => digests.indexOf(digest))).toEqual([0, 0, 2, 3]);
});

test('a tree with a numbered report in it is still one tree', async () => {
  const folder = folderOf({ 'kernel/vm.c': '', '40012345_report.pdf': '' });
  await expect(findSubmissions(folder, { zipName: '{ids}_hw3.zip' })).rejects.toThrow(
    'is a single xv6 tree',
  );
});

test('only a number that Excel would change is marked as text', () => {
  const numbers = ['040012345', '1'.repeat(16), '1'.repeat(15), '400123456789'];
  expect(numbers.map((each) => textCell(each) !== each)).toEqual([true, true, false, false]);
});
