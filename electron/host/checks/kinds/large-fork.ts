/** Runs a program that is given two thirds of memory, in pages, as its argument. */
import type { CheckKind } from '../test-kernel.ts';
import type { Reason } from '../verdict.ts';

export const largeFork: CheckKind<'large-fork'> = (kernel, { program }) => {
  const { boot, harness, longRun: instructions } = kernel;
  const { total } = harness.frames;
  const pages = Math.floor((total * 2) / 3);
  const run = kernel.run(program, { argument: `${pages}`, instructions, thorough: false });
  const failure = kernel.endOf(run);
  if (!failure) return { status: 'pass', reason: [{ key: 'big-fork-passed', pages, total }] };
  const fork = boot.forks.find(({ shared, copied }) => copied > shared);
  if (!fork || run.ending.kind !== 'failed') return failure;
  const { copied, shared, copier: where } = fork;
  const why: Reason = { key: 'fork-copies', copied, pages: copied + shared, where };
  const reason = [failure.reason[0], why];
  return {
    ...failure,
    reason,
    location: where?.source,
    causes: [kernel.noSharing],
    isIndirect: false,
  };
};
