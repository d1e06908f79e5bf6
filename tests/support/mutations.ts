/** Small edits that each give the solution one of the mistakes that real solutions make. */
import type { CheckId } from '../../electron/protocol/checks.ts';
import { editFile } from './edit-tree.ts';
import { scratchTree } from './scratch.ts';

export type Edit = readonly [file: string, from: string | RegExp, to: string];

export interface Mutation {
  /** Completes "A kernel that ...". */
  readonly mistake: string;
  readonly edits: readonly Edit[];
  /** The check that must fail, what its reason must say, and the function to blame; null for a macro. */
  readonly check: CheckId;
  readonly cause: RegExp;
  readonly culprit: string | null;
  /** A check that sees the mistake too, and must pass with advice. */
  readonly spares?: CheckId;
}

export const VM = 'kernel/vm.c';
export const KALLOC = 'kernel/kalloc.c';
export const TRAP = 'kernel/trap.c';

const MARK = /if \(\*pte & PTE_W\)\n\s*\*pte = \(\*pte & ~PTE_W\) \| PTE_COW;/;
const LOOK_UP =
  /void \*frame = \(void \*\)walkaddr\(pagetable, va\);[^]*?walk\(pagetable, va, 0\);/;
const NO_COPY = /if \(copy == 0\)\n\s*return -1;/;
const FIND_PAGE = /uint64 pa = walkaddr_writable\(pagetable, dstva\);/;
const LET_GO = /if \(kref_decrement\(pa\) > 0\)\n\s*return;/;
const INCREMENT = /acquire\(&kref.lock\);\n(.*\+\+\*kref_counter.*)\n\s*release\(&kref.lock\);/;
const DECREMENT = /acquire\(&kref.lock\);\n(.*--\*kref_counter.*)\n\s*release\(&kref.lock\);/;
const UNUSED_HELPER: Edit = [VM, 'static uint64 walkaddr_writable', 'uint64 walkaddr_writable'];

/** A board with an eighth of the memory, for tests that boot many kernels. */
export const SMALL_MEMORY: readonly Edit[] = [
  ['kernel/memlayout.h', '128*1024*1024', '16*1024*1024'],
  ['Makefile', '-m 128M', '-m 16M'],
];

export const flagOnBit = (bit: number): Edit => [
  'kernel/riscv.h',
  '#define PTE_COW (1L << 8)',
  `#define PTE_COW (1L << ${bit})`,
];

const lookUp = (test: string): Edit => [
  VM,
  LOOK_UP,
  `${test}
  if (!(*pte & PTE_U))
    return -1;
  void *frame = (void *)PTE2PA(*pte);`,
];

export const MUTATIONS = {
  'no-maxva-check': {
    mistake: 'walks an address past MAXVA',
    edits: [lookUp('pte_t *pte = walk(pagetable, va, 0);\n  if (pte == 0)\n    return -1;')],
    check: 'bad-address',
    cause: /panic: walk.*at or past MAXVA/,
    culprit: 'uvmunshare',
  },
  'no-pte-check': {
    mistake: 'does not check for a missing PTE',
    edits: [lookUp('if (va >= MAXVA)\n    return -1;\n  pte_t *pte = walk(pagetable, va, 0);')],
    check: 'bad-address',
    cause: /null pointer that walk returned.*has no valid PTE/,
    culprit: 'uvmunshare',
  },
  'kalloc-unchecked': {
    mistake: 'copies to address 0 when kalloc fails',
    edits: [[VM, NO_COPY, '']],
    check: 'out-of-memory',
    cause: /null pointer that kalloc returned.*kalloc returns 0/,
    culprit: 'uvmunshare',
  },
  'kalloc-panics': {
    mistake: 'panics when kalloc fails',
    edits: [[VM, NO_COPY, 'if (copy == 0)\n    panic("no memory");']],
    check: 'out-of-memory',
    cause: /panic: no memory.*kalloc returns 0/,
    culprit: 'uvmunshare',
  },
  'kalloc-falls-back': {
    mistake: 'writes to the shared frame when kalloc fails',
    edits: [
      [VM, NO_COPY, 'if (copy == 0) {\n    *pte = PA2PTE(frame) | flags;\n    return 0;\n  }'],
    ],
    check: 'out-of-memory',
    cause: /is writable in .* while .* still map/,
    culprit: 'uvmunshare',
  },
  'forgets-copyout': {
    mistake: 'leaves copyout unchanged',
    spares: 'read-only-text',
    edits: [[VM, FIND_PAGE, 'uint64 pa = walkaddr(pagetable, dstva);'], UNUSED_HELPER],
    check: 'copyout',
    cause: /kernel wrote to a shared copy-on-write page/,
    culprit: 'copyout',
  },
  'copyout-stale-address': {
    mistake: 'copies in copyout but writes to the old frame',
    edits: [
      [
        VM,
        FIND_PAGE,
        'uint64 pa = walkaddr(pagetable, dstva);\n    walkaddr_writable(pagetable, dstva);',
      ],
    ],
    check: 'copyout',
    cause: /kernel wrote to a shared copy-on-write page/,
    culprit: 'copyout',
  },
  'copyout-writes-code': {
    mistake: 'copies in copyout but also writes to shared code',
    edits: [[VM, 'if (!(*pte & PTE_W) && uvmunshare', 'if ((*pte & PTE_COW) && uvmunshare']],
    check: 'read-only-text',
    cause: /kernel wrote to shared read-only code/,
    culprit: 'walkaddr_writable',
  },
  'failed-fork-keeps-references': {
    mistake: 'keeps the references of a fork that failed',
    edits: [[VM, 'uvmunmap(child, 0, va / PGSIZE, 1)', 'uvmunmap(child, 0, va / PGSIZE, 0)']],
    check: 'out-of-memory',
    cause: /no decrement of its counter.*a fork that failed/,
    culprit: 'uvmcopy',
  },
  'counts-before-mapping': {
    mistake: 'counts a page that it then fails to map',
    edits: [[VM, /(if \(mappages\(child.*\n.*\n)\s*(kref_increment.*\n)/, '$2    $1']],
    check: 'out-of-memory',
    cause: /raised for a mapping that was never made.*a fork that failed/,
    culprit: 'uvmcopy',
  },
  'flag-on-dirty-bit': {
    mistake: 'puts the flag on the Dirty bit',
    edits: [flagOnBit(7)],
    check: 'cow-flag',
    cause: /PTE_COW is on bit 7. The hardware itself sets bit 7/,
    culprit: null,
  },
  'no-flag': {
    mistake: 'sets no flag',
    edits: [
      [VM, MARK, '*pte &= ~PTE_W;'],
      [VM, 'if (!(*pte & PTE_COW))', 'if (*pte & PTE_X)'],
    ],
    check: 'cow-flag',
    cause: /clears PTE_W on shared pages, but sets no bit/,
    culprit: 'uvmcopy',
  },
  'marks-code': {
    mistake: 'marks every page, code too',
    edits: [[VM, MARK, '*pte = (*pte & ~PTE_W) | PTE_COW;']],
    check: 'read-only-text',
    cause: /was read-only, and has become writable.*marked copy-on-write/,
    culprit: 'uvmcopy',
  },
  'resumes-bad-store': {
    mistake: 'resumes a store fault that it did not handle',
    edits: [[TRAP, /if \((uvmunshare.*\)) < 0\)\n\s*kill_for_fault\(p\);/, '$1;']],
    check: 'bad-address',
    cause: /repeats for ever: a store.*returns to the program without fixing the fault/,
    culprit: 'usertrap',
  },
  'unlocked-counter': {
    mistake: 'changes counters without the lock',
    edits: [
      [KALLOC, INCREMENT, '$1'],
      [KALLOC, DECREMENT, '$1'],
    ],
    check: 'kref',
    cause: /changed with no lock around it/,
    culprit: 'kref_(in|de)crement',
  },
  'test-then-decrement': {
    mistake: 'tests and decrements in two critical sections',
    edits: [
      [
        KALLOC,
        LET_GO,
        'if (kref_get(pa) > 1) {\n    kref_decrement(pa);\n    return;\n  }\n  kref_set(pa, 0);',
      ],
    ],
    check: 'races',
    cause: /neither free nor in use.*This is a race.*Seed \d+ repeats it/,
    culprit: 'kfree',
  },
  'decrement-then-test': {
    mistake: 'decrements and tests in two critical sections',
    edits: [[KALLOC, LET_GO, 'kref_decrement(pa);\n  if (kref_get(pa) > 0)\n    return;']],
    check: 'races',
    cause: /freed twice.*This is a race.*Seed \d+ repeats it/,
    culprit: 'kfree',
  },
  'two-locks': {
    mistake: 'increments under one lock and decrements under another',
    edits: [[KALLOC, INCREMENT, 'acquire(&kmem.lock);\n$1\n  release(&kmem.lock);']],
    check: 'races',
    cause: /change to its counter was overwritten.*This is a race/,
    culprit: 'kref_(in|de)crement',
  },
  'lock-order': {
    mistake: 'takes two locks in both orders',
    edits: [
      [
        KALLOC,
        DECREMENT,
        'acquire(&kref.lock);\n  acquire(&kmem.lock);\n$1\n  release(&kmem.lock);\n  release(&kref.lock);',
      ],
      [
        KALLOC,
        '  if (page != 0)\n    kmem.freelist = page->next;',
        '  if (page != 0) {\n    kmem.freelist = page->next;\n    kref_set(page, 1);\n  }',
      ],
    ],
    check: 'races',
    cause: /locks (kref.lock and kmem.lock|kmem.lock and kref.lock) are taken in both orders/,
    culprit: 'kref_decrement|kalloc',
  },
  'always-rwx': {
    mistake: 'maps every copy RWX',
    edits: [
      [
        VM,
        '*pte = PA2PTE(copy) | flags;',
        '*pte = PA2PTE(copy) | PTE_V | PTE_U | PTE_R | PTE_W | PTE_X;',
      ],
    ],
    check: 'read-only-text',
    cause: /was not executable, and has gained PTE_X/,
    culprit: 'uvmunshare',
  },
  'parent-keeps-write': {
    mistake: 'leaves PTE_W to the parent',
    edits: [
      [
        VM,
        MARK,
        'int flags = PTE_FLAGS(*pte);\n    if (flags & PTE_W)\n      flags = (flags & ~PTE_W) | PTE_COW;',
      ],
      [VM, 'pa, PTE_FLAGS(*pte)) < 0', 'pa, flags) < 0'],
    ],
    check: 'isolation',
    cause: /is writable in init \(pid 1\) while init \(pid 2\) still maps it/,
    culprit: 'uvmcopy',
  },
  'both-pages': {
    mistake: 'makes "both pages" writable, as the assignment says',
    edits: [
      [
        VM,
        '#include "defs.h"',
        '#include "spinlock.h"\n#include "proc.h"\n#include "defs.h"\nextern struct proc proc[NPROC];',
      ],
      [
        VM,
        '  kfree(frame);',
        `  for (struct proc *p = proc; p < proc + NPROC; p++) {
    if (p->pagetable != 0 && walkaddr(p->pagetable, va) == (uint64)frame)
      *walk(p->pagetable, va, 0) = PA2PTE(frame) | flags;
  }
  kfree(frame);`,
      ],
    ],
    check: 'isolation',
    cause: /is writable in .* while .* still maps? it\. It was made writable/,
    culprit: 'uvmunshare',
  },
  'exit-never-decrements': {
    mistake: 'does not count down as a process ends',
    edits: [[VM, /if \(do_free\)\n/, 'if (do_free && kref_get(page) == 1)\n']],
    check: 'no-leak',
    cause: /a leak\. A mapping was removed with no decrement/,
    culprit: 'uvmunmap',
  },
  'fault-keeps-reference': {
    mistake: 'keeps its share of the frame that it copied',
    spares: 'kref',
    edits: [[VM, /kfree\(frame\);.*/, '']],
    check: 'no-leak',
    cause: /a leak\. A mapping was removed with no decrement/,
    culprit: 'uvmunshare',
  },
  'code-not-counted': {
    mistake: 'counts only the pages that it marks',
    edits: [
      [VM, 'kref_increment((void *)pa);', 'if (*pte & PTE_COW)\n      kref_increment((void *)pa);'],
    ],
    check: 'kref',
    cause: /is 1 but should be 2.*mapped again with no increment/,
    culprit: 'uvmcopy',
  },
  'index-from-zero': {
    mistake: 'sizes its counters from KERNBASE but indexes them from 0',
    edits: [[KALLOC, '((uint64)pa - KERNBASE) / PGSIZE]', '(uint64)pa / PGSIZE]']],
    check: 'kref',
    cause: /outside the array of counters: the index runs past its end/,
    culprit: 'kref_\\w+',
  },
  'copies-half': {
    mistake: 'copies half a page',
    edits: [[VM, 'memmove(copy, frame, PGSIZE);', 'memmove(copy, frame, PGSIZE / 2);']],
    check: 'isolation',
    cause: /no longer holds the bytes that it held/,
    culprit: 'uvmunshare',
  },
  'no-handler': {
    mistake: 'shares pages but does not handle the fault',
    edits: [[TRAP, 'cause == SCAUSE_STORE_PAGE_FAULT', 'cause == 14']],
    check: 'isolation',
    cause: /wrote to its copy-on-write page .* did not handle the store page fault/,
    culprit: 'usertrap',
  },
  'two-thirds-is-zero': {
    mistake: 'is tested with (2 / 3) * size',
    edits: [['user/cowtest.c', 'total_pages * 2 / 3', '(2 / 3) * total_pages + 16']],
    check: 'own-test',
    cause: /cowtest held only \d+ pages.*2 \/ 3 is 0/,
    culprit: 'main',
  },
} as const satisfies Record<string, Mutation>;

export type MutationName = keyof typeof MUTATIONS;

export function applyEdits(root: string, edits: readonly Edit[]): string {
  for (const [file, from, to] of edits) editFile(root, file, from, to);
  return root;
}

/** A new copy of the solution with one mistake. Returns its root. */
export function mutatedTree(name: MutationName): string {
  return applyEdits(scratchTree('solution'), MUTATIONS[name].edits);
}
