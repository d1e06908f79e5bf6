// Asks while there are different numbers of processes, in different states.
#include "ask.h"

#define CHILDREN 4

void check(int argc, char **argv)
{
  struct peer children[CHILDREN];

  ask();
  for (int i = 0; i < CHILDREN; i++) {
    hire(&children[i]);
    ask();
  }
  call1(SLEEP, 1);
  ask();
  // The oldest goes first, which leaves unused slots between the used ones.
  for (int i = 0; i < CHILDREN; i++) {
    dismiss(&children[i]);
    ask();
  }
}
