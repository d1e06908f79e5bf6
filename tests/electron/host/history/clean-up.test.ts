import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { cleanUpWorkspace } from '../../../../electron/host/history/clean-up.ts';
import { scratchFolder } from '../../../support/scratch.ts';

vi.mock('../../../../electron/host/history/find-repository.ts', () => ({
  candidateTops: () => sleep(100, []),
}));

test('a tree with no lab folder causes no unhandled rejection while a slow home folder is read', async () => {
  const onRejection = vi.fn();
  process.on('unhandledRejection', onRejection);
  onTestFinished(() => void process.off('unhandledRejection', onRejection));
  await cleanUpWorkspace(scratchFolder());
  expect(onRejection).not.toHaveBeenCalled();
});
