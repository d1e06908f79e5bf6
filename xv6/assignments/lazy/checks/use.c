// The first load or store gives a page one frame, full of zeros, and is not lost.

#include "heap.h"

#define SAMPLES 16
#define STEP (8 * PAGE + 24) // so that no address but the first starts a page

static void stores(void)
{
  char *region = promise(SAMPLES * 9);

  mark("storing");
  for (int sample = 0; sample < SAMPLES; sample++)
    store(region + sample * STEP, sample + 1);
  mark("stored");
  settle();
  for (int sample = 0; sample < SAMPLES; sample++)
    require(load(region + sample * STEP) == sample + 1, "store-lost");
}

static void loads(void)
{
  char *region = promise(4);

  for (char *page = region; page < region + 4 * PAGE; page += PAGE) {
    if (!is_zero(page, PAGE))
      fail("not-zero", (word)page);
    store(page, 1);
  }
}

// The size need not end where a page does.
static void last_byte(void)
{
  char *last = promise(1) + PAGE + 99;

  change_size(100);
  store(last, 7);
  require(load(last) == 7, "store-lost");
}

void check(int argc, char **argv)
{
  if (stage())
    stores();
  if (stage())
    loads();
  if (stage())
    last_byte();
}
