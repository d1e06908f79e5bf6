import { expect, test } from 'vitest';
import { BITMAP } from '../../electron/host/checks/designs.ts';
import {
  type Bug,
  expectExplained,
  inSysinfo,
  runScenario,
  type Scenario,
  withToolchains,
} from './buggy-kernel.ts';

const SYSINFO = 'sys_sysinfo';
const TWICE = ['sysinfo', 'sysinfo'];
const SPARE = '0x40000000';
const KERNEL_TABLE = 'extern pagetable_t kernel_pagetable;';
const MOVE_PAGE = `mappages(kernel_pagetable, ${SPARE}, PGSIZE, (uint64)kalloc(), PTE_R | PTE_W);
sfence_vma();
*(volatile int *)${SPARE} = 1;
*walk(kernel_pagetable, ${SPARE}, 0) = PA2PTE(spare = kalloc()) | PTE_R | PTE_W | PTE_V;`;

const BUGS: Bug[] = [
  {
    name: "tickslock under a process's lock",
    edits: inSysinfo('acquire(&myproc()->lock);\nsys_uptime();\nrelease(&myproc()->lock);'),
    program: 'sleep(1);\nsysinfo((void *)-1);',
    topic: 'lock-order',
    says: /proc\[2\].lock and tickslock are taken in both orders/,
    at: [SYSINFO, 'sys_uptime'],
    others: ['sys_sleep'],
  },
  {
    name: 'two elements of one table in both orders',
    edits: inSysinfo(
      'int me = myproc()->pid % 2;\nacquire(&bins[me]);\nacquire(&bins[!me]);\nrelease(&bins[0]);\nrelease(&bins[1]);',
      'struct spinlock bins[2];',
    ),
    commands: TWICE,
    topic: 'lock-order',
    says: /bins\[0\] and bins\[1\]/,
    at: [SYSINFO, '!me'],
  },
  {
    name: 'a counter with no lock, on one hart',
    edits: inSysinfo('calls++;', 'int calls;'),
    commands: TWICE,
    harts: 1,
    topic: 'data-race',
    says: /race on calls.*pid 3.*pid 4/,
    at: [SYSINFO, 'calls++'],
    others: [SYSINFO],
  },
  {
    name: "a counter under each process's own lock",
    edits: inSysinfo(
      'acquire(&myproc()->lock);\nstats.calls++;\nrelease(&myproc()->lock);',
      'struct { int calls, other; } stats;',
    ),
    commands: ['sysinfo | sysinfo'],
    topic: 'data-race',
    says: /race on stats.calls/,
    at: [SYSINFO, 'calls++'],
  },
  {
    name: 'a kalloc with no lock',
    edits: [
      [
        'kernel/kalloc.c',
        /acquire\(&kmem.lock\);(\n.*= kmem.freelist;\n.*\n.*\n) {2}release\(&kmem.lock\);/,
        '$1',
      ],
    ],
    topic: 'data-race',
    says: /race on kmem.freelist/,
    at: ['kalloc', 'kmem.freelist'],
  },
  {
    name: "a file's count with no lock",
    edits: [
      [
        'kernel/file.c',
        /acquire\(&ftable.lock\);(\n.*ref\+\+.*\n.*\n) {2}release\(&ftable.lock\);/,
        '$1',
      ],
    ],
    topic: 'data-race',
    says: /race on ftable.*\.ref/,
    at: ['filedup', 'ref++'],
  },
  {
    name: "another process's field with no lock",
    edits: inSysinfo('proc[0].xstate = 1;'),
    commands: TWICE,
    topic: 'data-race',
    says: /race on proc\[0\].xstate/,
    at: [SYSINFO, 'xstate = 1'],
  },
  {
    name: "a process's time, set under its own lock and counted under the clock's",
    edits: [
      ['kernel/proc.h', '  int pid;', '$&\nint ran;'],
      [
        'kernel/trap.c',
        '  ticks += 1;',
        '$&\nfor (struct proc *p = proc; p < proc + NPROC; p++)\nif (p->state == RUNNING) p->ran++;',
      ],
      ['kernel/proc.c', '  p->pid = allocpid();', '$&\np->ran = 0;'],
    ],
    program: 'for (int start = uptime(); uptime() < start + 3;);',
    harts: 1,
    topic: 'data-race',
    says: /race on proc\[2\].ran/,
    at: ['clockintr', 'ran++'],
    others: ['allocproc'],
  },
  {
    name: 'a pipe that is closed with no lock',
    edits: [
      [
        'kernel/pipe.c',
        /acquire\(&pipe->lock\);\n( {2}if \(writable\)[^]*?= 0;\n {2}else\n.*\n)/,
        '$1acquire(&pipe->lock);\n',
      ],
    ],
    commands: ['ls | wc'],
    topic: 'data-race',
    says: /race on pipe.(read|write)open/,
    at: ['pipeclose', 'open = 0'],
  },
  {
    name: 'a read of the free list with no lock',
    edits: [
      [
        'kernel/kalloc.c',
        /acquire\(&kmem.lock\);(\n {2}for .*\n.*\n) {2}release\(&kmem.lock\);/,
        '$1',
      ],
    ],
    commands: TWICE,
    topic: 'data-race',
    says: /race on kmem.freelist/,
    at: ['kfreebytes', 'kmem.freelist'],
  },
  {
    name: 'a write to a freed page',
    edits: inSysinfo('volatile int *page = kalloc();\nkfree((void *)page);\npage[9] = 1;'),
    topic: 'use-after-free',
    says: /wrote to 0x\w+024.*freed in sys_sysinfo/,
    at: [SYSINFO, 'page[9]'],
  },
  {
    name: 'a copyout from a freed page',
    edits: inSysinfo(
      'char *page = kalloc();\nkfree(page);\ncopyout(myproc()->pagetable, myproc()->sz - 4000, page, 99);',
    ),
    topic: 'use-after-free',
    says: /kernel read 0x/,
    at: [SYSINFO, 'copyout'],
  },
  {
    name: 'a page that is never freed',
    edits: inSysinfo('memset(kalloc(), 0, 8);'),
    topic: 'leak',
    says: /a leak/,
    at: [SYSINFO, 'kalloc'],
  },
  {
    name: 'a page that is lost in the middle of much work',
    edits: inSysinfo('for (int i = 0; i < 9000; i++) kfree(kalloc());\nmemset(kalloc(), 0, 8);'),
    topic: 'leak',
    says: /a leak/,
    at: [SYSINFO, 'memset(kalloc'],
  },
  {
    name: 'an index one past the end',
    edits: inSysinfo('if (seen[myproc()->trapframe->a7] == 77) return 0;', 'int seen[22];'),
    topic: 'out-of-bounds',
    says: /read past the end of the array seen: it has 22 elements, and the index is 22/,
    at: [SYSINFO, 'seen['],
  },
  {
    name: 'a loop that takes one round too many',
    edits: inSysinfo(
      'int sum = 0;\nfor (int i = 0; i <= NPROC; i++) sum += proc[i].pid == 77;\nif (sum) return 0;',
    ),
    topic: 'out-of-bounds',
    says: /read past the end of the array proc: it has 64 elements, and the index is 64/,
    at: [SYSINFO, 'proc[i]'],
  },
  {
    name: 'a memset past the end',
    edits: inSysinfo('memset(small, 0, n);', 'char small[96], after[64];\nvolatile int n = 100;'),
    topic: 'out-of-bounds',
    says: /past the end of the array small/,
    at: [SYSINFO, 'memset'],
  },
  {
    name: 'a kernel page that moves with no sfence.vma',
    edits: inSysinfo(
      `${MOVE_PAGE}\n*(volatile int *)${SPARE} = 2;`,
      `${KERNEL_TABLE}\nvoid *spare;`,
    ),
    topic: 'stale-translation',
    says: /0x40000000 was used after its mapping changed/,
    at: [SYSINFO, 'PA2PTE'],
    others: [SYSINFO],
  },
  {
    name: 'a trampoline with no sfence.vma',
    edits: [['kernel/trampoline.S', / +sfence.vma\n/g, '']],
    harts: 1,
    topic: 'stale-translation',
    says: /stale translation/,
    at: [expect.stringMatching(/user(vec|ret)|trampoline/), 'switch_page_table'],
  },
];

const SOUND: (Scenario & { name: string })[] = [
  {
    name: 'an atomic counter, a counter for each CPU, and one that only the clock changes',
    edits: [
      ...inSysinfo(
        '__sync_fetch_and_add(&all, 1);\npush_off();\neach[cpuid()]++;\npop_off();\nif (all > 9) return 0;',
        'int all, each[NCPU];',
      ),
      ['kernel/trap.c', 'void clockintr(void)\n{', 'int beats;\n$&\nbeats++;'],
    ],
    program:
      'fork();\nfork();\nfor (int n = uptime(); uptime() < n + 3;) sysinfo((void *)-1);\nwhile (wait(0) > 0);',
  },
  {
    name: "a frame's record that its new owner sets with no lock",
    edits: [
      ['kernel/kalloc.c', '// Could kalloc', 'struct { int owners; } frames[4096];\n$&'],
      [
        'kernel/kalloc.c',
        '  page->next = kmem',
        'frames[(uint64)page / PGSIZE % 4096].owners--;\n$&',
      ],
      [
        'kernel/kalloc.c',
        '  memset(page, FRESH',
        'frames[(uint64)page / PGSIZE % 4096].owners = 1;\n$&',
      ],
    ],
    commands: TWICE,
  },
  {
    name: "a pipe's page that an unknown allocator hands out again",
    base: 'solution',
    edits: BITMAP,
    commands: ['echo a | wc', 'echo b | wc', 'ls | wc'],
  },
  {
    name: 'a process that is killed at a tick',
    program:
      'int child = fork();\nwhile (child == 0);\nsleep(1);\nkill(child);\nwait(0);\nif (fork() == 0) exit(0);\nwait(0);',
  },
  {
    name: 'both orders under a third lock',
    edits: inSysinfo(
      'int me = myproc()->pid % 2;\nacquire(&gate);\nacquire(me ? &a : &b);\nacquire(me ? &b : &a);\nrelease(&a);\nrelease(&b);\nrelease(&gate);',
      'struct spinlock gate, a, b;',
    ),
    commands: TWICE,
  },
  {
    name: 'an index with a constant taken off, beside another array',
    edits: inSysinfo(
      'int n = myproc()->pid;\nfirst[n - 3] = second[n - 3] = second[7 - n + 3];',
      'int first[8], second[8];',
    ),
  },
  {
    name: 'a fence after a change of mapping',
    edits: inSysinfo(
      `${MOVE_PAGE.replace('(uint64)kalloc()', '(uint64)(old = kalloc())')}\nsfence_vma();\n*(volatile int *)${SPARE} = 2;`,
      `${KERNEL_TABLE}\nvoid *spare, *old;`,
    ),
  },
];

test.each(withToolchains(BUGS))(
  '$toolchain: $name is found, though nothing goes wrong',
  async (bug) => {
    expect(await expectExplained({ ...bug, sanitize: true })).toBe('done');
  },
);

test.each(withToolchains(SOUND))('$toolchain: $name is not reported', async (scenario) => {
  const { ending, findings } = await runScenario({ ...scenario, sanitize: true });
  expect([ending, findings.map(({ summary }) => summary)]).toEqual(['done', []]);
});

test('the sanitizers do not change the run', async () => {
  const hashes: string[] = [];
  for (const sanitize of [false, true]) {
    const { run } = await runScenario({ ...BUGS[2], sanitize });
    hashes.push(run.machine.stateHash());
  }
  expect(hashes[1]).toBe(hashes[0]);
});

test('a kernel whose locks are not understood is said not to be watched for races', async () => {
  const ticket =
    'uint turn = __sync_fetch_and_add(&lock->next, 1);\nwhile (*(volatile uint *)&lock->serving != turn);\nlock->locked = 1;';
  const { run, findings } = await runScenario({
    sanitize: true,
    edits: [
      ['kernel/spinlock.h', /struct spinlock \{\n.*\n/, '$&uint next, serving;\n'],
      ['kernel/spinlock.c', /while \(__atomic_exchange_n.*\n.*continue;/, ticket],
      ['kernel/spinlock.c', '  pop_off();\n}', '__sync_fetch_and_add(&lock->serving, 1);\n$&'],
    ],
  });
  expect([run.audit?.blindTo, findings]).toEqual([['races'], []]);
});
