// What the sysinfo system call tells a program about the machine.
#pragma once

struct sysinfo {
  long uptime;            // seconds since boot
  unsigned long totalram; // bytes of memory, the kernel's own included
  unsigned long freeram;  // bytes that kalloc could still hand out
  unsigned short procs;   // processes, zombies included
};
