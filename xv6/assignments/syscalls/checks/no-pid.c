// Asks for the ages of processes that do not exist.
#include "ask.h"

void check(int argc, char **argv)
{
  struct peer child;

  call1(SLEEP, 3);
  hire(&child);
  dismiss(&child);
  call1(SYS_getProcTick, child.pid);
  call1(SYS_getProcTick, child.pid + 1);
  call1(SYS_getProcTick, 1000000);
  call1(SYS_getProcTick, -5);
  call1(SYS_getProcTick, 0); // what every unused slot has for a pid
}
