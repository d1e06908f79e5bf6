// Busy children, first in user mode and then in the kernel.
#include "work.h"

void check(int argc, char **argv)
{
  choose_policy(argc, argv);
  for (int i = 0; i < 3; i++)
    IN_CHILD(work(7));
  wait_for_all();
  for (int i = 0; i < 2; i++)
    IN_CHILD(work_in_kernel(7));
  wait_for_all();
}
