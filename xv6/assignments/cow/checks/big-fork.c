// Forks with as many pages as the lab asks for: two thirds of memory.

#include "lab.h"

#define WRITTEN 16

void check(int argc, char **argv)
{
  long pages = parse_number(argv[1]);
  char *region = resize(pages);

  require(region != 0, "big-sbrk-failed");
  stamp(region, pages, 1);

  // The second fork finds every page already marked copy-on-write.
  for (int round = 0; round < 2; round++) {
    int child = call0(FORK);
    require(child >= 0, "big-fork-failed");
    if (child == 0) {
      verify(region, pages, 1, "child-differs");
      stamp(region + (pages - WRITTEN) * PAGE, WRITTEN, 2);
      quit(0);
    }
    wait_for_success();
  }
  verify(region, pages, 1, "parent-sees-child");
}
