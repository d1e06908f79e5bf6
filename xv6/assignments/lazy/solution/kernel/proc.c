// Processes: how they are born and die, take turns, and wait for things.
//
// Lock order: wait_lock, or any lock passed to sleep, before any p->lock.

#include "types.h"
#include "param.h"
#include "memlayout.h"
#include "riscv.h"
#include "spinlock.h"
#include "proc.h"
#include "defs.h"

extern char trampoline[];
extern uchar initcode[], initcode_end[];

struct cpu cpus[NCPU];
struct proc proc[NPROC];
struct proc *initproc; // adopts every orphan
int nextpid = 1;

// Guards every p->parent. It also keeps a child from exiting between its
// parent's search for a zombie and that parent's falling asleep.
struct spinlock wait_lock;

void forkret(void);

// ---- Who is running ----

// A tick can move a thread to another hart, so the answers of cpuid and mycpu
// hold only while interrupts are off.
int cpuid(void)
{
  return r_tp();
}

struct cpu *mycpu(void)
{
  return &cpus[cpuid()];
}

// The calling process, or 0 in the scheduler and during boot.
struct proc *myproc(void)
{
  push_off();
  struct proc *p = mycpu()->proc;
  pop_off();
  return p;
}

// ---- The table ----

// Each slot of proc[] keeps one kernel stack for good.
void proc_mapstacks(pagetable_t pagetable)
{
  for (int slot = 0; slot < NPROC; slot++) {
    void *stack = kalloc();
    if (stack == 0)
      panic("proc_mapstacks: out of memory");
    kvmmap(pagetable, KSTACK(slot), (uint64)stack, PGSIZE, PTE_R | PTE_W);
  }
}

void procinit(void)
{
  initlock(&wait_lock, "wait_lock");
  for (int slot = 0; slot < NPROC; slot++) {
    initlock(&proc[slot].lock, "proc");
    proc[slot].kstack = KSTACK(slot);
  }
}

int allocpid(void)
{
  return __atomic_fetch_add(&nextpid, 1, __ATOMIC_RELAXED);
}

// A page table with only the two pages that traps need, or 0 if memory is short.
pagetable_t proc_pagetable(struct proc *p)
{
  pagetable_t pagetable = uvmcreate();

  if (pagetable == 0)
    return 0;
  if (mappages(pagetable, TRAPFRAME, PGSIZE, (uint64)p->trapframe, PTE_R | PTE_W) == 0) {
    if (mappages(pagetable, TRAMPOLINE, PGSIZE, (uint64)trampoline, PTE_R | PTE_X) == 0)
      return pagetable;
    uvmunmap(pagetable, TRAPFRAME, 1, 0);
  }
  uvmfree(pagetable, 0);
  return 0;
}

// Frees an address space. Trapframe and trampoline outlive it.
void proc_freepagetable(pagetable_t pagetable, uint64 size)
{
  uvmunmap(pagetable, TRAPFRAME, 1, 0);
  uvmunmap(pagetable, TRAMPOLINE, 1, 0);
  uvmfree(pagetable, size);
}

// Empties a slot, however far its process got. The caller holds p->lock.
static void freeproc(struct proc *p)
{
  pagetable_t pagetable = p->pagetable;
  struct trapframe *trapframe = p->trapframe;

  p->pagetable = 0;
  p->trapframe = 0;
  if (pagetable != 0)
    proc_freepagetable(pagetable, p->sz);
  if (trapframe != 0)
    kfree(trapframe);

  p->sz = 0;
  p->pid = p->killed = p->xstate = 0;
  p->parent = 0;
  p->name[0] = '\0';
  p->state = UNUSED;
}

// Returns an UNUSED slot with its lock held, or 0.
static struct proc *lock_unused_slot(void)
{
  for (struct proc *p = proc; p < proc + NPROC; p++) {
    acquire(&p->lock);
    if (p->state == UNUSED)
      return p;
    release(&p->lock);
  }
  return 0;
}

// Returns a new process with no user memory and its lock held, or 0 if slots
// or memory are short.
static struct proc *allocproc(void)
{
  struct proc *p = lock_unused_slot();

  if (p == 0)
    return 0;

  p->trapframe = kalloc();
  p->pagetable = p->trapframe ? proc_pagetable(p) : 0;
  if (p->pagetable == 0) {
    freeproc(p);
    release(&p->lock);
    return 0;
  }

  // The first swtch to it will "return" into forkret, on an empty stack.
  p->context = (struct context){.ra = (uint64)forkret, .sp = p->kstack + PGSIZE};
  p->pid = allocpid();
  p->state = USED;
  return p;
}

// ---- Birth and death ----

// Makes process 1, the only one that fork does not make.
void userinit(void)
{
  initproc = allocproc();
  if (initproc == 0)
    panic("userinit: out of memory");

  uvmfirst(initproc->pagetable, initcode, initcode_end - initcode);
  initproc->sz = PGSIZE;
  *initproc->trapframe = (struct trapframe){.epc = 0, .sp = PGSIZE};
  initproc->cwd = namei("/");
  safestrcpy(initproc->name, "initcode", sizeof initproc->name);

  initproc->state = RUNNABLE;
  release(&initproc->lock);
}

// Moves the end of the caller's memory by `change` bytes. Returns 0 or -1.
int growproc(int change)
{
  struct proc *p = myproc();
  long wanted = (long)p->sz + change;

  if (wanted < 0 || wanted > TRAPFRAME)
    return -1;
  // Growing only raises the size. uvmdemand maps each page at its first use.
  if (change < 0)
    uvmdealloc(p->pagetable, p->sz, wanted);
  p->sz = wanted;
  return 0;
}

static void inherit_files(struct proc *child, struct proc *parent)
{
  for (int fd = 0; fd < NOFILE; fd++)
    child->ofile[fd] = parent->ofile[fd] ? filedup(parent->ofile[fd]) : 0;
  child->cwd = idup(parent->cwd);
}

// Makes a twin of the caller. Returns the twin's pid, or -1.
int fork(void)
{
  struct proc *parent = myproc();
  struct proc *child = allocproc();

  if (child == 0)
    return -1;
  int pid = child->pid;

  // Nobody else takes or runs a USED slot, so the slow part needs no lock.
  release(&child->lock);
  if (uvmcopy(parent->pagetable, child->pagetable, parent->sz) < 0) {
    acquire(&child->lock);
    freeproc(child);
    release(&child->lock);
    return -1;
  }
  child->sz = parent->sz;

  // The child wakes up in the same system call, but there it returns 0.
  *child->trapframe = *parent->trapframe;
  child->trapframe->a0 = 0;
  inherit_files(child, parent);
  safestrcpy(child->name, parent->name, sizeof child->name);

  acquire(&wait_lock);
  acquire(&child->lock);
  child->parent = parent;
  child->state = RUNNABLE;
  release(&child->lock);
  release(&wait_lock);
  return pid;
}

// Where every process starts its life in the kernel.
void forkret(void)
{
  struct proc *p = myproc();

  release(&p->lock); // the scheduler took it

  // Reading the disk means sleeping, which main cannot do.
  if (p == initproc)
    fsinit(ROOTDEV);
  usertrapret();
}

static void close_files(struct proc *p)
{
  for (int fd = 0; fd < NOFILE; fd++) {
    struct file *file = p->ofile[fd];
    p->ofile[fd] = 0;
    if (file != 0)
      fileclose(file);
  }

  // This may be the last use of a removed directory, which then is freed.
  begin_op();
  iput(p->cwd);
  p->cwd = 0;
  end_op();
}

// Hands the children of a dying process to init. The caller holds wait_lock.
void reparent(struct proc *dying)
{
  int orphans = 0;

  for (struct proc *p = proc; p < proc + NPROC; p++) {
    if (p->parent == dying) {
      p->parent = initproc;
      orphans++;
    }
  }
  if (orphans > 0)
    wakeup(initproc); // some may be zombies already
}

// Ends the caller. It cannot free the slot whose stack it stands on, so it
// stays as a ZOMBIE, memory and all, until its parent calls wait.
void exit(int status)
{
  struct proc *p = myproc();

  if (p == initproc)
    panic("init exiting");
  close_files(p);

  // The parent cannot look before wait_lock is released, nor free anything
  // before the scheduler releases p->lock.
  acquire(&wait_lock);
  reparent(p);
  wakeup(p->parent);
  acquire(&p->lock);
  p->state = ZOMBIE;
  p->xstate = status;
  release(&wait_lock);

  sched();
  panic("exit: a zombie was scheduled");
}

// Returns a ZOMBIE child with its lock held; or 0, and then *living is how
// many children there are. The caller holds wait_lock.
static struct proc *lock_zombie_child(struct proc *parent, int *living)
{
  *living = 0;
  for (struct proc *p = proc; p < proc + NPROC; p++) {
    if (p->parent != parent)
      continue;
    acquire(&p->lock);
    if (p->state == ZOMBIE)
      return p;
    release(&p->lock);
    *living += 1;
  }
  return 0;
}

// Waits until a child has exited, frees it and returns its pid. The exit status
// goes to status_va unless that is 0. Returns -1 if there are no children.
int wait(uint64 status_va)
{
  struct proc *parent = myproc();
  struct proc *zombie;
  int living;
  int pid = -1;

  acquire(&wait_lock);
  while ((zombie = lock_zombie_child(parent, &living)) == 0 && living > 0 && !killed(parent))
    sleep(parent, &wait_lock);

  if (zombie != 0) {
    // If the status cannot be delivered, the child is kept for another try.
    if (status_va == 0 ||
        copyout(parent->pagetable, status_va, (char *)&zombie->xstate, sizeof(int)) == 0) {
      pid = zombie->pid;
      freeproc(zombie);
    }
    release(&zombie->lock);
  }
  release(&wait_lock);
  return pid;
}

// ---- Taking turns ----
//
// p->lock is held across every swtch: one side acquires it and the other
// releases it. Otherwise a second hart could see RUNNABLE and start p while
// the first was still using its stack.

// Gives each RUNNABLE process one turn on this hart. Returns how many ran.
static int run_one_round(struct cpu *cpu)
{
  int turns = 0;

  for (struct proc *p = proc; p < proc + NPROC; p++) {
    acquire(&p->lock);
    if (p->state == RUNNABLE) {
      cpu->proc = p;
      p->state = RUNNING;
      swtch(&cpu->context, &p->context); // returns when p calls sched
      cpu->proc = 0;
      turns++;
    }
    release(&p->lock);
  }
  return turns;
}

// What a hart does, for ever, whenever it is not running a process.
void scheduler(void)
{
  struct cpu *cpu = mycpu();

  while (1) {
    // Serve waiting interrupts, then hold new ones back. One that woke a
    // process just after the search passed it would be over before the wfi,
    // and the hart would rest with work to do.
    intr_on();
    intr_off();
    if (run_one_round(cpu) == 0)
      wfi();
  }
}

// Gives the hart back to its scheduler, and returns at the process's next
// turn. The caller holds p->lock and no other, and has changed p->state.
void sched(void)
{
  struct proc *p = myproc();

  if (intr_get() || !holding(&p->lock))
    panic("sched: p->lock not held");
  if (mycpu()->noff > 1)
    panic("sched locks");
  if (p->state == RUNNING)
    panic("sched: still RUNNING");

  // Whether interrupts come back on is this thread's affair, and the thread
  // may resume on another hart.
  int interrupts_were_on = mycpu()->intena;
  swtch(&p->context, &mycpu()->context);
  mycpu()->intena = interrupts_were_on;
}

// Lets the others have a turn.
void yield(void)
{
  struct proc *self = myproc();

  acquire(&self->lock);
  self->state = RUNNABLE;
  sched();
  release(&self->lock);
}

// ---- Waiting ----

// Waits for a wakeup on `chan`, which is any address that both sides agree on.
// `lock` guards the condition waited for; it is given up meanwhile and held
// again on return. The condition may be false by then, so sleep in a loop.
void sleep(void *chan, struct spinlock *lock)
{
  struct proc *self = myproc();

  // One lock or the other is held until the process is asleep. A waker needs
  // both, so its wakeup cannot come too early and be lost.
  acquire(&self->lock);
  self->state = SLEEPING;
  self->chan = chan;
  release(lock);

  sched();

  self->chan = 0;
  release(&self->lock);
  acquire(lock);
}

// Makes all who sleep on `chan` RUNNABLE. The caller holds no p->lock.
void wakeup(void *chan)
{
  struct proc *self = myproc();

  for (struct proc *p = proc; p < proc + NPROC; p++) {
    if (p == self)
      continue;
    acquire(&p->lock);
    if (p->chan == chan && p->state == SLEEPING)
      p->state = RUNNABLE;
    release(&p->lock);
  }
}

// Asks a process to die. It may be half way through changing something, so it
// is only marked, and exits by itself in usertrap. Returns 0, or -1 if there
// is no such process or it is init, which the system cannot do without.
int kill(int pid)
{
  int result = -1;

  for (struct proc *p = proc; p < proc + NPROC && result < 0; p++) {
    acquire(&p->lock);
    if (p->state != UNUSED && p->pid == pid && p != initproc) {
      if (p->state == SLEEPING)
        p->state = RUNNABLE;
      p->killed = 1;
      result = 0;
    }
    release(&p->lock);
  }
  return result;
}

void setkilled(struct proc *victim)
{
  acquire(&victim->lock);
  victim->killed = 1;
  release(&victim->lock);
}

int killed(struct proc *p)
{
  acquire(&p->lock);
  int marked = p->killed;
  release(&p->lock);
  return marked;
}

// ---- Services for the rest of the kernel ----

// Files are read and written both for programs and for the kernel itself.
// These two take either kind of address, and return 0 or -1.
int either_copyout(int to_user, uint64 destination, void *source, uint64 length)
{
  if (to_user)
    return copyout(myproc()->pagetable, destination, source, length);
  memmove((void *)destination, source, length);
  return 0;
}

int either_copyin(void *destination, int from_user, uint64 source, uint64 length)
{
  if (from_user)
    return copyin(myproc()->pagetable, destination, source, length);
  memmove(destination, (void *)source, length);
  return 0;
}

int proccount(void)
{
  int count = 0;

  for (struct proc *p = proc; p < proc + NPROC; p++) {
    acquire(&p->lock);
    count += p->state != UNUSED;
    release(&p->lock);
  }
  return count;
}

// Ctrl-P. It takes no p->lock, since it is wanted most when one is stuck.
void procdump(void)
{
  static char *const labels[] = {
    [USED] = "used  ",    [SLEEPING] = "sleep ", [RUNNABLE] = "runble",
    [RUNNING] = "run   ", [ZOMBIE] = "zombie",
  };

  printf("\n");
  for (struct proc *p = proc; p < proc + NPROC; p++) {
    enum procstate state = p->state;
    if (state != UNUSED)
      printf("%d %s %s\n", p->pid, state < NELEM(labels) ? labels[state] : "?", p->name);
  }
}
