// The little that has to be done in machine mode before the kernel proper,
// which runs in supervisor mode, can begin.

#include "types.h"
#include "param.h"
#include "memlayout.h"
#include "riscv.h"
#include "defs.h"

#define PMP_READ_WRITE_EXECUTE 0x07
#define PMP_TOP_OF_RANGE 0x08
#define PMP_HIGHEST_ADDRESS ((1UL << 54) - 1)
#define ALL_CAUSES 0xffff

void main(void);
void timervec(void);

// Each hart boots on one of these, and later runs its scheduler on it.
char stack0[NCPU][PGSIZE] __attribute__((aligned(16)));

// All the memory that timervec uses. kernelvec.S relies on the order.
struct timer_scratch {
  volatile uint64 *mtimecmp;
  uint64 interval;
  uint64 saved[2];
} timer_scratch[NCPU];

// Starts this hart's ticks.
static void timerinit(int hart)
{
  struct timer_scratch *scratch = &timer_scratch[hart];
  uint64 now = *(volatile uint64 *)CLINT_MTIME;

  scratch->interval = CLINT_HZ / TICKS_PER_SECOND;
  scratch->mtimecmp = (volatile uint64 *)CLINT_MTIMECMP(hart);
  *scratch->mtimecmp = now + scratch->interval;

  w_mscratch((uint64)scratch);
  w_mtvec((uint64)timervec);
  w_mie(r_mie() | MIE_MTIE);
}

// Supervisor mode starts with no access to memory and receives no traps.
static void empower_supervisor(void)
{
  w_pmpaddr0(PMP_HIGHEST_ADDRESS);
  w_pmpcfg0(PMP_TOP_OF_RANGE | PMP_READ_WRITE_EXECUTE);

  w_mideleg(ALL_CAUSES);
  w_medeleg(ALL_CAUSES);
  w_sie(SIE_SSIE | SIE_STIE | SIE_SEIE);
}

// Called by entry.S, once on each hart.
void start(void)
{
  int hart = r_mhartid();

  w_tp(hart);
  w_satp(0);
  empower_supervisor();
  timerinit(hart);

  // The only way down to a lower mode is to return from a trap, so pretend
  // that one struck at the start of main.
  w_mepc((uint64)main);
  w_mstatus((r_mstatus() & ~MSTATUS_MPP_MASK) | MSTATUS_MPP_S);
  __asm__ volatile("mret");
}
