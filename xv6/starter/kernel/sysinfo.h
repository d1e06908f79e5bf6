// What the sysinfo system call tells a program about the machine.
#pragma once

#include "types.h"

struct sysinfo {
  uint64 uptime;   // seconds since boot
  uint64 totalram; // bytes of memory, the kernel's own included
  uint64 freeram;  // bytes that kalloc could still hand out
  uint64 procs;    // processes, zombies included
};
