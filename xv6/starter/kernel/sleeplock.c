// Locks that are waited for by giving the hart to another process.

#include "types.h"
#include "sleeplock.h"
#include "proc.h"
#include "defs.h"

void initsleeplock(struct sleeplock *lock, char *name)
{
  *lock = (struct sleeplock){.name = name};
  initlock(&lock->lk, name);
}

void acquiresleep(struct sleeplock *lock)
{
  int pid = myproc()->pid;

  acquire(&lock->lk);
  while (lock->locked) {
    lock->waiters++;
    sleep(lock, &lock->lk);
    lock->waiters--;
  }
  lock->pid = pid;
  lock->locked = 1;
  release(&lock->lk);
}

void releasesleep(struct sleeplock *lock)
{
  acquire(&lock->lk);
  lock->pid = 0;
  lock->locked = 0;
  // wakeup visits every process, and usually nobody is waiting.
  if (lock->waiters > 0)
    wakeup(lock);
  release(&lock->lk);
}

// Does the calling process hold the lock?
int holdingsleep(struct sleeplock *lock)
{
  acquire(&lock->lk);
  int holder = lock->pid;
  release(&lock->lk);
  return holder == myproc()->pid;
}
