// An older process wakes up while a younger one is busy.
#include "work.h"

void check(int argc, char **argv)
{
  choose_policy(argc, argv);
  IN_CHILD((void)call1(SLEEP, 2));
  IN_CHILD(work(6));
  wait_for_all();
  IN_CHILD((void)call1(SLEEP, 2));
  IN_CHILD(work_in_kernel(6));
  wait_for_all();
}
