/** Kinds that look at the flag and the frames while a child shares its parent's pages. */
import { Pte } from '../../../../emulator/cpu/architecture.ts';
import { mappedFrame } from '../../../../emulator/inspect/page-tables.ts';
import { FRAME_BYTES } from '../../../../emulator/view.ts';
import { causeOf, ofKind } from '../causes.ts';
import { failureOf } from '../failures.ts';
import type { Run } from '../harness/run.ts';
import type { CheckKind, TestKernel } from '../test-kernel.ts';
import { NEEDS_DEBUG_INFO, PASSED, type Reason, type SourceLine } from '../verdict.ts';

/** A child's pages at the moment when its program calls `note("read" or "wrote", start, pages)`. */
interface ChildPages {
  readonly pid: number;
  readonly pages: number;
  /** How many of them no longer have the frame that its parent has. */
  readonly copied: number;
  readonly firstFlags: number;
  /** The line that mapped the last of those. */
  readonly copier: SourceLine | null;
}

const GLOBAL_BIT = 5;
const HARDWARE_BITS = [6, 7];

interface SharingRun {
  readonly run: Run;
  readonly notes: ReadonlyMap<string, ChildPages>;
}

/** Several checks look at the same run. */
export function runSharing(kernel: TestKernel, program: string): SharingRun {
  return kernel.once(`sharing ${program}`, () => share(kernel, program));
}

function share(kernel: TestKernel, program: string): SharingRun {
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
        const copier = model.blame.store(model.stores.lastTo(root, copied.at(-1) ?? -1)).source;
        notes.set(text, {
          pid: child.pid,
          pages: pages.length,
          copied: copied.length,
          firstFlags,
          copier,
        });
      },
    }),
  });
  return { run, notes };
}

export const flag: CheckKind<'pte-flag'> = (kernel, { program }) => {
  if (!kernel.seesProcesses) return NEEDS_DEBUG_INFO;
  const { run, notes } = runSharing(kernel, program);
  const { flag } = run.discovery;
  if (flag.state === 'pending') return kernel.endOf(run) ?? NEEDS_DEBUG_INFO;
  if (flag.state === 'absent') {
    const fork = run.forks.at(0) ?? kernel.boot.forks.at(0);
    const location = (fork?.sharer ?? fork?.copier)?.source;
    const name = kernel.tree.bits.find((each) => /COW/i.test(each.name))?.name;
    const unused: Reason[] = name && flag.why === 'copied' ? [{ key: 'flag-unused', name }] : [];
    const failure = failureOf(run, location, { key: 'flag', flag, name: undefined }, ...unused);
    const writable = [...kernel.boot.findings, ...run.findings].find(ofKind('writable-shared'));
    if (flag.why === 'writable' && writable) return { ...failure, causes: [causeOf(writable)] };
    return flag.why === 'copied' ? { ...failure, causes: [kernel.noSharing] } : failure;
  }
  const location = kernel.tree.bits.find(({ bit }) => flag.bits.includes(bit));
  const found: Reason = { key: 'flag', flag, name: location?.name };
  const bit = flag.bits.find((each) => HARDWARE_BITS.includes(each));
  if (bit !== undefined) return failureOf(run, location, found, { key: 'flag-of-hardware', bit });

  const advice: Reason[] = flag.bits.includes(GLOBAL_BIT) ? [{ key: 'flag-is-global' }] : [];
  const written = notes.get('wrote')?.firstFlags ?? 0;
  if (written & Pte.W && flag.bits.every((each) => written & (1 << each)))
    advice.push({ key: 'flag-stays' });
  return { status: 'pass', reason: [found], advice, location };
};

export const sharing: CheckKind<'sharing'> = (kernel, { program }) => {
  if (!kernel.seesProcesses) return NEEDS_DEBUG_INFO;
  const { run, notes } = runSharing(kernel, program);
  const [read, wrote] = [notes.get('read'), notes.get('wrote')];
  const fork = read && run.forks.find(({ childPid }) => childPid === read.pid);
  if (fork && read && fork.copied >= read.pages) {
    const { copied, shared, copier: where } = fork;
    const failure = failureOf(run, where?.source, {
      key: 'fork-copies',
      copied,
      pages: copied + shared,
      where,
    });
    const moment = where?.source ? { run, at: where.at, hart: where.hart } : failure.moment;
    return { ...failure, moment, causes: [kernel.noSharing] };
  }
  if (!fork || !read || !wrote) return kernel.endOf(run) ?? NEEDS_DEBUG_INFO;
  if (read.copied > 0)
    return failureOf(run, read.copier, { key: 'read-copies', copied: read.copied });
  if (wrote.copied > 1)
    return failureOf(run, wrote.copier, { key: 'write-copies-more', copied: wrote.copied });
  const advice: Reason[] = fork.copied > 0 ? [{ key: 'some-copied', copied: fork.copied }] : [];
  return { ...PASSED, advice };
};
