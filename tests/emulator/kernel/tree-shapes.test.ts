import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { explain } from '../../../electron/host/explain/emulator.ts';
import { addProgram, editFile } from '../../support/edit-tree.ts';
import { buildGuest } from '../../support/guest.ts';
import { scratchTree } from '../../support/scratch.ts';
import { counted, inspected, roleCounts, STAGES, scanStages } from './inspected.ts';

type Edit = readonly [file: string, from: string | RegExp, to: string];

const root = scratchTree('solution');
addProgram(root, 'stages', STAGES);
// Less memory boots sooner, and shows that nothing counts on 128 MB.
editFile(root, 'kernel/memlayout.h', '128*1024*1024', '16*1024*1024');

/** Runs the stages on the solution with some edits. One folder serves all, so builds are quick. */
async function stagesWith(...edits: Edit[]) {
  const originals = edits.map(
    ([file]) => [path.join(root, file), readFileSync(path.join(root, file))] as const,
  );
  try {
    for (const edit of edits) editFile(root, ...edit);
    const run = inspected(await buildGuest(root), { harts: 1 });
    run.guest.boot();
    const [alone, forked, stored, read, , last] = scanStages(run);
    const free = () => Number(/free memory: .*\((\d+) pages/.exec(run.guest.exec('sysinfo'))![1]);
    return { ...run, alone, forked, stored, read, last, free, roles: roleCounts(forked) };
  } finally {
    for (const [file, bytes] of originals) writeFileSync(file, bytes);
  }
}

const flag = (value: string): Edit => [
  'kernel/vm.c',
  '#include "defs.h"',
  `$&\n#undef PTE_COW\n#define PTE_COW ${value}`,
];
const UNMARKED: Edit[] = [
  flag('0L'),
  ['kernel/vm.c', 'if (!(*pte & PTE_COW))', 'if (*pte & PTE_W)'],
];
const MARK = /if \(\*pte & PTE_W\)\s+\*pte = \(\*pte & ~PTE_W\) \| PTE_COW;/;

describe('the role of a shared frame', () => {
  it.each<[string, Edit[]]>([
    ['the flag is bit 5', [flag('(1L << 5)')]],
    ['there is no flag', UNMARKED],
    ['a second flag marks all that is shared', [['kernel/vm.c', MARK, '$&\n*pte |= 1L << 9;']]],
  ])('is COW for data and read-only for code when %s', async (_, edits) => {
    const { roles, forked, stored } = await stagesWith(...edits);
    expect(roles.sharedCow).toBeGreaterThanOrEqual(100);
    expect(roles.sharedReadOnly).toBe(1);
    expect(counted(forked, stored)).toEqual({ faults: 1, copies: 1 });
  });

  it.each<[string, Edit[]]>([
    ['code is marked too', [['kernel/vm.c', MARK, '*pte = (*pte & ~PTE_W) | PTE_COW;']]],
    [
      'code is writable and there is no flag',
      [...UNMARKED, ['kernel/exec.c', '? PTE_W : 0', '? PTE_W : PTE_W']],
    ],
  ])('is COW for code as well when %s', async (_, edits) => {
    const { roles, forked } = await stagesWith(...edits);
    expect(roles.sharedCow).toBe(forked.counters.shared);
    expect(roles.sharedCow).toBeGreaterThan(100);
  });

  it('is writable when fork leaves the heap writable', async () => {
    const faulty =
      'if ((*pte & PTE_W) && va < size - (size > 100 * PGSIZE ? 50 * PGSIZE : 0)) *pte = (*pte & ~PTE_W) | PTE_COW;';
    const { roles } = await stagesWith(['kernel/vm.c', MARK, faulty]);
    expect(roles.sharedWritable).toBe(50);
  });
});

describe('the counts of faults and copies', () => {
  it('include the copy of a last sharer that always copies', async () => {
    const { read, last } = await stagesWith(['kernel/vm.c', 'kref_get(frame) == 1', '0']);
    const { faults, copies } = counted(read, last);
    expect(faults).toBeGreaterThan(0);
    expect(copies).toBe(faults);
  });

  it('include each copy of a copyout that moves one page twice', async () => {
    const twice =
      'for (int round = 0; round < 2; round++) { if (round) *pte = (*pte & ~PTE_W) | PTE_COW; if (!(*pte & PTE_COW)) break; uvmunshare(pagetable, va); }';
    const { stored, read } = await stagesWith(
      ['kernel/vm.c', 'kref_get(frame) == 1', '0'],
      ['kernel/vm.c', 'if (!(*pte & PTE_W) && uvmunshare', `${twice}\n$&`],
    );
    expect(counted(stored, read)).toEqual({ faults: 0, copies: 2 });
  });

  it('include a copy whose entry is made invalid first', async () => {
    const { stored, read } = await stagesWith([
      'kernel/vm.c',
      'void *copy = kalloc();',
      '*(volatile pte_t *)pte &= ~PTE_V;\n$&',
    ]);
    expect(counted(stored, read)).toEqual({ faults: 0, copies: 1 });
  });

  it('leave out the faults of a lazy sbrk', async () => {
    const eager = await stagesWith();
    const lazy = await stagesWith(
      [
        'kernel/sysproc.c',
        'return growproc(change)',
        'if (change == 100 * PGSIZE) { myproc()->sz += change; return old_end; }\n$&',
      ],
      [
        'kernel/vm.c',
        /void \*frame = \(void \*\)walkaddr\(pagetable, va\);\s+if \(frame == 0\)/,
        '$&\nreturn uvmalloc(pagetable, PGROUNDDOWN(va), PGROUNDDOWN(va) + PGSIZE, PTE_W) ? 0 : -1;\nif (frame == 0)',
      ],
    );
    expect(lazy.alone.processes[2].frames).toBe(eager.alone.processes[2].frames);
    expect(lazy.last.counters).toEqual(eager.last.counters);
  });

  it('include a copy whose kalloc was inlined', async () => {
    const helper = 'void *spare_page(void) { return kalloc(); }\nuint64 kfreebytes';
    const { stored, read, model } = await stagesWith(
      ['kernel/kalloc.c', 'void *kalloc(void)', '__attribute__((always_inline)) $&'],
      ['kernel/kalloc.c', 'uint64 kfreebytes', helper],
      [
        'kernel/vm.c',
        'void *copy = kalloc();',
        'extern void *spare_page(void);\nvoid *copy = spare_page();',
      ],
    );
    expect(model.debug.functions()).toContainEqual(
      expect.objectContaining({ name: 'kalloc', inlined: true }),
    );
    expect(counted(stored, read)).toEqual({ faults: 0, copies: 1 });
  });

  it('include a copy into a page that did not come from kalloc', async () => {
    const own =
      'void *spare_page(void) { struct run *page = kmem.freelist; kmem.freelist = page->next; kref_set(page, 1); return page; }';
    const { stored, read } = await stagesWith(
      ['kernel/kalloc.c', 'uint64 kfreebytes', `${own}\n$&`],
      [
        'kernel/vm.c',
        'void *copy = kalloc();',
        'extern void *spare_page(void);\nvoid *copy = spare_page();',
      ],
    );
    expect(counted(stored, read)).toEqual({ faults: 0, copies: 1 });
  });
});

describe('the processes', () => {
  const NAMES = ['init', 'sh', 'stages', 'stages'];

  it('are read whatever else struct proc holds, and beside a second array of them', async () => {
    const extra =
      'struct { char *name; int pid; struct proc *parent; } last_child; char tag[3]; unsigned nice : 3; union { long a; char b[40]; };';
    const { forked } = await stagesWith(
      ['kernel/proc.h', 'struct proc {', `$&\n${extra}`],
      [
        'kernel/proc.c',
        'struct proc proc[NPROC];',
        'struct proc history[2 * NPROC], *queue[NPROC];\n$&',
      ],
    );
    expect(forked.processes.map(({ name }) => name)).toEqual(NAMES);
    expect(forked.processes.map(({ parentPid }) => parentPid)).toEqual([null, 1, 2, 3]);
    expect(forked.limits).toEqual([]);
  });

  it('are found in a table of another name inside a structure', async () => {
    const { forked } = await stagesWith(
      [
        'kernel/proc.c',
        'struct proc proc[NPROC];',
        'static struct { long users; struct proc slots[NPROC]; } table;',
      ],
      ['kernel/proc.c', /(?<!struct |>|\.)\bproc\b(?![.(])(?!")/g, 'table.slots'],
    );
    expect(forked.processes.map(({ name }) => name)).toEqual(NAMES);
  });
});

describe('the free frames', () => {
  it('are found in a static list for each CPU, linked at an offset', async () => {
    const { alone, inspector, guest, free } = await stagesWith(
      ['kernel/kalloc.c', 'struct run *next;', 'long magic; struct run *prev, *next;'],
      [
        'kernel/kalloc.c',
        /struct \{(\s+struct spinlock lock;\s+)struct run \*freelist;/,
        'static struct {$1struct { int pad; struct run *top; } pools[NCPU];',
      ],
      [
        'kernel/kalloc.c',
        'page->next = kmem.freelist;',
        'int pool = (uint64)pa / PGSIZE % NCPU;\n$&',
      ],
      [
        'kernel/kalloc.c',
        'struct run *page = kmem.freelist;\n',
        'int pool = 0;\nwhile (pool < NCPU - 1 && !kmem.freelist) pool++;\n$&',
      ],
      ['kernel/kalloc.c', 'for (struct run *page', 'for (int pool = 0; pool < NCPU; pool++)\n$&'],
      ['kernel/kalloc.c', /kmem\.freelist/g, 'kmem.pools[pool].top'],
    );
    expect(alone.limits).toEqual([]);
    expect(inspector.describeFrame(4096)).toMatchObject({
      role: 'kernel',
      use: { code: 'abovePhystop' },
    });
    // The kernel counts inside the system call, so look while that runs.
    let seen = 0;
    guest.machine.onExecute(
      guest.kernel.symbol('kfreebytes')!.address,
      () => (seen = inspector.scan().counters.free),
    );
    expect(free()).toBe(seen);
    expect(seen).toBeGreaterThan(3000);
  });

  it('are estimated, with a note that says so, for an allocator that keeps no list', async () => {
    const { alone, forked, roles } = await stagesWith(
      ['kernel/kalloc.c', 'struct run *freelist;', 'int depth; uint64 stack[4096];'],
      [
        'kernel/kalloc.c',
        /page->next = kmem.freelist;\s+kmem.freelist = page;/,
        'kmem.stack[kmem.depth++] = (uint64)page;',
      ],
      [
        'kernel/kalloc.c',
        /= kmem.freelist;\s+if \(page != 0\)\s+kmem.freelist = page->next;/,
        '= kmem.depth ? (void *)kmem.stack[--kmem.depth] : 0;',
      ],
      [
        'kernel/kalloc.c',
        /for \(struct run \*page.*/,
        'for (int page = 0; page < kmem.depth; page++)',
      ],
    );
    expect(alone.limits.map(explain)).toEqual([expect.stringContaining('no list of free pages')]);
    expect(roles.sharedCow).toBeGreaterThanOrEqual(100);
    // The child's five tables, trapframe, kernel stack and own stack.
    expect(alone.counters.free - forked.counters.free).toBe(8);
  });
});
