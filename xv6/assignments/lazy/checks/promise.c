// sbrk raises the size, and takes no frame.

#include "heap.h"

#define PAGES 1024

void check(int argc, char **argv)
{
  char *end = change_size(0);

  mark("asked");
  char *region = promise(PAGES);
  mark("given");
  require_equal(region - end, 0, "wrong-result");
  require_equal(change_size(0) - end, PAGES * PAGE, "wrong-size");
}
