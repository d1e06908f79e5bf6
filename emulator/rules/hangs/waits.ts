/** What a sleeping process is waiting for. */

import type { KernelModel } from '../../kernel/model.ts';
import type { ProcessRecord } from '../../kernel/process-table.ts';

export interface Wait {
  readonly process: ProcessRecord;
  readonly channel: number;
  /** Such as `ticks` or `pipe.nread`. */
  readonly name: string;
  readonly what: 'input' | 'time' | 'child' | 'pipe' | 'disk' | 'lock' | 'log' | 'other';
}

export function waitsOf(kernel: KernelModel, processes: readonly ProcessRecord[]): Wait[] {
  return processes
    .filter(({ state }) => state === 'SLEEPING')
    .map((process) => {
      const channel = kernel.threads.read('proc', process.address, 'chan');
      const name = kernel.variables.targetName(channel);
      return { process, channel, name, what: classify(kernel, process, channel, name) };
    });
}

function classify(
  kernel: KernelModel,
  process: ProcessRecord,
  channel: number,
  name: string,
): Wait['what'] {
  const thread = kernel.threads.switchedOut(process);
  const calls = thread ? kernel.blame.stackOf(thread).map((frame) => frame.function ?? '') : [];
  const isIn = (pattern: RegExp): boolean => calls.some((call) => pattern.test(call));
  if (isIn(/^acquiresleep$/)) return 'lock';
  if (name === 'ticks' || isIn(/^sys_(sleep|pause)$/)) return 'time';
  if (isIn(/^consoleread$/) || /^cons\b/.test(name)) return 'input';
  if (isIn(/^pipe(read|write)$/)) return 'pipe';
  if (isIn(/^begin_op$/)) return 'log';
  if (isIn(/^virtio_disk_rw$/)) return 'disk';
  return channel === process.address && isIn(/wait/) ? 'child' : 'other';
}
