import { expect, test } from 'vitest';
import {
  type Bug,
  expectExplained,
  inSysinfo,
  runScenario,
  type Scenario,
  withToolchains,
} from './buggy-kernel.ts';

const PROC = 'kernel/proc.c';
const SYSINFO = 'sys_sysinfo';
const SLEEP_LOCKS = '#include "sleeplock.h"\nstruct sleeplock one, two;';
const NAP = 'acquire(&tickslock);\nsleep(&ticks, &tickslock);\nrelease(&tickslock);';
const WAIT_FOR_READY = 'acquire(&guard);\nwhile (!ready)\nsleep(&ready, &guard);\nrelease(&guard);';

const HANGS: Bug[] = [
  {
    name: 'two spin locks in opposite orders',
    edits: inSysinfo(
      'struct spinlock *x = myproc()->pid % 2 ? &la : &lb, *y = x == &la ? &lb : &la;\nfor (int i = 0; i < 1000000; i++) {\nacquire(x);\nacquire(y);\nrelease(y);\nrelease(x);\n}',
      'static struct spinlock la, lb;',
    ),
    commands: ['sysinfo | sysinfo'],
    topic: 'deadlock',
    says: /locks are l[ab] and l[ab].*The lock l[ab] was taken in/,
    at: [SYSINFO, 'acquire(y)'],
    others: [SYSINFO],
  },
  {
    name: 'two sleep locks in opposite orders',
    edits: inSysinfo(
      `int odd = myproc()->pid % 2;\nacquiresleep(odd ? &one : &two);\n${NAP}\nacquiresleep(odd ? &two : &one);`,
      SLEEP_LOCKS,
    ),
    commands: ['sysinfo | sysinfo'],
    topic: 'lock-never-released',
    says: /in a circle/,
    at: [SYSINFO, '&two : &one'],
  },
  {
    name: 'an inode that is locked twice',
    edits: inSysinfo('ilock(myproc()->cwd); // first\nilock(myproc()->cwd);'),
    topic: 'lock-never-released',
    says: /that same process holds it/,
    at: [SYSINFO, 'first'],
  },
  {
    name: 'a buffer that a process still had when it exited',
    edits: inSysinfo('bread(1, 1);'),
    commands: ['sysinfo', 'sysinfo'],
    topic: 'lock-never-released',
    says: /has exited without releasing it/,
    at: [SYSINFO, 'bread'],
  },
  {
    name: 'a lock in a new page, without initlock',
    edits: [['kernel/pipe.c', '  initlock(&pipe->lock, "pipe");\n', '']],
    commands: ['echo a | wc'],
    topic: 'lock-never-released',
    says: /never initialised/,
    at: ['pipealloc', 'kalloc'],
  },
  {
    name: 'a loop that never steps, but counts and takes locks',
    edits: inSysinfo(
      'for (struct proc *p = proc; p < proc + NPROC;) {\nacquire(&p->lock); count += p->state != UNUSED; release(&p->lock);\n}',
      'int count;',
    ),
    harts: 1,
    topic: 'endless-loop',
    says: /never ends/,
    at: [SYSINFO, ''],
  },
  {
    name: 'a list that is a circle',
    edits: inSysinfo(
      'a.next = &b; b.next = &a;\nfor (struct item *i = &a; i; i = i->next) count++;',
      'struct item { struct item *volatile next; } a, b;\nvolatile int count;',
    ),
    topic: 'endless-loop',
    says: /never ends/,
    at: [SYSINFO, 'count++'],
  },
  {
    name: 'a wait for the clock with its lock held',
    edits: inSysinfo(
      'acquire(&tickslock);\nfor (uint start = ticks; *(volatile uint *)&ticks - start < 2;);',
    ),
    topic: 'endless-loop',
    says: /waits for a change of ticks/,
    at: [SYSINFO, 'start < 2'],
  },
  {
    name: 'a loop that yields until a flag which nobody sets',
    edits: inSysinfo('while (!ready) yield();', 'int ready;'),
    topic: 'endless-loop',
    says: /change of ready/,
    at: [SYSINFO, 'yield'],
  },
  {
    name: 'a loop during boot',
    edits: [
      [
        'kernel/kalloc.c',
        'pa < limit; pa += PGSIZE) {\n    kfree((void *)pa);',
        'pa < limit;) {\nmemset((void *)pa, 0, 8);',
      ],
    ],
    topic: 'endless-loop',
    says: /never ends/,
    at: ['freerange', ''],
  },
  {
    name: 'a scheduler that passes over a killed process',
    edits: [[PROC, 'if (p->state == RUNNABLE) {', 'if (p->state == RUNNABLE && !p->killed) {']],
    program: 'int child = fork();\nif (child == 0) sleep(99);\nsleep(1);\nkill(child);\nwait(0);',
    topic: 'starved',
    says: /never chooses try \(pid 4\), though it is runnable/,
    at: ['run_one_round', '!p->killed'],
    others: ['kill'],
  },
  {
    name: 'a scheduler that looks at only two slots',
    edits: [
      [
        PROC,
        'int turns = 0;\n\n  for (struct proc *p = proc; p < proc + NPROC',
        'int turns = 0;\n\n  for (struct proc *p = proc; p < proc + 2',
      ],
    ],
    topic: 'starved',
    says: /never chooses sh \(pid 3\)/,
    at: ['run_one_round', ''],
  },
  {
    name: 'a child that is never made runnable',
    edits: [[PROC, '  child->state = RUNNABLE;\n', '']],
    topic: 'starved',
    says: /left in the state USED/,
    at: ['fork', 'allocproc'],
  },
  {
    name: 'a sleep on a channel that nobody uses',
    edits: inSysinfo(
      'acquire(&tickslock);\nsleep(&never, &tickslock);\nrelease(&tickslock);',
      'int never;',
    ),
    topic: 'endless-sleep',
    says: /wake sysinfo \(pid 3\), which sleeps on never/,
    at: [SYSINFO, 'sleep(&never'],
  },
  {
    name: 'a condition that is changed with no wakeup',
    edits: inSysinfo(
      `if (myproc()->pid % 2) {\n${NAP}\nset();\n} else {\n${WAIT_FOR_READY}\n}`,
      'int ready;\nstruct spinlock guard;\nvoid set(void) {\nacquire(&guard);\nready = 1;\nrelease(&guard);\n}',
    ),
    commands: ['sysinfo | sysinfo'],
    topic: 'lost-wakeup',
    says: /sleeps on ready, because ready was changed with no wakeup/,
    at: ['set', 'ready = 1'],
    others: [SYSINFO],
  },
  {
    name: 'an exit that does not wake the parent',
    edits: [[PROC, '  wakeup(p->parent);\n', '']],
    topic: 'lost-wakeup',
    says: /sh \(pid 2\).*proc\[2\].state was changed/,
    at: ['exit', 'ZOMBIE'],
    others: ['wait'],
  },
  {
    name: 'an exit that does not wake a parent which has slept somewhere else before',
    edits: [[PROC, '  wakeup(p->parent);\n', 'if (p->pid != 4) wakeup(p->parent);\n']],
    program: 'sleep(1);\nif (fork() == 0) { sleep(1); exit(0); }\nwait(0);',
    topic: 'lost-wakeup',
    says: /try \(pid 3\).*proc\[3\].state was changed/,
    at: ['exit', 'ZOMBIE'],
  },
  {
    name: 'a pipe that wakes the wrong side',
    edits: [['kernel/pipe.c', 'writable ? &pipe->nread : &pipe->nwrite', '&pipe->nwrite']],
    program:
      'int ends[2];\npipe(ends);\nint child = fork();\nif (child == 0) { sleep(1); exit(0); }\nclose(ends[1]);\nread(ends[0], ends, 1);',
    topic: 'lost-wakeup',
    says: /sleeps on pipe.nread, because pipe.writeopen .* another channel, pipe.nwrite/,
    at: ['pipeclose', 'writeopen = 0'],
  },
  {
    name: 'a return between begin_op and end_op',
    edits: inSysinfo(
      'look_up();',
      '__attribute__((noinline)) void look_up(void) {\nbegin_op();\nif (namei("none")) end_op();\n}',
    ),
    program: 'for (int i = 0; i < 9; i++) { sysinfo((void *)-1); close(open("README", 0)); }',
    topic: 'open-transaction',
    says: /^look_up called begin_op and returned with no end_op/,
    at: ['look_up', 'begin_op'],
  },
  {
    name: 'a scheduler that never turns interrupts on',
    edits: [[PROC, '    intr_on();\n', '']],
    topic: 'endless-sleep',
    says: /never turn interrupts on/,
    at: ['scheduler', ''],
  },
  {
    name: 'a clock that wakes nobody',
    edits: [['kernel/trap.c', '  wakeup(&ticks);\n', '']],
    program: 'sleep(2);',
    topic: 'lost-wakeup',
    says: /sleeps on ticks/,
    at: ['clockintr', 'ticks += 1'],
  },
  {
    name: 'a program that keeps the other end of its pipe open',
    program: 'int ends[2];\npipe(ends);\nread(ends[0], ends, 1);',
    topic: 'endless-sleep',
    says: /on a pipe whose other end is still open/,
    at: ['main', 'read('],
    others: ['piperead'],
  },
];

const PATIENT: (Scenario & { name: string })[] = [
  { name: 'a long sleep', program: 'sleep(80);' },
  {
    name: 'a kernel that wakes a sleeper only at its deadline',
    edits: [
      ['kernel/trap.c', '  wakeup(&ticks);', 'extern uint due;\nif (ticks >= due) wakeup(&due);'],
      ...inSysinfo(
        'acquire(&tickslock);\ndue = ticks + 70;\nsleep(&due, &tickslock);\nrelease(&tickslock);',
        'uint due;',
      ),
    ],
  },
  {
    name: 'a background process that waits for a later command',
    edits: inSysinfo(
      `if (myproc()->pid < 6) {\n${WAIT_FOR_READY}\n} else {\nacquire(&guard);\nready = 1;\nwakeup(&ready);\nrelease(&guard);\n}`,
      'int ready;\nstruct spinlock guard;',
    ),
    program: 'sleep(20);',
    commands: ['sysinfo &', 'try', 'sysinfo'],
  },
  {
    name: 'a kernel that spins until the clock moves',
    edits: inSysinfo('for (uint start = ticks; *(volatile uint *)&ticks - start < 12;);'),
  },
];

test.each(withToolchains(HANGS))(
  '$toolchain: the hang of $name is proved and explained',
  async (bug) => {
    expect(await expectExplained(bug)).toBe('hang');
  },
);

test.each(PATIENT)('$name is no hang', async (scenario) => {
  const { ending, findings } = await runScenario(scenario);
  expect([ending, findings]).toEqual(['done', []]);
});

test('a program that waits for the keyboard is no hang', async () => {
  const { ending, findings, run } = await runScenario({ commands: ['cat'] });
  expect([ending, findings]).toEqual(['timeout', []]);
  expect(run.audit?.threads().processes.at(-1)).toMatchObject({
    process: { name: 'cat' },
    wait: { what: 'input' },
  });
});

test('a long loop that cannot be proved endless is only noted', async () => {
  const { ending, findings } = await runScenario({
    edits: inSysinfo('for (uint start = ticks; *(volatile uint *)&ticks - start < 40;);'),
    harts: 1,
  });
  expect(ending).toBe('done');
  expect(findings).toMatchObject([
    { kind: 'long-call', information: true, source: { function: SYSINFO } },
  ]);
});

test('a sleep that a deadline might end is reported late, and does not end the run', async () => {
  const { ending, findings } = await runScenario({
    edits: [
      ['kernel/trap.c', '  ticks += 1;', '$&\nif (ticks % 5000 == 0) printf("boost");'],
      ...inSysinfo(WAIT_FOR_READY, 'int ready;\nstruct spinlock guard;'),
    ],
  });
  expect(ending).toBe('timeout');
  expect(findings).toMatchObject([{ kind: 'endless-sleep', source: { function: SYSINFO } }]);
});
