import type { Blame } from '../kernel/blame.ts';
import type { KernelModel } from '../kernel/model.ts';
import type { StoreRecord } from '../kernel/store-record.ts';
import { aboutFrame, blameCaller, causeOf, MAX_FRAMES, miscountOf } from './evidence.ts';
import type { Evidence, Rule } from './rule.ts';

/** The helper that lowered the counter did its work. Its caller should then have freed the frame. */
function lastDecision({ blame }: KernelModel, counted: StoreRecord): Blame {
  const inKfree = blameCaller(blame.store(counted), /^kfree$/);
  return inKfree.source?.function === 'kfree' ? inKfree : blame.store(counted, 'allocator');
}

/** Every frame must be free, or reachable from the kernel's variables. */
export const leak: Rule = ({ kernel, on, use, report }) => {
  const { scanner, stores } = kernel;

  use(kernel.counters);
  on(scanner.scanned, ({ lost }) => {
    for (const frame of lost.slice(0, MAX_FRAMES)) {
      const { unmapped, allocated, counted } = stores.log.of(frame);
      const mismatch = miscountOf(kernel, frame, 'high');
      // A frame that was mapped and then properly unmapped was lost by the code that counted it.
      const cause: Evidence =
        mismatch || unmapped
          ? causeOf(kernel, mismatch, counted ?? unmapped)
          : { store: allocated, skip: 'allocator' };
      const blame = !mismatch && unmapped && counted ? lastDecision(kernel, counted) : cause.blame;
      const pid = cause.store?.entry?.process.pid;
      const processes =
        pid === undefined ? [] : [{ pid, name: kernel.processes.withPid(pid)?.name ?? '' }];
      report(
        { kind: 'leak', frames: lost.length, error: mismatch?.error ?? null },
        { ...aboutFrame(kernel, frame), processes, ...cause, blame },
      );
    }
  });
};
