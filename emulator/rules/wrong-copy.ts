import { Pte } from '../cpu/architecture.ts';
import { mappedFrame } from '../inspect/page-tables.ts';
import type { Fork } from '../kernel/forks.ts';
import type { KernelModel } from '../kernel/model.ts';
import type { PageChange } from '../kernel/pages.ts';
import { FRAME_BYTES } from '../view.ts';
import { blameCaller } from './evidence.ts';
import type { Rule } from './rule.ts';

/** After one of these, a page may have changed through no fault of the copy. */
export const OTHER_WRITERS: unknown[] = [
  ...['writable-shared', 'kernel-write', 'shared-frame-changed'],
  ...['mapped-and-free', 'double-free'],
];
const MAX_RESULT = 64;
const MAX_PAGES_OF_A_FORK = 16;

/** How many bytes have changed that the system call, if it is one, was not asked to write. */
function strayBytes({ memory }: KernelModel, { entry, after, contents }: PageChange): number {
  const words = memory.wordsOf(mappedFrame(after.mapping));
  if (!contents || !words) return contents ? FRAME_BYTES : 0;
  const isResult = (address: number): boolean =>
    entry.buffers.some(([start, length]) => address >= start && address < start + length);
  let count = 0;
  for (let index = 0; index < words.length; index++) {
    let address = after.page + 4 * index;
    for (let changed = words[index] ^ contents[index]; changed !== 0; changed >>>= 8, address++)
      if (changed & 0xff && !isResult(address)) count++;
  }
  return count;
}

/** Whether another thread can write to the page. */
function hasOtherWriter({ processes, memory }: KernelModel, change: PageChange): boolean {
  const { page, mapping } = change.after;
  return processes.read().some(({ pid, root }) => {
    const theirs = memory.mapping(root, page);
    return (
      pid !== change.process.pid && theirs & Pte.W && mappedFrame(theirs) === mappedFrame(mapping)
    );
  });
}

/** A page must hold the same bytes after a fork, a copy-on-write fault or a copy by `copyout`. */
export const wrongCopy: Rule = ({ kernel, findings, on, report }) => {
  const { memory, stores } = kernel;

  on(kernel.pages.returned, (change) => {
    const { process, after } = change;
    const stray = after.mapping === 0 ? 0 : strayBytes(kernel, change);
    if (stray === 0 || hasOtherWriter(kernel, change)) return;
    if (findings.some(({ kind }) => OTHER_WRITERS.includes(kind))) return;
    const { page: virtualAddress, mapping, store } = after;
    const { freed } = stores.log.of(mappedFrame(mapping));
    // The bytes are kfree's junk: the handler has freed the frame that it left mapped.
    if (freed?.entry === change.entry) {
      const about = { frame: mappedFrame(mapping), virtualAddress, processes: [process] };
      return report(
        { kind: 'mapped-and-free', error: null },
        { ...about, store: freed, skip: 'allocator' },
      );
    }
    // No more than the result itself: the copy was right, and the result is in the wrong place.
    const isMisplaced = change.entry.buffers.some(
      ([, length]) => stray <= Math.min(length, MAX_RESULT),
    );
    const blame = isMisplaced ? blameCaller(kernel.blame.store(store), /^copyout$/) : undefined;
    report(
      { kind: 'wrong-copy', byCall: change.entry.operation !== 'fault' },
      { frame: mappedFrame(mapping), virtualAddress, processes: [process], store, blame },
    );
  });

  // Another thread may write to the parent's page while the fork goes on.
  const isCompared = ({ copiedFrames, entry }: Fork): boolean =>
    copiedFrames.length <= MAX_PAGES_OF_A_FORK && !entry.process.inherited.usedAddedCall;
  on(kernel.forks.pageForked, (fork, { page, before, parent, child }) => {
    const original = mappedFrame(before);
    const hasMoved = mappedFrame(parent) !== original;
    const frame = mappedFrame(hasMoved ? parent : child);
    if (frame === original || !(before & Pte.U) || !isCompared(fork)) return;
    const [ours, theirs] = [memory.wordsOf(original), memory.wordsOf(frame)];
    if (!ours || theirs?.every((word, index) => word === ours[index])) return;
    const store = stores.lastTo(fork.child.root, page);
    report(
      { kind: 'wrong-copy', byCall: false },
      { frame: theirs ? frame : null, virtualAddress: page, processes: [fork.child], store },
    );
  });
};
