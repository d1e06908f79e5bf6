/** The checks of what the assignment asks for, apart from `build` and `own-test`. */
import { Pte } from '../../../emulator/cpu/architecture.ts';
import { mappedFrame } from '../../../emulator/inspect/page-tables.ts';
import { FRAME_BYTES } from '../../../emulator/view.ts';
import type { Check, Examination } from './examination.ts';
import { breakdownOf, type Concern, failureOf, findingIn, ofKind } from './judging.ts';
import type { Phrase, Verdict } from './reasons.ts';
import type { Run } from './harness/harness.ts';
import { rootOn } from './harness/signals.ts';

/** A child's pages at a moment of `sharing.c`. */
interface Look {
  readonly pid: number;
  readonly pages: number;
  /** How many of them no longer have the frame that its parent has. */
  readonly copied: number;
  readonly firstFlags: number;
}

export const NEEDS_DEBUG_INFO: Verdict = { status: 'skip', reason: [{ key: 'needs-debug-info' }] };
const GLOBAL_BIT = 5;
const HARDWARE_BITS = [6, 7];

export const COUNTING: Concern = ofKind(
  'counters-overflow',
  'wrong-count',
  'unlocked-count',
  'mapped-and-free',
  'double-free',
  'broken-free-list',
);
export const ISOLATION: Concern = ofKind('writable-shared', 'wrong-copy', 'mapped-and-free');

function sharing(examination: Examination): { run: Run; looks: Map<string, Look> } {
  const looks = new Map<string, Look>();
  const run = examination.run('sharing', {
    script: ({ auditor: { kernel } }) => ({
      onNote: ({ text, first, second }, hart) => {
        const root = rootOn(hart, kernel.memory);
        const all = kernel.processes?.read() ?? [];
        const child = all.find((each) => each.root === root);
        const parent = all.find(({ pid }) => pid === child?.parentPid);
        if (!child || !parent) return;
        const pages = Array.from(
          { length: Number(second) },
          (_, at) => Number(first) + at * FRAME_BYTES,
        );
        const frameIn = (table: number, page: number): number =>
          mappedFrame(kernel.mappingOf(table, page));
        const copied = pages.filter((page) => frameIn(root, page) !== frameIn(parent.root, page));
        const firstFlags = kernel.mappingOf(root, pages[0]);
        looks.set(text, { pid: child.pid, pages: pages.length, copied: copied.length, firstFlags });
      },
    }),
  });
  return { run, looks };
}

export const checkBoot: Check = ({ boot }) =>
  breakdownOf(boot) ?? { status: 'pass', reason: [{ key: 'passed', id: 'boot' }] };

export const checkCounters: Check = (examination) => {
  if (!examination.seesProcesses) return NEEDS_DEBUG_INFO;
  const { run } = examination.once(sharing);
  const { counters } = run.discovery;
  const reason = [{ key: 'counters', counters }] as const;
  if (counters.state !== 'found') return failureOf(run, ...reason);
  const lock = counters.unnamedLock;
  const advice: Phrase[] = lock === undefined ? [] : [{ key: 'unnamed-lock', lock }];
  return { ...(examination.failureIn(run, COUNTING) ?? { status: 'pass', reason }), advice };
};

export const checkFlag: Check = (examination) => {
  if (!examination.seesProcesses) return NEEDS_DEBUG_INFO;
  const { run, looks } = examination.once(sharing);
  const { flag } = run.discovery;
  if (flag.state !== 'found') {
    const [fork] = run.forks;
    const place = (fork?.sharer ?? fork?.copier)?.source;
    return { ...failureOf(run, { key: 'flag', flag, name: undefined }), place };
  }
  const place = examination.tree.bits.find(({ bit }) => flag.bits.includes(bit));
  const found: Phrase = { key: 'flag', flag, name: place?.name };
  const bit = flag.bits.find((each) => HARDWARE_BITS.includes(each));
  if (bit !== undefined)
    return { ...failureOf(run, found, { key: 'flag-of-hardware', bit }), place };

  const advice: Phrase[] = flag.bits.includes(GLOBAL_BIT) ? [{ key: 'flag-is-global' }] : [];
  const written = looks.get('wrote')?.firstFlags ?? 0;
  if (written & Pte.W && flag.bits.every((each) => written & (1 << each)))
    advice.push({ key: 'flag-stays' });
  return { status: 'pass', reason: [found], advice, place };
};

export const checkNoCopy: Check = (examination) => {
  if (!examination.seesProcesses) return NEEDS_DEBUG_INFO;
  const { run, looks } = examination.once(sharing);
  const [read, wrote] = [looks.get('read'), looks.get('wrote')];
  const fork = read && run.forks.find(({ childPid }) => childPid === read.pid);
  if (fork && read && fork.copied >= read.pages) {
    const { copied, shared, copier: where } = fork;
    const failure = failureOf(run, { key: 'fork-copies', copied, pages: copied + shared, where });
    const moment = where?.source ? { run, at: where.at, hart: where.hart } : failure.moment;
    return { ...failure, place: where?.source, moment };
  }
  if (!fork || !read || !wrote) return breakdownOf(run, [examination.boot]) ?? NEEDS_DEBUG_INFO;
  if (read.copied > 0) return failureOf(run, { key: 'read-copies', copied: read.copied });
  if (wrote.copied > 1) return failureOf(run, { key: 'write-copies-more', copied: wrote.copied });
  const advice: Phrase[] = fork.copied > 0 ? [{ key: 'some-copied', copied: fork.copied }] : [];
  return { status: 'pass', reason: [{ key: 'passed', id: 'no-copy' }], advice };
};

export const checkBigFork: Check = (examination) => {
  const { boot, harness, longRun: instructions } = examination;
  const { total } = harness.frames;
  const pages = Math.floor((total * 2) / 3);
  const run = examination.run('big-fork', { argument: `${pages}`, instructions, thorough: false });
  const failure = breakdownOf(run, [boot]);
  if (!failure) return { status: 'pass', reason: [{ key: 'big-fork-passed', pages, total }] };
  const fork = boot.forks.find(({ shared, copied }) => copied > shared);
  if (!fork || run.ending.kind !== 'failed') return failure;
  const { copied, shared, copier: where } = fork;
  const why: Phrase = { key: 'fork-copies', copied, pages: copied + shared, where };
  return { ...failure, reason: [...failure.reason, why], place: where?.source };
};

export const checkIsolation: Check = (examination) =>
  findingIn([examination.boot], ISOLATION) ??
  examination.failureIn(examination.run('isolation'), ISOLATION) ??
  examination.safe('isolation');
