// System calls write their results into shared pages. Only the calling process
// may see them.

#include "lab.h"

#define PAGES 8
#define CHILD_STATUS 42

// Avoids the stamps, which show whether the rest of a page was copied too.
static char *spot(char *region, int page)
{
  return region + page * PAGE + 64;
}

static void receive_results(char *region, char *program)
{
  int ends[2];
  char *across = region + 2 * PAGE - 8;
  word stamps[2] = {~0UL, ~0UL};

  require(call1(PIPE, ends) == 0, "pipe-failed");
  call3(WRITE, ends[1], "a", 1);
  require(call3(READ, ends[0], spot(region, 0), 1) == 1, "read-refused");
  require(*spot(region, 0) == 'a', "result-lost");

  call3(WRITE, ends[1], stamps, sizeof stamps);
  require(call3(READ, ends[0], across, sizeof stamps) == sizeof stamps, "read-refused");
  require(((word *)across)[0] == ~0UL && ((word *)across)[1] == ~0UL, "result-lost");

  int file = call2(OPEN, program, 0);
  require(call3(READ, file, spot(region, 3), 4) == 4, "read-refused");
  require(spot(region, 3)[1] == 'E', "result-lost");
  require(call2(FSTAT, file, spot(region, 4)) == 0, "call-refused");
  require(*(word *)spot(region, 4) != 0, "result-lost");

  int *more_ends = (int *)spot(region, 5);
  require(call1(PIPE, more_ends) == 0, "call-refused");
  require(more_ends[0] > 2 && more_ends[1] > 2, "result-lost");

  if (must_fork() == 0)
    quit(CHILD_STATUS);
  require(call1(WAIT, spot(region, 6)) > 0, "call-refused");
  require(*(int *)spot(region, 6) == CHILD_STATUS, "result-lost");

  verify(region + 3 * PAGE, PAGES - 3, 1, "rest-of-page-lost");
  // The page that a call has written must still be writable by the program.
  stamp(region, 1, 2);
}

static void look_for_results(char *region)
{
  verify(region, PAGES, 1, "result-seen-by-other");
  for (int page = 0; page < PAGES; page++) {
    if (*(word *)spot(region, page) != 0)
      fail("result-seen-by-other", (word)spot(region, page));
  }
}

void check(int argc, char **argv)
{
  struct peer peer;

  for (int child_calls = 1; child_calls >= 0; child_calls--) {
    char *region = grow(PAGES);
    stamp(region, PAGES, 1);
    int is_child = spawn(&peer);
    if (is_child == child_calls) {
      must_receive(&peer);
      receive_results(region, argv[0]);
      send(&peer, '.');
    } else {
      send_and_wait(&peer);
      look_for_results(region);
    }
    if (is_child)
      quit(0);
    wait_for_success();
    close_peer(&peer);
  }
}
