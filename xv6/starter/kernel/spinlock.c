// Locks that are waited for by trying again and again.

#include "types.h"
#include "spinlock.h"
#include "riscv.h"
#include "proc.h"
#include "defs.h"

void initlock(struct spinlock *lock, char *name)
{
  *lock = (struct spinlock){.name = name};
}

// Does this hart hold the lock? Ask only with interrupts off.
int holding(struct spinlock *lock)
{
  return lock->locked != 0 && lock->cpu == mycpu();
}

// Names the lock through the console directly: printf takes a lock itself.
static void misused(struct spinlock *lock, char *problem, char *function)
{
  char *words[] = {"lock ", lock->name ? lock->name : "without a name", problem};

  for (int i = 0; i < NELEM(words); i++) {
    for (char *next = words[i]; *next != '\0'; next++)
      consputc(*next);
  }
  panic(function);
}

void acquire(struct spinlock *lock)
{
  // An interrupt handler that wanted this lock would spin for ever on top of
  // the very code that holds it.
  push_off();
  if (holding(lock))
    misused(lock, " is already held by this hart\n", "acquire");

  // One instruction writes 1 and returns what was there, so of several harts
  // only one sees 0. ACQUIRE keeps the guarded code from moving above it.
  while (__atomic_exchange_n(&lock->locked, 1, __ATOMIC_ACQUIRE) != 0)
    continue;
  lock->cpu = mycpu();
}

void release(struct spinlock *lock)
{
  if (!holding(lock))
    misused(lock, " is not held by this hart\n", "release");

  // RELEASE lets the next holder see all that this one wrote.
  lock->cpu = 0;
  __atomic_store_n(&lock->locked, 0, __ATOMIC_RELEASE);
  pop_off();
}

// Turns interrupts off until the matching pop_off. Pairs nest, so that
// releasing one of two locks does not let interrupts in.
void push_off(void)
{
  int were_on = intr_get();

  intr_off();
  struct cpu *cpu = mycpu();
  if (cpu->noff++ == 0)
    cpu->intena = were_on;
}

void pop_off(void)
{
  if (intr_get())
    panic("pop_off: interrupts are on");

  struct cpu *cpu = mycpu();
  if (cpu->noff == 0)
    panic("pop_off: no push_off to undo");
  if (--cpu->noff == 0 && cpu->intena)
    intr_on();
}
