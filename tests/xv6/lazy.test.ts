import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { proveAssignment } from '../../electron/host/authoring/prove.ts';
import { readCourse } from '../../electron/host/course/course.ts';
import { buildTree } from '../../electron/host/toolchain/build-tree.ts';
import { checked } from '../electron/host/checks/checked.ts';
import { applyEdits, SMALL_MEMORY } from '../support/mutations.ts';
import { QUICK_PROOF } from '../support/proof.ts';
import { findQemu, runOnQemu } from '../support/qemu.ts';
import { CHECKOUT } from '../support/scratch.ts';
import { lazyTree, lazyWithCow } from './lazy-designs.ts';

const hasQemu = findQemu() !== undefined;
if (!hasQemu) console.warn('SKIPPED: lazy is not tested on QEMU, which is not installed.');

/** One for each way in which the lab finds a line. `assignment prove lazy` runs them all. */
const MISTAKES = [
  ...['still-eager', 'unmap-panics', 'unmap-stops', 'no-handler', 'not-writable', 'not-rounded'],
  ...['size-wraps', 'copyin-refuses', 'size-off-by-one', 'leaks-on-refusal'],
];

test('the assignment is proved', async () => {
  const only = ['handout', 'solution', 'starter', ...MISTAKES];
  const { steps } = await proveAssignment('lazy', { ...QUICK_PROOF, only });
  expect(steps.filter(({ holds }) => !holds)).toEqual([]);
  expect(steps.map(({ id }) => id)).toEqual(only);
  const listed = readFileSync(path.join(CHECKOUT, 'xv6/assignments/lazy/mistakes.json'), 'utf8');
  const placed = JSON.parse(listed).mistakes.filter((each: object) => 'function' in each);
  expect(placed.map(({ id }: { id: string }) => id)).toEqual(expect.arrayContaining(MISTAKES));
}, 900_000);

test('the solution gets full marks together with copy-on-write', async () => {
  const course = await readCourse(undefined, 'lazy');
  const { failures, report } = await checked(applyEdits(lazyWithCow(), SMALL_MEMORY), undefined, { course });
  expect(failures).toEqual({});
  expect(report.score).toBe(100);
}, 600_000);

test.skipIf(!hasQemu)('the solution works on QEMU', async () => {
  const root = applyEdits(lazyTree(), SMALL_MEMORY);
  const { kernel, disk } = (await buildTree({ root, toolchain: 'embedded' })).products!;
  const commands = ['lazytest', 'regress malloc', 'regress wild-store'];
  const { output } = await runOnQemu({ kernel, disk, harts: 2, commands, timeoutSeconds: 400 });
  expect(output).toMatch(/lazytest: ok[^]*malloc: ok[^]*wild-store: ok/);
}, 420_000);
