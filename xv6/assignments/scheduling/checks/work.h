// These programs only make work. The lab watches what the harts do with it.
#pragma once

#include "lab.h"

// The arguments are pairs of a system call's number and its argument, which is
// a number or a word. Together they choose a policy.
static inline void choose_policy(int argc, char **argv)
{
  for (int i = 1; i + 1 < argc; i += 2) {
    char *argument = argv[i + 1];
    call1(parse_number(argv[i]), *argument <= '9' ? parse_number(argument) : (long)argument);
  }
  call1(SLEEP, 2); // a round of the old policy may finish first
  note("begin", 0, 0);
}

// Stays busy until it has seen the clock move this often. The lab brings each
// tick forward, so that this takes few instructions.
static inline void work(int ticks)
{
  for (int last = call0(UPTIME); ticks > 0;) {
    for (volatile int i = 0; i < 4000; i++)
      ;
    int now = call0(UPTIME);
    ticks -= now != last;
    last = now;
  }
}

// The same, but each tick comes in the middle of a system call.
static inline void work_in_kernel(int ticks)
{
  while (ticks-- > 0)
    note("tick", 0, 0);
}

#define IN_CHILD(statements) \
  do {                       \
    if (must_fork() == 0) {  \
      statements;            \
      quit(0);               \
    }                        \
  } while (0)

static inline void wait_for_all(void)
{
  while (call1(WAIT, 0) > 0)
    ;
}
