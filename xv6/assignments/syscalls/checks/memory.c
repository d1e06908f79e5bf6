// Asks while different amounts of memory are in use, from little to all of it.
#include "ask.h"

void check(int argc, char **argv)
{
  struct peer child;

  ask();
  stamp(grow(37), 37, 1);
  ask();
  hire(&child);
  ask();
  dismiss(&child);
  resize(-30);
  ask();

  long taken = take_everything();
  ask();
  resize(-taken);
  ask();
}
