// A negative sbrk frees the frames that were used, and skips the pages that were not.

#include "heap.h"

#define PAGES 1200 // some of them have no last-level table
#define USED 8
#define STEP 3

static void frees_frames(void)
{
  char *region = promise(PAGES);

  for (int used = 0; used < USED; used++)
    stamp(region + used * STEP * PAGE, 1, 1);
  stamp(region + (PAGES - 1) * PAGE, 1, 1);
  mark("shrinking");
  change_size(-(PAGES - 1) * PAGE);
  mark("shrunk");
  require_equal(change_size(0) - region, PAGE, "wrong-size");
  require(is_stamped(region, 1, 1), "shrunk-too-far");
  promise(PAGES - 1); // so that exit frees whatever was left
}

static void forgets_contents(void)
{
  char *region = promise(1);

  store(region + 1, 1);
  change_size(-PAGE);
  promise(1);
  require(load(region + 1) != 1, "old-contents");
}

static void keeps_size_above_zero(void)
{
  char *end = change_size(0);

  change_size(-(long)end - 16 * PAGE);
  require(change_size(0) == end, "negative-size");
}

void check(int argc, char **argv)
{
  if (argc > 1)
    return keeps_size_above_zero();
  frees_frames();
  forgets_contents();
  settle();
}
