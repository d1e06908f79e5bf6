// For kref, cow-flag and no-copy: takes frames from one owner up to four and
// back again, stopping at each stage for the lab to inspect memory.

#include "lab.h"

#define PAGES 48
#define CHILDREN 3

static void be_child(struct peer *parent, char *region, int number)
{
  verify(region, PAGES, 1, "child-differs");
  if (number == 0)
    note("read", (word)region, PAGES);
  send_and_wait(parent);

  // The first page is written by every child, and one other by each.
  stamp(region, 1, 2);
  if (number == 0)
    note("wrote", (word)region, PAGES);
  stamp(region + (1 + number) * PAGE, 1, 2);
  send_and_wait(parent);
  quit(0);
}

void check(int argc, char **argv)
{
  struct peer children[CHILDREN];
  char *region = grow(PAGES);

  stamp(region, PAGES, 1);
  // Hardware has set neither A nor D on these, so a COW flag in those bits is visible.
  grow(4);

  for (int number = 0; number < CHILDREN; number++) {
    if (spawn(&children[number]))
      be_child(&children[number], region, number);
    must_receive(&children[number]);
    settle();
  }
  for (int number = 0; number < CHILDREN; number++) {
    send_and_wait(&children[number]);
    settle();
  }
  stamp(region, PAGES / 2, 3);
  for (int number = 0; number < CHILDREN; number++) {
    send(&children[number], '.');
    wait_for_success();
    settle();
  }
  stamp(region, PAGES, 4);
  settle();
}
