// Traps: system calls, faults and interrupts.
//
//   from a program:   uservec -> usertrap -> usertrapret -> userret
//   from the kernel:  kernelvec -> kerneltrap

#include "types.h"
#include "param.h"
#include "memlayout.h"
#include "riscv.h"
#include "spinlock.h"
#include "proc.h"
#include "defs.h"

extern char trampoline[], uservec[], userret[];
extern char kernelvec[];

enum interrupt { NOT_AN_INTERRUPT, DEVICE_INTERRUPT, TIMER_INTERRUPT };

// Timer interrupts since boot. Sleep on &ticks to hear of the next one.
uint ticks;
struct spinlock tickslock;

void trapinit(void)
{
  initlock(&tickslock, "ticks");
}

// Sends this hart's traps to kerneltrap.
void trapinithart(void)
{
  w_stvec((uint64)kernelvec);
}

void clockintr(void)
{
  acquire(&tickslock);
  ticks += 1;
  release(&tickslock);
  wakeup(&ticks);
}

static void serve_device(void)
{
  int irq = plic_claim();

  switch (irq) {
  case 0:
    return; // another hart was quicker
  case UART0_IRQ:
    uartintr();
    break;
  case VIRTIO0_IRQ:
    virtio_disk_intr();
    break;
  default:
    printf("no driver for interrupt %d\n", irq);
  }
  plic_complete(irq);
}

// Serves the current trap if it is an interrupt, and says which kind it was.
enum interrupt devintr(void)
{
  switch (r_scause()) {
  case SCAUSE_EXTERNAL_INTERRUPT:
    serve_device();
    return DEVICE_INTERRUPT;
  case SCAUSE_SOFTWARE_INTERRUPT:
    // A tick, passed on by timervec. Every hart gets its own, so only one of
    // them may keep the time.
    w_sip(r_sip() & ~SIP_SSIP);
    if (cpuid() == 0)
      clockintr();
    return TIMER_INTERRUPT;
  default:
    return NOT_AN_INTERRUPT;
  }
}

static void serve_system_call(struct proc *p)
{
  // Resume after the ecall, or the program would make the call again.
  p->trapframe->epc += 4;

  // A call can take long, so let interrupts in. That was not safe earlier:
  // an interrupt overwrites sepc, scause and stval.
  intr_on();
  if (!killed(p))
    syscall();
}

// The program did something that it may not. That ends it, not the kernel.
static void kill_for_fault(struct proc *p)
{
  printf("usertrap(): unexpected scause %p pid=%d\n            sepc=%p stval=%p\n",
         r_scause(), p->pid, r_sepc(), r_stval());
  setkilled(p);
}

// Every trap from user mode comes here, on the process's kernel stack, with
// interrupts off and the program's registers in its trapframe.
void usertrap(void)
{
  struct proc *p = myproc();
  uint64 cause = r_scause();
  enum interrupt interrupt = NOT_AN_INTERRUPT;

  if (r_sstatus() & SSTATUS_SPP)
    panic("usertrap: not from user mode");
  trapinithart();
  p->trapframe->epc = r_sepc();

  if (cause == SCAUSE_USER_ECALL) {
    serve_system_call(p);
  } else if (cause == SCAUSE_LOAD_PAGE_FAULT || cause == SCAUSE_STORE_PAGE_FAULT) {
    // epc stays as it is, so the instruction runs again, now on a mapped page.
    if (uvmdemand(p->pagetable, r_stval()) < 0)
      kill_for_fault(p);
  } else if (cause & SCAUSE_INTERRUPT) {
    interrupt = devintr();
  } else {
    kill_for_fault(p);
  }

  if (killed(p))
    exit(-1);
  if (interrupt == TIMER_INTERRUPT)
    yield();
  usertrapret();
}

// Where a label of trampoline.S is in the mapping that all page tables share.
static uint64 in_trampoline(char *label)
{
  return TRAMPOLINE + (label - trampoline);
}

// Resumes the current process in user mode, at its trapframe's epc.
void usertrapret(void)
{
  struct proc *p = myproc();
  struct trapframe *frame = p->trapframe;

  // uservec is no place for a trap from the kernel, so allow none from here on.
  intr_off();
  w_stvec(in_trampoline(uservec));

  // What uservec will need at the next trap.
  frame->kernel_hartid = cpuid();
  frame->kernel_trap = (uint64)usertrap;
  frame->kernel_sp = p->kstack + PGSIZE;
  frame->kernel_satp = r_satp();

  // What sret will need now: user mode, interrupts on, and where to go.
  w_sstatus((r_sstatus() & ~SSTATUS_SPP) | SSTATUS_SPIE);
  w_sepc(frame->epc);

  void (*leave)(uint64 satp) = (void (*)(uint64))in_trampoline(userret);
  leave(MAKE_SATP(p->pagetable));
}

// A trap while in the kernel. Interrupts are normal; a fault is a kernel bug.
void kerneltrap(void)
{
  // yield lets other threads trap on this hart, and may return on another.
  uint64 resume_at = r_sepc();
  uint64 status = r_sstatus();

  if (!(status & SSTATUS_SPP) || (status & SSTATUS_SIE))
    panic("kerneltrap: impossible sstatus");

  enum interrupt interrupt = devintr();
  if (interrupt == NOT_AN_INTERRUPT) {
    printf("scause %p\nsepc=%p stval=%p\n", r_scause(), resume_at, r_stval());
    panic("kerneltrap");
  }

  // The scheduler is interrupted too, and has no process to put aside.
  struct proc *p = myproc();
  if (interrupt == TIMER_INTERRUPT && p != 0 && p->state == RUNNING)
    yield();

  w_sstatus(status);
  w_sepc(resume_at);
}
