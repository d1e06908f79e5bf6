import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { CHECKOUT } from '../../support/scratch.ts';

/** Interrupts some work twice, the given time apart. */
function interruptTwice(gapMs: number) {
  const script = `import { once } from 'node:events';
    import { setTimeout as sleep } from 'node:timers/promises';
    import { untilInterrupted } from './electron/cli/interrupt.ts';
    await untilInterrupted(async (signal) => {
      process.kill(process.pid, 'SIGINT');
      await Promise.race([once(signal, 'abort'), sleep(10000)]);
      await sleep(${gapMs});
      process.kill(process.pid, 'SIGINT');
      await sleep(100);
      console.log('cleaned up');
    });`;
  return spawnSync(process.execPath, ['--import=tsx', '--input-type=module', '-e', script], {
    cwd: CHECKOUT,
    encoding: 'utf8',
  });
}

const onUnix = test.skipIf(process.platform === 'win32');

onUnix('a Ctrl-C that npm repeats does not cut the clean-up short', () => {
  expect(interruptTwice(0)).toMatchObject({ stdout: 'cleaned up\n', status: 130 });
});

onUnix('a later second Ctrl-C does not wait', () => {
  expect(interruptTwice(600)).toMatchObject({ stdout: '', signal: 'SIGINT' });
});
