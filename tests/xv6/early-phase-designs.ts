/** Sound solutions that differ from the assignments' own, as edits to those. */
import type { Edit } from '../../electron/host/authoring/mistakes.ts';

export const edit = (file: string, find: string, replace: string): Edit => ({ file, find, replace });

const PROC = 'kernel/proc.c';
const KALLOC = 'kernel/kalloc.c';
const SYSPROC = 'kernel/sysproc.c';

/** Other numbers, spellings and layout; ages that are counted up; a running total of free frames. */
export const OTHER_CALLS = [
  edit('kernel/syscall.h', 'SYS_getProcTick 23', 'SYS_proctick 31'),
  edit('kernel/syscall.h', 'SYS_sysinfo 22', 'SYS_sysinfo 27'),
  edit('kernel/syscall.c', 'SYS_getProcTick', 'SYS_proctick'),
  edit('user/usys.pl', '"getProcTick"', '"proctick"'),
  edit('user/user.h', 'int getProcTick(int pid);', '#define getProcTick proctick\nint proctick(int);'),
  edit('kernel/sysinfo.h', '  unsigned short procs; ', ''),
  edit('kernel/sysinfo.h', 'struct sysinfo {', 'struct sysinfo {\n  int procs;\n  char spare[20];'),
  edit(SYSPROC, 'PHYSTOP - KERNBASE', 'PHYSTOP - PGROUNDUP((uint64)end)'),
  edit(SYSPROC, 'uint64 sys_sysinfo(void)', 'extern char end[];\nuint64 sys_sysinfo(void)'),
  edit(PROC, 'p->created = ticks;', 'p->created = 0;'),
  edit(PROC, 'ticks - p->created', 'p->created'),
  edit('kernel/trap.c', '  wakeup(&ticks);', '  wakeup(&ticks);\n  for (int i = 0; i < NPROC; i++)\n    proc[i].created++;'),
  edit(KALLOC, '// Could kalloc', 'int free_frames;\n// Could kalloc'),
  edit(KALLOC, '  kmem.freelist = page;', '  kmem.freelist = page;\n  free_frames++;'),
  edit(KALLOC, '    kmem.freelist = page->next;', '    kmem.freelist = page->next, free_frames--;'),
  edit(KALLOC, '  for (struct run *page = kmem.freelist; page != 0; page = page->next)\n    bytes += PGSIZE;', '  bytes = (uint64)free_frames * PGSIZE;'),
];

/** A process that wakes up goes to the back, and the clock is read at each change of state. */
export const QUEUE_AND_STAMPS = [
  edit('kernel/proc.h', '  struct proctimes times;', '  int place, since;\n  struct proctimes times;'),
  edit(PROC, 'void forkret(void);', `void forkret(void);
static int next_place;
static void enter(struct proc *p, enum procstate state)
{
  int now = ticks, *spent = p->state == RUNNING ? &p->times.running : p->state == RUNNABLE ? &p->times.ready : &p->times.sleeping;
  if (p->state != USED)
    *spent += now - p->since;
  p->since = now;
  if (state == RUNNABLE)
    p->place = __atomic_add_fetch(&next_place, 1, __ATOMIC_RELAXED);
  p->state = state;
}`),
  edit(PROC, 'initproc->state = RUNNABLE;', 'enter(initproc, RUNNABLE);'),
  edit(PROC, 'child->state = RUNNABLE;', 'enter(child, RUNNABLE);'),
  edit(PROC, 'p->state = ZOMBIE;', 'enter(p, ZOMBIE);'),
  edit(PROC, 'p->state = RUNNING;', 'enter(p, RUNNING);'),
  edit(PROC, 'self->state = RUNNABLE;', 'enter(self, RUNNABLE);'),
  edit(PROC, 'self->state = SLEEPING;', 'enter(self, SLEEPING);'),
  edit(PROC, 'p->state = RUNNABLE;\n    release', 'enter(p, RUNNABLE);\n    release'),
  edit(PROC, 'p->pid < first_pid', 'p->place < first_pid'),
  edit(PROC, 'first_pid = p->pid;', 'first_pid = p->place;'),
  edit('kernel/trap.c', '  count_tick();', ''),
];

/** A toggle, and a wait whose structure has other names. The order is by the tick of creation alone. */
export const OWN_INTERFACE = [
  edit('kernel/syscall.h', 'SYS_schedpolicy 24\n#define SYS_waittimes 25', 'SYS_toggle 29\n#define SYS_waitmore 23'),
  edit('kernel/syscall.c', 'sys_waittimes(void);\nuint64 sys_schedpolicy', 'sys_waitmore(void);\nuint64 sys_toggle'),
  edit('kernel/syscall.c', '[SYS_waittimes] = sys_waittimes,\n  [SYS_schedpolicy] = sys_schedpolicy', '[SYS_waitmore] = sys_waitmore,\n  [SYS_toggle] = sys_toggle'),
  edit(SYSPROC, 'sys_waittimes', 'sys_waitmore'),
  edit(SYSPROC, 'sys_schedpolicy', 'sys_toggle'),
  edit(SYSPROC, 'argint(0, &wanted);', 'static int last;\n  wanted = last = !last;'),
  edit('user/usys.pl', '"waittimes");\nentry("schedpolicy"', '"waitmore");\nentry("toggle"'),
  edit('user/user.h', 'struct proctimes;', 'struct proctimes;\n#define schedpolicy toggle\n#define waittimes waitmore'),
  edit('kernel/sched.h', 'struct proctimes {', '#define running burst\nstruct proctimes {'),
  edit(PROC, 'p->pid < first_pid', 'p->times.created < first_pid'),
  edit(PROC, 'first_pid = p->pid;', 'first_pid = p->times.created;'),
];
