// Gives sysinfo good buffers, one of them across two frames that are not neighbours.
#include "ask.h"

void check(int argc, char **argv)
{
  word on_stack[ROOM / sizeof(word)];

  ask();
  ask_at((char *)on_stack);
  char *region = grow(3);
  ask_at(region + PAGE - 16);
  ask_at(region + 2 * PAGE - 8);
}
