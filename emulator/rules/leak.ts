import { aboutFrame, causeOf, MAX_FRAMES } from './evidence.ts';
import type { Evidence, Rule } from './rule.ts';

/** Every frame must be free, or reachable from the kernel's variables. */
export const leak: Rule = ({ kernel, on, use, report }) => {
  const { scanner, stores } = kernel;

  use(kernel.counters);
  on(scanner.scanned, ({ lost }) => {
    for (const frame of lost.slice(0, MAX_FRAMES)) {
      const { mismatch, unmapped, allocated, counted } = stores.log.of(frame);
      // A frame that was mapped and then properly unmapped was lost by the code that counted it.
      const cause: Evidence =
        mismatch || unmapped
          ? causeOf(mismatch, counted ?? unmapped)
          : { store: allocated, skip: 'allocator' };
      const pid = cause.store?.entry?.process.pid;
      const processes =
        pid === undefined ? [] : [{ pid, name: kernel.processes.withPid(pid)?.name ?? '' }];
      report(
        { kind: 'leak', frames: lost.length, error: mismatch?.error ?? null },
        { ...aboutFrame(kernel, frame), processes, ...cause },
      );
    }
  });
};
