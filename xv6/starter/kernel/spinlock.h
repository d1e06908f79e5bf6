#pragma once

#include "types.h"

// A lock for short stretches of code. Its holder runs with interrupts off and
// must not sleep. Pass it to initlock before the first acquire.
struct spinlock {
  uint locked;
  char *name;      // shown when the lock is misused
  struct cpu *cpu; // the holder, or 0
};
