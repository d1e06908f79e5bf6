// A process may be promised more memory than the machine has.

#include "heap.h"

#define BYTES (1L << 30)
#define STEP (BYTES / 8)

void check(int argc, char **argv)
{
  char *region = change_size(BYTES);

  require(region != (char *)-1, "huge-refused");
  for (char *page = region + STEP - PAGE; page < region + BYTES; page += STEP)
    stamp(page, 1, 1);
  for (char *page = region + STEP - PAGE; page < region + BYTES; page += STEP)
    require(is_stamped(page, 1, 1), "store-lost");
}
