#pragma once

#include "spinlock.h"

// A lock that may be held while waiting for the disk. Those who want it sleep
// rather than spin, so an interrupt handler cannot use one.
struct sleeplock {
  uint locked;
  struct spinlock lk; // guards the other fields
  char *name;
  int pid;            // the holder, or 0
  int waiters;        // processes asleep in acquiresleep
};
