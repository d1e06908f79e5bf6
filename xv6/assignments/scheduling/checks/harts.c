// More children than harts, and then one child that several harts find at once.
#include "work.h"

#define MAX_HARTS 8

void check(int argc, char **argv)
{
  choose_policy(argc, argv);
  for (int i = 0; i <= MAX_HARTS; i++)
    IN_CHILD(work(i < 3 ? 7 : 1));
  wait_for_all();
  for (int round = 0; round < 3; round++) {
    note("compete", 0, 0);
    IN_CHILD(work(2));
    wait_for_all();
  }
}
