import { expect, test } from 'vitest';
import {
  type Bug,
  expectExplained,
  inSysinfo,
  runScenario,
  withToolchains,
} from './buggy-kernel.ts';

const PROC = 'kernel/proc.c';
const SYSINFO = 'sys_sysinfo';
const NODE = 'struct node { long value; struct node *next; };\nstruct node *volatile saved;';
const MAP = 'mappages(myproc()->pagetable, 0x500000, PGSIZE, (uint64)kalloc(), PTE_R | PTE_U);';

const CRASHES: Bug[] = [
  {
    name: 'a null pointer that walk returned',
    edits: inSysinfo('pte_t *pte = walk(myproc()->pagetable, 0x40000000, 0);\nprintf("%p", *pte);'),
    topic: 'null-pointer',
    says: /null pointer that walk returned: it read from address 0x0/,
    at: [SYSINFO, '*pte)'],
  },
  {
    name: 'a null pointer from a variable, used by memset',
    edits: inSysinfo('memset(table, 1, 40);', 'char *table;'),
    topic: 'null-pointer',
    says: /null pointer from table: it wrote/,
    at: [SYSINFO, 'memset'],
  },
  {
    name: 'the process of a hart that has none',
    edits: [['kernel/trap.c', '  ticks += 1;', '$&\nticks += myproc()->killed;']],
    commands: ['try'],
    program: 'sleep(3);',
    topic: 'null-pointer',
    says: /that myproc returned/,
    at: ['clockintr', 'myproc()'],
  },
  {
    name: 'a user address written without copyout',
    edits: inSysinfo('uint64 out;\nargaddr(0, &out);\n((struct sysinfo *)out)->procs = 1;'),
    topic: 'user-address',
    says: /without copyout/,
    at: [SYSINFO, '->procs = 1'],
  },
  {
    name: "a user address in the program's first page, which is no null pointer",
    edits: inSysinfo('uint64 text;\nargaddr(0, &text);\nprintf("%d", strlen((char *)text));'),
    program: 'sysinfo((void *)8);',
    topic: 'user-address',
    says: /without copyin: it read from address 0x8/,
    at: [SYSINFO, 'strlen'],
  },
  {
    name: 'a pointer read from a page that an earlier call freed',
    edits: inSysinfo(
      'if (saved) printf("%d", saved->next->value);\nelse make();',
      `${NODE}\n__attribute__((noinline)) void make(void) {\nchar *keep[64];\nsaved = kalloc();\nsaved->next = saved;\nfor (int i = 0; i < 64; i++) keep[i] = kalloc();\nkfree(saved);\nfor (int i = 0; i < 64; i++) kfree(keep[i]);\n}`,
    ),
    commands: ['sysinfo', 'sysinfo'],
    topic: 'freed-page',
    says: /after it was freed/,
    at: ['make', 'kfree(saved)'],
    others: [SYSINFO],
  },
  {
    name: 'a pointer in a page that was never written',
    edits: inSysinfo('saved = kalloc();\nif (saved->next) saved->next->value = 1;', NODE),
    topic: 'unwritten-page',
    says: /never written/,
    at: [SYSINFO, 'value = 1'],
    others: [SYSINFO],
  },
  {
    name: 'a page table that is not cleared',
    edits: [['kernel/vm.c', 'return kalloc_zeroed();', 'return kalloc();']],
    knowsChanges: true,
    topic: 'unwritten-page',
    says: /junk that kalloc/,
    at: ['uvmcreate', 'kalloc()'],
  },
  {
    name: 'a recursion with no end',
    edits: inSysinfo(
      'deeper(0);',
      'int deeper(volatile int n) {\nreturn n > 9999 ? 0 : deeper(n + 1) * n + deeper(n + 2);\n}',
    ),
    topic: 'stack-full',
    says: /recursion that was \d+ calls deep/,
    at: ['deeper', 'deeper(n + 1)'],
  },
  {
    name: 'a local array of one page',
    edits: inSysinfo('char page[PGSIZE];\nmemset(page, 0, sizeof page);'),
    topic: 'stack-full',
    says: /uses 4,\d+ bytes/,
    at: [SYSINFO, ''],
  },
  {
    name: 'a copy past the end of a local array',
    edits: inSysinfo(
      'fetch_name(200);',
      '__attribute__((noinline)) void fetch_name(volatile int n) {\nchar name[16];\ncopyin(myproc()->pagetable, name, 0, n);\n}',
    ),
    topic: 'smashed-stack',
    says: /past the end of a local variable/,
    at: ['fetch_name', 'copyin'],
  },
  {
    name: 'a return address that a copy overwrote',
    edits: inSysinfo(
      'fetch_name(40);',
      '__attribute__((noinline)) void fetch_name(int n) {\nchar name[16];\ncopyin(myproc()->pagetable, name, 0, n);\n}',
    ),
    topic: 'smashed-stack',
    says: /overwrote a return address/,
    at: ['fetch_name', 'copyin'],
  },
  {
    name: 'floating point',
    edits: [['kernel/sysproc.c', 'sys_uptime() / TICKS_PER_SECOND', '(uint)sys_uptime() * 0.1']],
    topic: 'floating-point',
    says: /floating point, which xv6 leaves off/,
    at: [SYSINFO, '* 0.1'],
  },
  {
    name: 'a device that is not mapped',
    edits: inSysinfo('*(volatile uint *)0x100000 = 0x5555;'),
    topic: 'unmapped-device',
    says: /0x100000, which belongs to a device that is not mapped/,
    at: [SYSINFO, '0x5555'],
  },
  {
    name: 'an index that a program chose',
    edits: inSysinfo('int n;\nargint(0, &n);\nprintf("%d", proc[n].pid);'),
    program: 'sysinfo((void *)40000000);',
    topic: 'bad-address',
    says: /a number that the program passed/,
    at: [SYSINFO, 'proc[n]'],
  },
  {
    name: 'a return that keeps a lock',
    edits: inSysinfo(
      'peek();\npeek();',
      '__attribute__((noinline)) int peek(void) {\nacquire(&tickslock);\nif (ticks < 9999) return 1;\nrelease(&tickslock);\nreturn 0;\n}',
    ),
    topic: 'lock-retaken',
    says: /^peek returned with the lock tickslock still held/,
    at: ['peek', 'acquire'],
  },
  {
    name: 'a call that takes a lock which its caller holds',
    edits: inSysinfo('acquire(&myproc()->lock);\nkilled(myproc());'),
    topic: 'lock-retaken',
    says: /proc\[2\].lock was acquired again/,
    at: [SYSINFO, 'killed('],
    others: [SYSINFO],
  },
  {
    name: 'a scheduler that keeps the lock of the process that it ran',
    edits: [[PROC, '      turns++;\n', '$&if (p->pid == 3) continue;\n']],
    harts: 1,
    topic: 'lock-retaken',
    says: /scheduler did not release proc\[2\].lock after the switch/,
    at: ['run_one_round', 'cpu->proc = 0'],
  },
  {
    name: 'a second release',
    edits: inSysinfo('acquire(&tickslock);\nrelease(&tickslock);\nrelease(&tickslock); // again'),
    topic: 'lock-not-held',
    says: /must hold the lock tickslock.*last released in sys_sysinfo/,
    at: [SYSINFO, 'again'],
  },
  {
    name: 'a sleep without its lock',
    edits: inSysinfo('sleep(&ticks, &tickslock);'),
    topic: 'lock-not-held',
    says: /tickslock/,
    at: [SYSINFO, 'sleep('],
  },
  {
    name: 'an iunlock without ilock',
    edits: inSysinfo('iunlock(myproc()->cwd);'),
    topic: 'lock-not-held',
    says: /must hold the lock .*\[\d+\].lock/,
    at: [SYSINFO, 'iunlock'],
  },
  {
    name: 'a system call that returns holding a lock',
    edits: inSysinfo('initlock(&mine, "mine");\nacquire(&mine);', 'struct spinlock mine;'),
    topic: 'lock-held-in-switch',
    says: /^sys_sysinfo returned with the lock mine still held/,
    at: [SYSINFO, 'acquire'],
  },
  {
    name: 'a read of the disk under a spin lock',
    edits: inSysinfo('acquire(&mine);\nbread(1, 900);', 'struct spinlock mine;'),
    topic: 'lock-held-in-switch',
    says: /sleep or yielded while it held the spin lock mine/,
    at: [SYSINFO, 'bread'],
  },
  {
    name: 'a push_off that is never undone',
    edits: inSysinfo('push_off();'),
    topic: 'lock-held-in-switch',
    says: /push_off with no pop_off/,
    at: [SYSINFO, 'push_off'],
  },
  {
    name: 'interrupts turned on under a lock',
    edits: inSysinfo('acquire(&mine);\nintr_on();\nrelease(&mine);', 'struct spinlock mine;'),
    topic: 'interrupt-state',
    says: /Interrupts were turned on in sys_sysinfo/,
    at: [SYSINFO, 'intr_on'],
  },
  {
    name: 'a sched with no new state',
    edits: inSysinfo('acquire(&myproc()->lock);\nsched();'),
    topic: 'still-running',
    says: /still RUNNING/,
    at: [SYSINFO, 'sched'],
  },
  {
    name: 'a page that is mapped twice',
    edits: inSysinfo('mappages(myproc()->pagetable, PGSIZE, PGSIZE, (uint64)kalloc(), PTE_R);'),
    topic: 'remap',
    says: /page at 0x1000 was mapped again/,
    at: [SYSINFO, 'mappages'],
    others: [expect.stringMatching(/grow|exec|load/)],
  },
  {
    name: 'a page that is never unmapped',
    edits: inSysinfo(MAP),
    topic: 'leaf-left',
    says: /page at 0x500000 was never unmapped/,
    at: [SYSINFO, 'mappages'],
    others: ['proc_freepagetable'],
  },
  {
    name: 'a page that is unmapped twice',
    edits: inSysinfo('uvmunmap(myproc()->pagetable, myproc()->sz - 2 * PGSIZE, 1, 1);'),
    topic: 'not-mapped',
    says: /page at 0x\w+000 is not mapped.*already unmapped in sys_sysinfo/,
    at: [SYSINFO, 'uvmunmap'],
  },
  {
    name: 'a size that grows with no pages',
    edits: inSysinfo('myproc()->sz += PGSIZE;'),
    topic: 'not-mapped',
    says: /size of the process was raised/,
    others: ['uvmunmap'],
    at: [SYSINFO, 'sz +='],
  },
  {
    name: 'a kfree inside a page',
    edits: inSysinfo('kfree((char *)kalloc() + 8);'),
    topic: 'bad-free',
    says: /008, which is not the start of a page/,
    at: [SYSINFO, 'kfree'],
  },
  {
    name: 'a kfree of the trampoline',
    edits: [[PROC, 'TRAMPOLINE, 1, 0);\n  uvmfree', 'TRAMPOLINE, 1, 1);\n  uvmfree']],
    knowsChanges: true,
    topic: 'bad-free',
    says: /not in the memory that kalloc hands out/,
    at: ['proc_freepagetable', 'TRAMPOLINE'],
  },
  {
    name: 'a fork that fails for init',
    edits: [
      [
        PROC,
        '  if (child == 0)\n    return -1;',
        '$&\nif (child->pid == 2) {\nrelease(&child->lock);\nreturn -1;\n}',
      ],
    ],
    knowsChanges: true,
    topic: 'init-exited',
    says: /init, exited after its fork call failed/,
    at: ['fork', ''],
  },
  {
    name: 'a stack that init cannot write',
    edits: [
      ['kernel/vm.c', 'PTE_U | PTE_R | extra_flags', 'PTE_U | PTE_R | (extra_flags & PTE_X)'],
    ],
    topic: 'init-exited',
    says: /init, was killed because it wrote to address 0x/,
    at: ['kill_for_fault', 'setkilled'],
  },
  {
    name: 'a full disk, in a kernel that panics for it',
    edits: [
      [
        'kernel/fs.c',
        '  return 0;\n}\n\nstatic void bfree',
        '  panic("balloc: out of blocks");\n}\n\nstatic void bfree',
      ],
    ],
    program:
      'for (char name[] = "a";; name[0]++) for (int fd = open(name, 0x201); write(fd, 0, 4096) > 0;);',
    topic: 'disk-full',
    says: /The disk is full/,
    at: [expect.stringMatching(/write/), ''],
  },
  {
    name: 'a write outside a transaction',
    edits: inSysinfo('ilock(myproc()->cwd);\niupdate(myproc()->cwd);'),
    topic: 'no-transaction',
    says: /begin_op/,
    at: [SYSINFO, 'iupdate'],
  },
  {
    name: 'a walk past MAXVA',
    edits: inSysinfo('walk(myproc()->pagetable, MAXVA, 0);'),
    topic: 'address-too-high',
    says: /MAXVA/,
    at: [SYSINFO, 'walk'],
  },
  {
    name: "the student's own panic",
    edits: inSysinfo('if (myproc()->sz > 0) panic("odd");'),
    topic: 'panic',
    says: /crashed with "panic: odd"/,
    at: [SYSINFO, 'panic'],
  },
  {
    name: 'a boot in which kfree keeps every frame, as the counters go to -1',
    edits: [
      ['kernel/kalloc.c', 'void kfree(', 'int counts[(PHYSTOP - KERNBASE) / PGSIZE];\n$&'],
      [
        'kernel/kalloc.c',
        '  memset(page, FREED_JUNK',
        'int left = --counts[((uint64)pa - KERNBASE) / PGSIZE];\nif (left != 0)\nreturn;\n$&',
      ],
    ],
    topic: 'no-free-frames',
    says: /^No frame ever reached the free list.*kfree and freerange.*kvmmake: out of memory/,
    at: ['kfree', 'left != 0'],
    others: ['kvmmake'],
  },
];

const SILENT: Bug[] = [
  {
    name: 'a frame that jumps the guard page',
    edits: inSysinfo('char rows[9000];\nmemset(rows, 0, 64);'),
    topic: 'stack-overflow',
    says: /frame of 9,\d+ bytes does not fit in a stack of 4,096/,
    at: [SYSINFO, ''],
  },
  {
    name: "a program's large local array",
    program: 'volatile int a[10000];\nfor (int i = 0; i < 10000; i++) a[i] = i;',
    topic: 'user-crash',
    says: /overflowed its stack, which is only one page/,
    at: ['main', 'a[i] = i'],
  },
  {
    name: "a program's null pointer, in the library",
    program: 'char *volatile name = 0;\nstrcpy(name, "x");',
    topic: 'user-crash',
    says: /null pointer/,
    at: ['main', 'strcpy'],
  },
  {
    name: "a program's read past its memory",
    program: 'char *end = sbrk(0);\nprintf("%d", end[9000]);',
    topic: 'user-crash',
    says: /outside its memory/,
    at: ['main', 'end[9000]'],
  },
  {
    name: "a program's floating point",
    program: 'volatile int n = 3;\nprintf("%d", (int)(n * 0.5));',
    topic: 'user-crash',
    says: /floating point/,
    at: ['main', '0.5'],
  },
  {
    name: 'a full disk',
    program:
      'for (char name[] = "a"; name[0] < 80 + 40; name[0]++) {\nint fd = open(name, 0x201);\nwhile (write(fd, 0, 4096) > 0);\nclose(fd);\n}',
    topic: 'full-disk',
    says: /disk is full/,
    at: [expect.stringMatching(/write/), ''],
  },
];

test.each(withToolchains(CRASHES))(
  '$toolchain: the crash for $name is traced to its cause',
  async (bug) => {
    expect(await expectExplained(bug)).toBe('crash');
  },
);

test.each(withToolchains(SILENT))(
  '$toolchain: $name is explained, though the kernel goes on',
  async (bug) => {
    expect(await expectExplained(bug)).toBe('done');
  },
);

test("a child's crash is information, and expected if its parent reads its status", async () => {
  const crash = (status: string) => `if (fork() == 0) *(volatile int *)0 = 1;\nwait(${status});`;
  const { findings, raw } = await runScenario({
    program: `int status;\n${crash('&status')}\n${crash('0')}`,
  });
  expect(findings).toMatchObject([{ information: true }, { information: true }]);
  expect(raw).toMatchObject([{ expected: true }, { expected: false }]);
});

test('a program that is not in UPROGS is pointed out, and a mistyped name is not', async () => {
  const { findings, lineAt } = await runScenario({
    edits: [['Makefile', '\t$U/_wc\\\n', '']],
    commands: ['wx', 'wc README'],
  });
  expect(findings).toMatchObject([
    { kind: 'missing-program', summary: /user\/wc.c is not listed/ },
  ]);
  expect(lineAt(findings[0].source)).toContain('UPROGS');
});

test('a program whose trapframe was freed is not blamed for its crash', async () => {
  await expectExplained({
    name: 'a program that runs on with a freed trapframe',
    edits: inSysinfo(
      'if (myproc()->pid == 3) {\nchar *top = kalloc();\nkfree(myproc()->trapframe);\nkfree(top);\nreturn 0;\n}',
    ),
    topic: 'use-after-free',
    says: /page was freed in sys_sysinfo/,
    at: [SYSINFO, 'trapframe'],
  });
});
