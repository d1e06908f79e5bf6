/** Correct kernels that differ from ours in structure: in their processes, allocators and counters. */
import { type Edit, KALLOC, TRAP, VM } from '../../../support/mutations.ts';
import { ALWAYS_COPY, counting, REUSE } from './variants.ts';

const PROC = 'kernel/proc.c';
const PROC_H = 'kernel/proc.h';
const EACH_PROCESS = /for \(struct proc \*p = proc; p < proc \+ NPROC( && result < 0)?; p\+\+\)/g;
const SEES_PROCESSES: Edit = [
  VM,
  '#include "defs.h"',
  '#include "spinlock.h"\n#include "proc.h"\n$&',
];
const FRAMES = '((PHYSTOP - KERNBASE) / PGSIZE)';
const FRAME = '(((uint64)pa - KERNBASE) / PGSIZE)';

/** Replaces the free list. `put` has `page`, and `take` sets it. Both hold kmem.lock. */
function allocator(code: string, put: string, take: string): Edit[] {
  return [
    [
      KALLOC,
      /struct run \{[^]*?\} kmem;/,
      `struct { struct spinlock lock; long free; } kmem;\n${code}`,
    ],
    [KALLOC, 'struct run *page = pa;', 'void *page = pa;'],
    [KALLOC, /page->next = kmem.freelist;\s+kmem.freelist = page;/, `kmem.free++;\n${put}`],
    [
      KALLOC,
      /struct run \*page = kmem.freelist;\s+if \(page != 0\)\s+kmem.freelist = page->next;/,
      `void *page = 0;\nif (kmem.free > 0) { kmem.free--; ${take} }`,
    ],
    [KALLOC, /for \(struct run \*page.*\n.*/, 'bytes = kmem.free * PGSIZE;'],
  ];
}

/** Counting through `slot(pa)`, which gives the address of a frame's counter under `counts`. */
const countingIn = (slot: string, start = ''): Edit[] => [
  REUSE,
  ...counting({
    code: `static struct spinlock counts;
${slot}
static int change(void *pa, int by) {
  acquire(&counts);
  int now = *slot(pa) += by;
  release(&counts);
  return now;
}
void share(void *pa) { change(pa, 1); }
int owners(void *pa) { acquire(&counts); int now = *slot(pa); release(&counts); return now; }`,
    start: `initlock(&counts, "counts"); ${start}`,
    seed: 'change((void *)pa, 1);',
    take: 'change(page, 1);',
    stillUsed: 'change(pa, -1) > 0',
  }),
];

/** Only shared frames have a node. `buckets` is 1 for a plain list. */
export const chained = (buckets: number): Edit[] => [
  REUSE,
  ...counting({
    code: `struct node { void *pa; int extra; struct node *next; };
static struct node pool[${FRAMES}], *spare, *buckets[${buckets}];
static int used;
static struct spinlock nodes;
static struct node **find(void *pa) {
  struct node **link = &buckets[${FRAME} * 7 % ${buckets}];
  while (*link && (*link)->pa != pa)
    link = &(*link)->next;
  return link;
}
void share(void *pa) {
  acquire(&nodes);
  struct node **link = find(pa);
  if (*link == 0) {
    struct node *node = spare ? spare : &pool[used++];
    spare = node->next;
    *node = (struct node){pa, 0, 0};
    *link = node;
  }
  (*link)->extra++;
  release(&nodes);
}
int owners(void *pa) {
  acquire(&nodes);
  struct node *node = *find(pa);
  int all = node ? node->extra + 1 : 1;
  release(&nodes);
  return all;
}
static int leave(void *pa) {
  acquire(&nodes);
  struct node **link = find(pa), *node = *link;
  if (node && --node->extra == 0) {
    *link = node->next;
    node->next = spare;
    spare = node;
  }
  release(&nodes);
  return node != 0;
}`,
    start: 'initlock(&nodes, "nodes");',
    stillUsed: 'leave(pa)',
  }),
];

export const TABLE_OF_TABLES = countingIn(
  `static int *tables[${FRAMES} / 1024];
static int *slot(void *pa) { return &tables[${FRAME} / 1024][${FRAME} % 1024]; }`,
  `for (int at = 0; at < NELEM(tables); at++)
    tables[at] = memset((void *)(PGROUNDUP((uint64)end) + (NELEM(tables) - 1 - at) * PGSIZE), 0, PGSIZE);`,
).concat([[KALLOC, 'freerange(end,', 'freerange(end + NELEM(tables) * PGSIZE,']]);

export const BITMAP = allocator(
  `static uint64 is_free[${FRAMES} / 64];`,
  `is_free[${FRAME} / 64] |= 1UL << ${FRAME} % 64;`,
  `int word = 0, bit = 0;
while (is_free[word] == 0) word++;
while (!(is_free[word] >> bit & 1)) bit++;
is_free[word] &= ~(1UL << bit);
page = (void *)(KERNBASE + (word * 64L + bit) * PGSIZE);`,
);

const BUDDY = allocator(
  `struct block { struct block *next, *prev; };
static struct block orders[8];
static char order_plus_one[${FRAMES}];
#define ORDER(block) order_plus_one[((uint64)(block) - KERNBASE) / PGSIZE]
static void push(struct block *block, int order) {
  struct block *head = &orders[order];
  if (head->next == 0) head->next = head->prev = head;
  *block = (struct block){head->next, head};
  head->next->prev = block;
  head->next = block;
  ORDER(block) = order + 1;
}
static void pull(struct block *block) {
  block->prev->next = block->next;
  block->next->prev = block->prev;
  ORDER(block) = 0;
}`,
  `uint64 at = (uint64)page;
int order = 0;
for (; order < 7 && ORDER(at ^ PGSIZE << order) == order + 1; order++) {
  pull((void *)(at ^ PGSIZE << order));
  at &= ~((uint64)PGSIZE << order);
}
push((void *)at, order);`,
  `int order = 0;
while (orders[order].next == 0 || orders[order].next == &orders[order]) order++;
pull(page = orders[order].next);
while (order-- > 0) push(page + (PGSIZE << order), order);`,
);

const PER_CPU = allocator(
  `struct run { struct run *next; };
static struct { struct run *top; } pools[NCPU];`,
  '((struct run *)page)->next = pools[cpuid()].top;\npools[cpuid()].top = page;',
  `int pool = cpuid();
while (pools[pool].top == 0) pool = (pool + 1) % NCPU;
page = pools[pool].top;
pools[pool].top = pools[pool].top->next;`,
);

export const LAZY_SBRK: Edit[] = [
  [PROC, /if \(change > 0 && uvmalloc.*\n.*\n/, ''],
  SEES_PROCESSES,
  [
    VM,
    /pte_t \*pte = va < MAXVA.*/,
    `$&
  struct proc *p = myproc();
  uint64 page = PGROUNDDOWN(va);
  if (!(pte && *pte & PTE_V) && p && p->pagetable == pagetable && va < p->sz &&
      uvmalloc(pagetable, page, page + PGSIZE, PTE_W))
    pte = walk(pagetable, va, 0);`,
  ],
  [
    VM,
    /walk_mapped\((\w+), va, "uvm(unmap|copy).*/g,
    'walk($1, va, 0);\n    if (pte == 0 || !(*pte & PTE_V))\n      continue;',
  ],
  [VM, '  if (!(*pte & PTE_COW))', '  if (*pte & PTE_W)\n    return 0;\n$&'],
  [
    TRAP,
    '} else if (cause & SCAUSE_INTERRUPT) {',
    '} else if (cause == 13 && walkaddr(p->pagetable, r_stval())) {\n  $&',
  ],
];

/** Each process has a page of its own, on a list of bare links that has no pointer to a process. */
const LISTED_PROCESSES: Edit[] = [
  // The page of a process is kept for the next one.
  ['user/cowtest.c', 'free_before_fork = measure().freeram', '$& - PGSIZE'],
  [PROC_H, 'extern struct proc proc[NPROC];', ''],
  [
    PROC,
    'struct proc proc[NPROC];',
    `struct link { struct link *next; };
struct task { long slot; struct link link; char notes[40]; struct proc proc; };
static struct link tasks;
static int slots;
static struct spinlock tasks_lock;
static struct proc *after(struct link *link) {
  link = __atomic_load_n(&link->next, __ATOMIC_ACQUIRE);
  return link ? &((struct task *)((char *)link - 8))->proc : 0;
}
#define TASK(p) ((struct task *)PGROUNDDOWN((uint64)(p)))`,
  ],
  [PROC, EACH_PROCESS, 'for (struct proc *p = after(&tasks); p$1; p = after(&TASK(p)->link))'],
  [
    PROC,
    /for \(int slot = 0; slot < NPROC; slot\+\+\) \{\s+initlock[^}]*\}/,
    'initlock(&tasks_lock, "tasks");',
  ],
  [
    PROC,
    /(static struct proc \*lock_unused_slot[^]*?)\n {2}return 0;/,
    `$1
  struct task *task = kalloc();
  if (task == 0)
    return 0;
  memset(task, 0, PGSIZE);
  initlock(&task->proc.lock, "proc");
  task->proc.state = USED;
  acquire(&tasks_lock);
  int has_room = slots < NPROC;
  if (has_room) {
    task->proc.kstack = KSTACK(slots++);
    task->link.next = tasks.next;
    __atomic_store_n(&tasks.next, &task->link, __ATOMIC_RELEASE);
  }
  release(&tasks_lock);
  if (!has_room) {
    kfree(task);
    return 0;
  }
  acquire(&task->proc.lock);
  return &task->proc;`,
  ],
];

/** sysinfo(0) maps a page that a fork leaves shared, as mmap does. The test program uses it. */
const SHARED_MAPPING: Edit[] = [
  [
    'kernel/sysproc.c',
    'uint64 sys_sysinfo(void)\n{',
    `$&
  struct proc *me = myproc();
  if (me->trapframe->a0 == 0) {
    uint64 at = PGROUNDUP(me->sz);
    me->sz = uvmalloc(me->pagetable, at, at + PGSIZE, PTE_W | 1 << 9);
    return at;
  }`,
  ],
  [VM, 'if (*pte & PTE_W)\n', 'if ((*pte & PTE_W) && !(*pte & 1 << 9))\n'],
  ['user/cowtest.c', '  region = sbrk(', '  *(char *)(uint64)sysinfo(0) = 1;\n$&'],
];

export const DESIGNS: Record<string, readonly Edit[]> = {
  'reaches its processes through a pointer, and counts from the last frame down': [
    [PROC_H, 'extern struct proc proc[NPROC];', 'extern struct proc *proc;'],
    [
      PROC,
      'struct proc proc[NPROC];',
      'static uint64 room[NPROC * sizeof(struct proc) / 8];\nstruct proc *proc = (void *)room;',
    ],
    [KALLOC, '((uint64)pa - KERNBASE) / PGSIZE]', '(PHYSTOP - 1 - (uint64)pa) / PGSIZE]'],
  ],
  'allocates processes on demand, and keeps them in a list': LISTED_PROCESSES,
  'has a buddy allocator': BUDDY,
  'has a bitmap allocator, and its counters in a table of tables': [...BITMAP, ...TABLE_OF_TABLES],
  'has a free list for each CPU, and scatters its counters over an array': [
    ...PER_CPU,
    ...countingIn(
      `static int scattered[${FRAMES}];
static int *slot(void *pa) { return &scattered[${FRAME} * 2654435761UL % ${FRAMES}]; }`,
    ),
  ],
  'keeps the counters of shared frames in a hash table': chained(61),
  'allocates from the bottom up, and keeps its counters at the top of RAM': [
    ...BITMAP,
    ...countingIn(
      `#define TOP (PHYSTOP - ${FRAMES} * 4)
static int *slot(void *pa) { return (int *)TOP + ${FRAME}; }`,
      `memset((void *)TOP, 0, ${FRAMES} * 4);`,
    ),
    [KALLOC, 'freerange(end, (void *)PHYSTOP', 'freerange(end, (void *)TOP'],
  ],
  'has a lazy sbrk': LAZY_SBRK,
  'frees to the tail of a queue, and gives small heaps one page of zeros': [
    [KALLOC, '} kmem;', '  struct run *tail;\n$&'],
    [
      KALLOC,
      /page->next = kmem.freelist;\s+kmem.freelist = page;/,
      'page->next = 0;\n  *(kmem.freelist ? &kmem.tail->next : &kmem.freelist) = page;\n  kmem.tail = page;',
    ],
    [
      VM,
      '    void *page = kalloc_zeroed();\n    if (page &&',
      `    static void *zeros;
    if (zeros == 0)
      zeros = kalloc_zeroed();
    int is_small_heap = new_size - old_size > 2 * PGSIZE && new_size - old_size < 9 * PGSIZE;
    if (old_size > 0 && is_small_heap && mappages(pagetable, va, PGSIZE, (uint64)zeros, PTE_U | PTE_R | PTE_COW) == 0) {
      kref_increment(zeros);
      continue;
    }
$&`,
    ],
  ],
  'shares a mapping on purpose, and always copies by unmapping and mapping again': [
    ...SHARED_MAPPING,
    ALWAYS_COPY,
    [
      VM,
      /\*pte = PA2PTE\(copy\) \| flags;\s+kfree\(frame\);.*/,
      'va = PGROUNDDOWN(va);\n  uvmunmap(pagetable, va, 1, 1);\n  mappages(pagetable, va, PGSIZE, (uint64)copy, flags);',
    ],
  ],
};
