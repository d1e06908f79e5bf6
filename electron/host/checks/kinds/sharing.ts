/** Kinds that look at the counters, the flag and the frames while a child shares its parent's pages. */
import { Pte } from '../../../../emulator/cpu/architecture.ts';
import { mappedFrame } from '../../../../emulator/inspect/page-tables.ts';
import { FRAME_BYTES } from '../../../../emulator/view.ts';
import { abnormalEnd, failureOf, matching } from '../failures.ts';
import type { Run } from '../harness/run.ts';
import type { CheckKind, TestKernel } from '../test-kernel.ts';
import { NEEDS_DEBUG_INFO, PASSED, type Reason } from '../verdict.ts';

/** A child's pages at the moment when its program calls `note("read" or "wrote", start, pages)`. */
interface ChildPages {
  readonly pid: number;
  readonly pages: number;
  /** How many of them no longer have the frame that its parent has. */
  readonly copied: number;
  readonly firstFlags: number;
}

const GLOBAL_BIT = 5;
const HARDWARE_BITS = [6, 7];

function runSharing(
  kernel: TestKernel,
  program: string,
): { run: Run; notes: Map<string, ChildPages> } {
  const notes = new Map<string, ChildPages>();
  const run = kernel.run(program, {
    script: ({ model }) => ({
      onNote: ({ text, first, second }, hart) => {
        const root = model.rootOn(hart);
        const all = model.processes.read();
        const child = all.find((each) => each.root === root);
        const parent = all.find(({ pid }) => pid === child?.parentPid);
        if (!child || !parent) return;
        const pages = Array.from(
          { length: Number(second) },
          (_, at) => Number(first) + at * FRAME_BYTES,
        );
        const frameIn = (table: number, page: number): number =>
          mappedFrame(model.memory.mapping(table, page));
        const copied = pages.filter((page) => frameIn(root, page) !== frameIn(parent.root, page));
        const firstFlags = model.memory.mapping(root, pages[0]);
        notes.set(text, { pid: child.pid, pages: pages.length, copied: copied.length, firstFlags });
      },
    }),
  });
  return { run, notes };
}

export const counters: CheckKind<'refcounts'> = (kernel, { program, rules }) => {
  if (!kernel.seesProcesses) return NEEDS_DEBUG_INFO;
  const { run } = kernel.once(`sharing ${program}`, () => runSharing(kernel, program));
  const { counters } = run.discovery;
  const reason = [{ key: 'counters', counters }] as const;
  if (counters.state !== 'found') return failureOf(run, ...reason);
  const lock = counters.unnamedLock;
  const advice: Reason[] = lock === undefined ? [] : [{ key: 'unnamed-lock', lock }];
  return { ...(kernel.failureIn(run, matching(rules)) ?? { status: 'pass', reason }), advice };
};

export const flag: CheckKind<'pte-flag'> = (kernel, { program }) => {
  if (!kernel.seesProcesses) return NEEDS_DEBUG_INFO;
  const { run, notes } = kernel.once(`sharing ${program}`, () => runSharing(kernel, program));
  const { flag } = run.discovery;
  if (flag.state !== 'found') {
    const [fork] = run.forks;
    const location = (fork?.sharer ?? fork?.copier)?.source;
    return { ...failureOf(run, { key: 'flag', flag, name: undefined }), location };
  }
  const location = kernel.tree.bits.find(({ bit }) => flag.bits.includes(bit));
  const found: Reason = { key: 'flag', flag, name: location?.name };
  const bit = flag.bits.find((each) => HARDWARE_BITS.includes(each));
  if (bit !== undefined)
    return { ...failureOf(run, found, { key: 'flag-of-hardware', bit }), location };

  const advice: Reason[] = flag.bits.includes(GLOBAL_BIT) ? [{ key: 'flag-is-global' }] : [];
  const written = notes.get('wrote')?.firstFlags ?? 0;
  if (written & Pte.W && flag.bits.every((each) => written & (1 << each)))
    advice.push({ key: 'flag-stays' });
  return { status: 'pass', reason: [found], advice, location };
};

export const sharing: CheckKind<'sharing'> = (kernel, { program }) => {
  if (!kernel.seesProcesses) return NEEDS_DEBUG_INFO;
  const { run, notes } = kernel.once(`sharing ${program}`, () => runSharing(kernel, program));
  const [read, wrote] = [notes.get('read'), notes.get('wrote')];
  const fork = read && run.forks.find(({ childPid }) => childPid === read.pid);
  if (fork && read && fork.copied >= read.pages) {
    const { copied, shared, copier: where } = fork;
    const failure = failureOf(run, { key: 'fork-copies', copied, pages: copied + shared, where });
    const moment = where?.source ? { run, at: where.at, hart: where.hart } : failure.moment;
    return { ...failure, location: where?.source, moment };
  }
  if (!fork || !read || !wrote) return abnormalEnd(run, [kernel.boot]) ?? NEEDS_DEBUG_INFO;
  if (read.copied > 0) return failureOf(run, { key: 'read-copies', copied: read.copied });
  if (wrote.copied > 1) return failureOf(run, { key: 'write-copies-more', copied: wrote.copied });
  const advice: Reason[] = fork.copied > 0 ? [{ key: 'some-copied', copied: fork.copied }] : [];
  return { ...PASSED, advice };
};
