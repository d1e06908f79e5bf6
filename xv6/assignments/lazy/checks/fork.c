// A child gets the pages that its parent has used, and the promise of the rest.

#include "heap.h"

#define PAGES 1200
#define UNUSED 700

static const int used[] = {0, 5, PAGES - 1};

static int has_used_pages(char *region, word tag)
{
  for (int index = 0; index < 3; index++) {
    if (!is_stamped(region + used[index] * PAGE, 1, tag))
      return 0;
  }
  return 1;
}

static void use_pages(char *region, word tag)
{
  for (int index = 0; index < 3; index++)
    stamp(region + used[index] * PAGE, 1, tag);
}

void check(int argc, char **argv)
{
  char *region = promise(PAGES);
  char *unused = region + UNUSED * PAGE;

  use_pages(region, 1);
  mark("forking");
  if (must_fork() == 0) {
    require(has_used_pages(region, 1), "page-not-inherited");
    use_pages(region, 2);
    stamp(unused, 1, 2);
    quit(0);
  }
  wait_for_success();
  mark("forked");
  require(has_used_pages(region, 1) && !is_stamped(unused, 1, 2), "write-seen");
  settle();
}
