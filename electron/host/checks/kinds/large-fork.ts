/** Runs a program that is given two thirds of memory, in pages, as its argument. */
import { abnormalEnd } from '../failures.ts';
import type { CheckKind } from '../test-kernel.ts';
import type { Reason } from '../verdict.ts';

export const largeFork: CheckKind<'large-fork'> = (kernel, { program }) => {
  const { boot, harness, longRun: instructions } = kernel;
  const { total } = harness.frames;
  const pages = Math.floor((total * 2) / 3);
  const run = kernel.run(program, { argument: `${pages}`, instructions, thorough: false });
  const failure = abnormalEnd(run, [boot]);
  if (!failure) return { status: 'pass', reason: [{ key: 'big-fork-passed', pages, total }] };
  const fork = boot.forks.find(({ shared, copied }) => copied > shared);
  if (!fork || run.ending.kind !== 'failed') return failure;
  const { copied, shared, copier: where } = fork;
  const why: Reason = { key: 'fork-copies', copied, pages: copied + shared, where };
  return { ...failure, reason: [...failure.reason, why], location: where?.source };
};
