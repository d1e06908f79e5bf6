// A promise cannot always be kept. That may end the process, and must harm nothing else.

#include "heap.h"

#define PLENTY (1L << 18)

// A system call only fails where a store would kill. Returns how many pages it could use.
static long use_until_full(char *region, int fd)
{
  long pages = 0;

  while (pages < PLENTY && call2(FSTAT, fd, region + pages * PAGE) == 0)
    pages++;
  return pages;
}

static void be_hog(void)
{
  int fd = call2(OPEN, "/", 0);
  char *far = promise(3 * PAGES_IN_TABLE) + (PAGES_IN_TABLE * 3 / 2) * PAGE;
  char *region = promise(PLENTY);
  long used = use_until_full(region, fd);

  note("full", 0, 0);
  // This leaves a frame for the page, but none for the table that it needs.
  change_size((used - 1 - PLENTY) * PAGE);
  call2(FSTAT, fd, far);
  settle();
  for (int page = 0; page < 4; page++)
    store(far + page * PAGE, 1);
  quit(0);
}

void check(int argc, char **argv)
{
  char *own = promise(4);

  stamp(own, 2, 1);
  if (must_fork() == 0)
    be_hog();
  wait_for_child();
  settle();
  stamp(own + 2 * PAGE, 2, 1);
  require(is_stamped(own, 4, 1), "neighbour-harmed");
}
