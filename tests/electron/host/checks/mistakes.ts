/** Mistakes whose damage shows far from their cause, or that only one kind of page shows. */
import {
  type Edit,
  KALLOC,
  type Mutation,
  MUTATIONS,
  TRAP,
  VM,
} from '../../../support/mutations.ts';
import { BITMAP, chained, LAZY_SBRK, TABLE_OF_TABLES } from './designs.ts';

const SEES_PROCESSES: Edit = [
  VM,
  '#include "defs.h"',
  '#include "spinlock.h"\n#include "proc.h"\n$&',
];
const NO_INCREMENT: Edit = [VM, /(kref_increment|share)\(\(void \*\)pa\);/, ''];
const NO_PANICS: Edit = [KALLOC, /if \(owners < \d\)\n.*\n/g, '(void)owners;\n'];
const HANDLER = 'uvmunshare(p->pagetable, r_stval())';
const FLAGS = '(PTE_FLAGS(*pte) & ~PTE_COW) | PTE_W';

export const SKIPS_THE_STORE: Edit = [
  TRAP,
  /< 0\)\n\s*kill_for_fault\(p\);/,
  '$&\n    p->trapframe->epc += 4;',
];

export const MISTAKES: Record<string, Mutation> = {
  'handler-skips-the-store': {
    mistake: 'moves epc past the store',
    edits: [SKIPS_THE_STORE],
    check: 'isolation',
    cause: /epc is moved past the instruction that faulted/,
    culprit: 'usertrap',
  },
  'handler-sets-a0': {
    mistake: 'gives the result of its handler to the program',
    edits: [
      [
        TRAP,
        'if (uvmunshare(p->pagetable, r_stval()) < 0)',
        'if ((int)(p->trapframe->a0 = uvmunshare(p->pagetable, r_stval())) < 0)',
      ],
    ],
    check: 'isolation',
    cause: /resumed with another value in a0/,
    culprit: 'usertrap',
  },
  'copy-loses-user': {
    mistake: 'maps a copy without PTE_U',
    edits: [[VM, FLAGS, 'PTE_V | PTE_R | PTE_W']],
    check: 'isolation',
    cause: /has lost PTE_U/,
    culprit: 'uvmunshare',
  },
  'copy-stays-protected': {
    mistake: 'maps a copy without PTE_W',
    edits: [[VM, FLAGS, 'PTE_FLAGS(*pte)']],
    check: 'isolation',
    cause: /repeats for ever/,
    culprit: 'uvmunshare',
  },
  'copies-backwards': {
    mistake: 'copies the new frame over the old',
    edits: [[VM, 'memmove(copy, frame,', 'memmove(frame, copy,']],
    check: 'isolation',
    cause: /overwrote frame/,
    culprit: 'uvmunshare',
  },
  'junk-first': {
    mistake: 'fills a frame with junk before it looks at the counter',
    edits: [[KALLOC, '  if (kref_decrement(pa) > 0)', '  memset(page, FREED_JUNK, PGSIZE);\n$&']],
    check: 'isolation',
    cause: /overwrote frame/,
    culprit: 'kfree',
  },
  'no-increment': {
    mistake: 'never raises a counter',
    edits: [NO_INCREMENT],
    check: 'isolation',
    cause: /mapped again with no increment/,
    culprit: 'uvmcopy',
  },
  'starts-at-zero': {
    mistake: 'leaves a new frame with a counter of 0',
    edits: [NO_PANICS, [KALLOC, 'kref_set(page, 1)', 'kref_set(page, 0)']],
    check: 'isolation',
    cause: /was not 1 when the frame was allocated/,
    culprit: 'kalloc',
  },
  'starts-at-two': {
    mistake: 'gives a new frame a counter of 2',
    edits: [[KALLOC, 'kref_set(page, 1)', 'kref_set(page, 2)']],
    check: 'no-leak',
    cause: /was not 1 when the frame was allocated/,
    culprit: 'kalloc',
  },
  'refuses-unaligned': {
    mistake: 'refuses a fault that is not at the start of a page',
    edits: [
      [VM, '  if (frame == 0)\n    return -1;', '$&\n  if (va % PGSIZE != 0)\n    return -1;'],
    ],
    check: 'isolation',
    cause: /was killed, though the page is valid/,
    culprit: 'uvmunshare',
  },
  'parent-unmarked': {
    mistake: 'marks only the child',
    edits: [
      [
        VM,
        /if \(\*pte & PTE_W\)\n.*/,
        'int mark = *pte & PTE_W ? PTE_COW : 0;\n    *pte &= ~PTE_W;',
      ],
      [VM, 'pa, PTE_FLAGS(*pte)) < 0', 'pa, PTE_FLAGS(*pte) | mark) < 0'],
    ],
    check: 'isolation',
    cause: /has no copy-on-write flag/,
    culprit: 'uvmcopy',
  },
  'skips-last-page': {
    mistake: 'leaves out the last, partial page',
    edits: [[VM, 'va = 0; va < size;', 'va = 0; va + PGSIZE <= size;']],
    check: 'isolation',
    cause: /is missing/,
    culprit: 'uvmcopy',
  },
  'accepts-any-store': {
    mistake: 'reports success for a page without the flag',
    spares: 'no-leak',
    edits: [[VM, /(if \(!\(\*pte & PTE_COW\)\)\s+return) -1/, '$1 0']],
    check: 'read-only-text',
    cause: /repeats for ever/,
    culprit: 'uvmunshare',
  },
  'copyout-shared-stack': {
    mistake: 'takes the stack to be private in copyout',
    edits: [
      SEES_PROCESSES,
      [
        VM,
        '  if (!(*pte & PTE_W) && uvmunshare',
        '  if (va / PGSIZE == myproc()->trapframe->sp / PGSIZE)\n    return PTE2PA(*pte);\n$&',
      ],
    ],
    check: 'copyout',
    cause: /kernel wrote to a shared copy-on-write page/,
    culprit: 'walkaddr_writable',
  },
  'copyout-first-page': {
    mistake: 'copies only the first page of a copyout',
    edits: [
      [
        VM,
        /(while \(length > 0\) \{\s+uint64 pa = )walkaddr_writable/,
        'if (length > 0 && !walkaddr_writable(pagetable, dstva))\n    return -1;\n  $1walkaddr',
      ],
    ],
    check: 'copyout',
    cause: /kernel wrote to a shared copy-on-write page/,
    culprit: 'copyout',
  },
  'copyout-refuses': {
    mistake: 'refuses a shared page in copyout',
    edits: [[VM, ' && uvmunshare(pagetable, va) < 0)', ')']],
    check: 'copyout',
    cause: /must copy such a page, not refuse it/,
    culprit: 'walkaddr_writable|copyout',
  },
  'lazy-kalloc-unchecked': {
    ...MUTATIONS['kalloc-falls-back'],
    mistake: 'has a lazy sbrk, and writes to the shared frame when kalloc fails',
    edits: [...LAZY_SBRK, ...MUTATIONS['kalloc-falls-back'].edits],
  },
  'hash-unlocked': {
    mistake: 'changes counters in a hash table without the lock',
    edits: [
      ...chained(61),
      [KALLOC, /(void share.*)\n.*acquire.*([^]*?)release\(&nodes\);/, '$1$2'],
    ],
    check: 'kref',
    cause: /no lock around it/,
    culprit: 'share',
  },
  'tables-race': {
    mistake: 'tests a counter in a table of tables after it has released the lock',
    edits: [...TABLE_OF_TABLES, [KALLOC, 'change(pa, -1) > 0', '(change(pa, -1), owners(pa) > 0)']],
    check: 'races',
    cause: /freed twice.*This is a race/,
    culprit: 'kfree',
  },
  'bitmap-leak': {
    mistake: 'has a bitmap allocator, and keeps its share of the frame that it copied',
    edits: [...BITMAP, ...MUTATIONS['fault-keeps-reference'].edits],
    check: 'no-leak',
    cause: /no decrement of its counter/,
    culprit: 'uvmunshare',
  },
  'kalloc-sets-nothing': {
    mistake: 'does not set the counter in kalloc',
    edits: [[KALLOC, 'kref_set(page, 1);', '']],
    check: 'boot',
    cause: /kalloc does not set the counter/,
    culprit: 'kalloc',
  },
  'boot-frames-uncounted': {
    mistake: 'frees nothing at boot, as the counters go to -1',
    edits: [
      NO_PANICS,
      [KALLOC, /kref_set\(\(void \*\)pa, 1\);/, ''],
      [KALLOC, '(pa) > 0)', '(pa) != 0)'],
    ],
    check: 'boot',
    cause: /frames that were never allocated/,
    culprit: 'freerange',
  },
  'frees-the-copy': {
    mistake: 'frees the copy instead of the old frame',
    edits: [[VM, 'kfree(frame);', 'kfree(copy);']],
    check: 'isolation',
    cause: /is on the free list while/,
    culprit: 'uvmunshare',
  },
  'wrong-address': {
    mistake: 'gives its handler sepc instead of stval',
    edits: [[TRAP, 'p->pagetable, r_stval()', 'p->pagetable, r_sepc()']],
    check: 'isolation',
    cause: /did not give its handler an address/,
    culprit: 'usertrap',
  },
  'unmaps-too-soon': {
    mistake: 'unmaps the page before it knows that there is memory for a copy',
    edits: [[VM, '  void *copy = kalloc();', '  *(volatile pte_t *)pte &= ~PTE_V;\n$&']],
    check: 'out-of-memory',
    cause: /is missing/,
    culprit: 'uvmunshare',
  },
  'shrink-keeps-frames': {
    mistake: 'tells uvmunmap not to free as a process shrinks',
    edits: [
      [VM, '/ PGSIZE, 1);\n  return new_size', '/ PGSIZE, new_size == 0);\n  return new_size'],
    ],
    check: 'no-leak',
    cause: /no decrement of its counter/,
    culprit: 'uvmdealloc',
  },
  'lowers-twice': {
    mistake: 'lowers a counter in uvmunmap as well as in kfree',
    edits: [
      [VM, '    if (do_free)\n', '    if (do_free && kref_get(page) > 1)\n      kfree(page);\n$&'],
    ],
    check: 'isolation',
    cause: /lowered though no mapping was removed/,
    culprit: 'uvmunmap',
  },
  'leaks-when-refusing': {
    mistake: 'allocates the copy before it knows that the page is copy-on-write',
    edits: [[VM, 'if (!(*pte & PTE_COW))', 'if (!(*pte & PTE_COW) && kalloc())']],
    check: 'no-leak',
    cause: /a leak/,
    culprit: 'uvmunshare',
  },
  'counts-the-copy-again': {
    mistake: 'raises the counter of a copy that kalloc has counted',
    edits: [[VM, '  kfree(frame);', '  kref_increment(copy);\n$&']],
    check: 'no-leak',
    cause: /raised for a mapping that was never made/,
    culprit: 'uvmunshare',
  },
  'increments-by-two': {
    mistake: 'adds 2 in its helper',
    edits: [[KALLOC, '++*kref_counter(pa)', '*kref_counter(pa) += 2']],
    check: 'kref',
    cause: /is 3 but should be 2/,
    culprit: 'kref_increment',
  },
  'counts-no-frame': {
    mistake: 'sets a counter before it knows that a frame was free',
    edits: [[KALLOC, /( {2}if \(page == 0\)\n.*\n)( {2}kref_set.*\n)/, '$2$1']],
    check: 'out-of-memory',
    cause: /No memory was left/,
    culprit: 'kalloc',
  },
  'tests-the-old-count': {
    mistake: 'gives kfree the count from before the decrement',
    edits: [[KALLOC, '--*kref_counter(pa)', '(*kref_counter(pa))--']],
    check: 'boot',
    cause: /falls from 1 to 0.*lowered in kref_decrement/,
    culprit: 'kfree',
  },
  'copyout-trusts-size': {
    mistake: "bounds copyout by the caller's size, even for exec",
    edits: [
      SEES_PROCESSES,
      [
        VM,
        'if (walkaddr(pagetable, va) == 0)',
        'if (va >= myproc()->sz || !walkaddr(pagetable, va))',
      ],
    ],
    check: 'boot',
    cause: /copyout refused to write the arguments of exec/,
    culprit: 'walkaddr_writable|copyout',
  },
  'frees-without-memory': {
    mistake: 'gives up the shared frame when kalloc fails',
    edits: [[VM, /if \(copy == 0\)\n\s*return -1;/, 'if (copy == 0) return kfree(frame), -1;']],
    check: 'out-of-memory',
    cause: /was freed twice.*lowered though no mapping was removed/,
    culprit: 'uvmunshare',
  },
  'rounds-up': {
    mistake: 'rounds the address of a fault up',
    edits: [[TRAP, HANDLER, 'uvmunshare(p->pagetable, PGROUNDUP(r_stval()))']],
    check: 'isolation',
    cause: /did not give its handler an address in that page/,
    culprit: 'usertrap',
  },
  'kernel-table': {
    mistake: "gives its handler the kernel's page table",
    edits: [[TRAP, HANDLER, 'uvmunshare((pagetable_t)(r_satp() << 12), r_stval())']],
    check: 'isolation',
    cause: /did not give its handler this process's page table/,
    culprit: 'usertrap',
  },
  'success-is-failure': {
    mistake: "takes its handler's success for a failure",
    edits: [[TRAP, `${HANDLER} < 0`, `${HANDLER} <= 0`]],
    check: 'isolation',
    cause: /had been made writable/,
    culprit: 'usertrap',
  },
  'flag-is-one': {
    mistake: 'compares a masked flag with 1',
    edits: [[VM, 'if (!(*pte & PTE_COW))', 'if ((*pte & PTE_COW) != 1)']],
    check: 'isolation',
    cause: /The write was refused/,
    culprit: 'uvmunshare',
  },
  'increment-sets-two': {
    mistake: 'has an increment that always gives 2',
    edits: [[KALLOC, '++*kref_counter(pa)', '*kref_counter(pa) = 2']],
    check: 'kref',
    cause: /no increment/,
    culprit: 'kref_increment',
  },
  'decrement-stores-nothing': {
    mistake: 'has a decrement that stores nothing',
    edits: [[KALLOC, '--*kref_counter(pa)', '*kref_counter(pa) - 1']],
    check: 'kref',
    cause: /no decrement/,
    culprit: 'kref_decrement',
  },
  'reads-one-less': {
    mistake: 'has a helper that reads a counter as one less',
    edits: [[KALLOC, 'owners = *kref_counter(pa);', 'owners = *kref_counter(pa) - 1;']],
    check: 'isolation',
    cause: /is writable in/,
    culprit: 'kref_get',
  },
  'counts-fresh-pages': {
    mistake: 'counts a new page again in uvmalloc',
    edits: [
      [VM, /uint64 uvmalloc[^]*?void \*(\w+) = kalloc\w*\(\);/, '$& if ($1) kref_increment($1);'],
    ],
    check: 'no-leak',
    cause: /counter was raised/,
    culprit: 'uvmalloc',
  },
  'shared-counters': {
    mistake: 'gives two frames one counter',
    edits: [[KALLOC, '((uint64)pa - KERNBASE) / PGSIZE]', '((uint64)pa - KERNBASE) >> 13]']],
    check: 'boot',
    cause: /the same counter/,
    culprit: 'kref_counter',
  },
  'counts-virtual-address': {
    mistake: 'gives its counter a virtual address',
    edits: [[VM, 'kref_increment((void *)pa);', 'kref_increment((void *)va);']],
    check: 'boot',
    cause: /not a page of kalloc's/,
    culprit: 'uvmcopy',
  },
  'size-before-copy': {
    mistake: "sets the child's size before its pages exist",
    edits: [['kernel/proc.c', 'if (uvmcopy(', 'child->sz = parent->sz;\n  $&']],
    check: 'out-of-memory',
    cause: /is not mapped/,
    culprit: 'fork',
  },
  'copyout-ends-only': {
    mistake: 'copies only the first and last page of a copyout',
    edits: [
      [
        VM,
        /uint64 pa = walkaddr_writable\(pagetable, dstva\);/,
        'uint64 pa = length > PGSIZE && dstva % PGSIZE == 0 ? walkaddr(pagetable, dstva) : walkaddr_writable(pagetable, dstva);',
      ],
    ],
    check: 'copyout',
    cause: /wrote to a shared/,
    culprit: 'copyout',
  },
  'copyout-no-offset': {
    mistake: 'leaves out the offset in copyout',
    edits: [[VM, '(char *)pa + dstva % PGSIZE, source', '(char *)pa, source']],
    check: 'copyout',
    cause: /copyout returned 0, but the bytes/,
    culprit: 'copyout',
  },
  'copyout-overruns': {
    mistake: 'copies past the end of a frame in copyout',
    edits: [[VM, 'source, chunk);', 'source, length);']],
    check: 'copyout',
    cause: /runs past the end of its frame/,
    culprit: 'copyout',
  },
  'child-fails': {
    mistake: 'is tested by a program that ignores a failed child',
    edits: [
      ['user/cowtest.c', /require\(wait\(&status\).*/, 'wait(0);\n  (void)status;'],
      ['user/cowtest.c', 'sees_only(CHILD, SAMPLES)', 'sees_only(CHILD, 0)'],
    ],
    check: 'own-test',
    cause: /its child \(pid \d+\) exited with status 1/,
    culprit: 'main',
  },
};
