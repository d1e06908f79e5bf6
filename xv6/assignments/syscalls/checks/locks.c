// One process makes the calls, while another sleeps and takes memory.
#include "ask.h"

void check(int argc, char **argv)
{
  struct peer child;

  if (spawn(&child)) {
    while (receive(&child) == '.') {
      stamp(grow(2), 2, 1);
      resize(-2);
      call1(SLEEP, 1);
      send(&child, '.');
    }
    quit(0);
  }
  for (int round = 0; round < 2; round++) {
    send_and_wait(&child);
    call1(SYS_getProcTick, child.pid);
    ask();
  }
  send(&child, 'q');
  wait_for_success();
}
