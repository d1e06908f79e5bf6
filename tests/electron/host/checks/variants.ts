/** Correct solutions, each written unlike ours. */
import { type Edit, flagOnBit, KALLOC, VM } from '../../../support/mutations.ts';

export interface Variant {
  readonly edits: readonly Edit[];
  /** What the lab must say of its flag and of its counters. */
  readonly flag: string;
  readonly counters: RegExp;
}

const DEFS = 'kernel/defs.h';
export const ALWAYS_COPY: Edit = [VM, /if \(kref_get\(frame\) == 1\) \{[^]*?\}\n/, ''];

interface Counting {
  /** Definitions, with `share(pa)` and `owners(pa)` for vm.c. */
  readonly code: string;
  /** Statements for kinit, for each page as it is given to the allocator, and for kalloc's `page`. */
  readonly start?: string;
  readonly seed?: string;
  readonly take?: string;
  /** True in kfree while `pa` has other owners. */
  readonly stillUsed: string;
}

/** Replaces all of the solution's counting, names included. */
export function counting({ code, start = '', seed = '', take = '', stillUsed }: Counting): Edit[] {
  return [
    [KALLOC, /\/\/ How many owners each[^]*?\} kref;/, ''],
    [KALLOC, /static int \*kref_counter[^]*?(?=\/\/ Gives the allocator)/, `${code}\n\n`],
    [KALLOC, 'initlock(&kref.lock, "kref");', start],
    [KALLOC, /kref_set\(\(void \*\)pa, 1\);.*/, seed],
    [KALLOC, 'kref_set(page, 1);', take],
    [KALLOC, 'kref_decrement(pa) > 0', stillUsed],
    [DEFS, /void kref_increment.*\nint kref_get.*/, 'void share(void *pa);\nint owners(void *pa);'],
    [VM, 'kref_increment', 'share'],
  ];
}

export const REUSE: Edit = [VM, 'kref_get(frame)', 'owners(frame)'];

const renameFlag = (name: string): Edit[] => [
  ['kernel/riscv.h', 'define PTE_COW', `define ${name}`],
  [VM, /PTE_COW/g, name],
];

export const VARIANTS: Record<string, Variant> = {
  'always copies, with a bare static array indexed from address 0': {
    edits: [
      ALWAYS_COPY,
      flagOnBit(9),
      ...renameFlag('PTE_C'),
      ...counting({
        code: `static uint users[PHYSTOP >> 12];
static uint add(void *pa, int change) {
  acquire(&kmem.lock);
  uint now = users[(uint64)pa >> 12] += change;
  release(&kmem.lock);
  return now;
}
void share(void *pa) { add(pa, 1); }`,
        seed: 'users[pa >> 12] = 1;',
        take: 'users[(uint64)page >> 12] = 1;',
        stillUsed: 'add(pa, -1) != 0',
      }),
    ],
    flag: 'PTE_C is on bit 9.',
    counters: /in users, 4 bytes each, indexed from address 0, and hold the number of owners\./,
  },
  'counts only extra owners, inside kmem, indexed from end': {
    edits: [
      REUSE,
      [KALLOC, '  struct run *freelist;\n', '$&  ushort extra[32768];\n'],
      ...counting({
        code: `#define EXTRA(pa) kmem.extra[((uint64)(pa) - PGROUNDUP((uint64)end)) / PGSIZE]
void share(void *pa) { acquire(&kmem.lock); EXTRA(pa)++; release(&kmem.lock); }
int owners(void *pa) { return EXTRA(pa) + 1; }
static int leave(void *pa) {
  acquire(&kmem.lock);
  int others = EXTRA(pa);
  if (others > 0)
    EXTRA(pa) = others - 1;
  release(&kmem.lock);
  return others;
}`,
        stillUsed: 'leave(pa)',
      }),
    ],
    flag: 'PTE_COW is on bit 8.',
    counters:
      /in kmem.extra, 2 bytes each, indexed from 0x800\w+, and hold the number of owners minus one/,
  },
  'uses atomic instructions on bytes in another file, and no lock': {
    edits: [
      REUSE,
      ...renameFlag('PTE_RSW'),
      [
        VM,
        'pagetable_t kernel_pagetable;',
        '$&\nuchar tally[(PHYSTOP - KERNBASE) / PGSIZE] __attribute__((aligned(4)));',
      ],
      ...counting({
        code: `extern uchar tally[];
#define SLOT(pa) (((uint64)(pa) - KERNBASE) / PGSIZE)
static int adjust(void *pa, int change) {
  int shift = SLOT(pa) % 4 * 8;
  return __sync_add_and_fetch((uint *)tally + SLOT(pa) / 4, (uint)change << shift) >> shift & 255;
}
void share(void *pa) { adjust(pa, 1); }
int owners(void *pa) { return ((volatile uchar *)tally)[SLOT(pa)]; }`,
        seed: 'adjust((void *)pa, 1);',
        take: 'adjust(page, 1);',
        stillUsed: 'adjust(pa, -1) > 0',
      }),
    ],
    flag: 'PTE_RSW is on bit 8.',
    counters: /in tally, 1 byte each, indexed from KERNBASE, and hold the number of owners\./,
  },
  'keeps a record with a lock for each page, in memory that it takes at boot': {
    edits: [
      REUSE,
      ...counting({
        code: `struct record { struct spinlock lock; long holders; } *records;
#define RECORD(pa) (&records[((uint64)(pa) - KERNBASE) / PGSIZE])
static long change(void *pa, int by) {
  struct record *record = RECORD(pa);
  acquire(&record->lock);
  long now = record->holders += by;
  release(&record->lock);
  return now;
}
void share(void *pa) { change(pa, 1); }
int owners(void *pa) { return change(pa, 0); }`,
        start: 'records = (struct record *)PGROUNDUP((uint64)end);',
        seed: 'initlock(&RECORD(pa)->lock, "page"); RECORD(pa)->holders = 1;',
        take: 'change(page, 1);',
        stillUsed: 'change(pa, -1) > 0',
      }),
      [KALLOC, 'freerange(end,', 'freerange(RECORD(PHYSTOP),'],
    ],
    flag: 'PTE_COW is on bit 8.',
    counters: /in a table near 0x800\w+, .* and hold the number of owners\./,
  },
  'counts only frames that were shared, under a lock of its own making, with two bits': {
    edits: [
      ALWAYS_COPY,
      ['kernel/riscv.h', '#define PTE_COW (1L << 8)', '$&\n#define PTE_SHARED (1L << 9)'],
      [VM, '    if (mappages(child,', '    *pte |= PTE_SHARED;\n$&'],
      [VM, 'PTE_FLAGS(*pte) & ~PTE_COW', 'PTE_FLAGS(*pte) & ~(PTE_COW | PTE_SHARED)'],
      ...counting({
        code: `static struct { int mark; int sharers; } frames[(PHYSTOP - KERNBASE) / PGSIZE];
static int busy;
#define SHARERS(pa) frames[((uint64)(pa) - KERNBASE) / PGSIZE].sharers
static void enter(void) { push_off(); while (__sync_lock_test_and_set(&busy, 1)) {} }
static void leave(void) { __sync_lock_release(&busy); pop_off(); }
void share(void *pa) { enter(); SHARERS(pa) = SHARERS(pa) ? SHARERS(pa) + 1 : 2; leave(); }
static int drop(void *pa) {
  enter();
  int left = SHARERS(pa) ? --SHARERS(pa) : 0;
  leave();
  return left;
}`,
        stillUsed: 'drop(pa)',
      }),
    ],
    flag: 'PTE_COW is on bits 8 and 9.',
    counters:
      /in frames\[\].sharers, 4 bytes each, indexed from KERNBASE, and hold the number of owners\./,
  },
};
