// Four children, each made in a tick of its own, whose slots are in another order.
#include "work.h"

void check(int argc, char **argv)
{
  choose_policy(argc, argv);
  // Two zombies keep the lowest slots.
  IN_CHILD();
  IN_CHILD();
  call1(SLEEP, 2);
  for (int i = 0; i < 4; i++) {
    if (i % 2 == 1)
      call1(WAIT, 0);
    IN_CHILD(work(5));
    work(1);
  }
  wait_for_all();
}
