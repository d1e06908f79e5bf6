// The scheduling policies, and what the kernel measures about each process.
#pragma once

#define SCHED_RR 0   // round robin
#define SCHED_FCFS 1 // first come, first served

// All in ticks.
struct proctimes {
  int created;  // when it was made
  int exited;   // when it called exit
  int running;  // how long it was RUNNING,
  int ready;    // RUNNABLE
  int sleeping; // and SLEEPING
};
