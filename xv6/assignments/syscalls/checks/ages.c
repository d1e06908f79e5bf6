// Asks for the ages of processes that were made at different times.
#include "ask.h"

static void ask_ages(int child)
{
  call1(SYS_getProcTick, call0(GETPID));
  call1(SYS_getProcTick, child);
  call1(SYS_getProcTick, 1);
}

void check(int argc, char **argv)
{
  struct peer child;

  // "ages again" is this program after an exec, which makes no new process.
  if (argc > 1) {
    call1(SYS_getProcTick, call0(GETPID));
    return;
  }
  // The second child gets the slot of the first.
  for (int round = 0; round < 2; round++) {
    call1(SLEEP, 7);
    hire(&child);
    ask_ages(child.pid);
    call1(SLEEP, 12);
    ask_ages(child.pid);
    dismiss(&child);
  }
  char *again[] = {argv[0], "again", 0};
  call2(EXEC, argv[0], again);
  fail("exec-failed", 0);
}
