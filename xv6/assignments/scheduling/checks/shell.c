// Leaves children behind. That wakes both the shell and init while the children are ready.
#include "work.h"

void check(int argc, char **argv)
{
  choose_policy(argc, argv);
  for (int i = 0; i < 3; i++)
    IN_CHILD(work(2));
}
