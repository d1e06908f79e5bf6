// Asks at several times, long enough for a wrong number of ticks in a second to show.
#include "ask.h"

void check(int argc, char **argv)
{
  for (int ticks = 8; ticks <= 200; ticks *= 5) {
    call1(SLEEP, ticks);
    ask();
  }
}
