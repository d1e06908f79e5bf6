// Processes, and the harts that run them.
#pragma once

#include "param.h"
#include "riscv.h"
#include "spinlock.h"

// A paused kernel thread. It paused by calling swtch, so only the registers
// that a call must preserve are here. swtch.S relies on the order.
struct context {
  uint64 ra, sp;
  uint64 s0, s1, s2, s3, s4, s5, s6, s7, s8, s9, s10, s11;
};

// A paused user program. A trap can strike between any two instructions, so
// every register is here. trampoline.S relies on the order.
struct trapframe {
  // usertrapret leaves these for uservec, which can see no other kernel data.
  uint64 kernel_satp;
  uint64 kernel_sp;
  uint64 kernel_trap;
  uint64 epc; // where the program resumes
  uint64 kernel_hartid;

  // Registers x1 to x31.
  uint64 ra, sp, gp, tp;
  uint64 t0, t1, t2;
  uint64 s0, s1;
  uint64 a0, a1, a2, a3, a4, a5, a6, a7;
  uint64 s2, s3, s4, s5, s6, s7, s8, s9, s10, s11;
  uint64 t3, t4, t5, t6;
};

//   UNUSED -> USED -> RUNNABLE <-> RUNNING -> ZOMBIE -> UNUSED
//                        ^            |
//                        +- SLEEPING <+
enum procstate { UNUSED, USED, SLEEPING, RUNNABLE, RUNNING, ZOMBIE };

struct proc {
  // Other harts look at these six, so hold the lock to use them.
  struct spinlock lock;
  enum procstate state;
  void *chan; // what a SLEEPING process waits for
  int killed; // it is to exit instead of returning to user mode
  int xstate; // a ZOMBIE's exit status
  int pid;
  uint created; // the value of ticks when it was made

  struct proc *parent; // guarded by wait_lock

  // While the process lives, it alone uses the rest. No lock is needed.
  uint64 kstack;               // lowest address of its kernel stack
  uint64 sz;                   // its memory is addresses 0 to sz - 1
  pagetable_t pagetable;
  struct trapframe *trapframe;
  struct context context;
  struct file *ofile[NOFILE];  // indexed by file descriptor
  struct inode *cwd;           // where relative paths start
  char name[16];               // of the program, for Ctrl-P
};

struct cpu {
  struct proc *proc;      // 0 while the hart is in its scheduler
  struct context context; // the scheduler, while a process runs
  int noff;               // push_off calls not yet undone
  int intena;             // whether the last pop_off turns interrupts on
};

extern struct cpu cpus[NCPU];
extern struct proc proc[NPROC];
