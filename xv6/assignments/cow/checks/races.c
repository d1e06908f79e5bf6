// Two processes do something to the same frame at the same time, page after
// page. The lab lines them up on two harts and switches between the harts
// inside the kernel: see electron/host/checks/harness/interleaver.ts.

#include "lab.h"

#define PAGES 8
// Each call lets the lab give the other side a turn in which to catch up.
#define WAITS 8

// A frame that one side frees is the next that the other side's GROW gets.
enum move { STORE, SHRINK, FORK_AGAIN, GROW };

static const char pairs[][2] = {
  {STORE, STORE},  {SHRINK, SHRINK},    {STORE, SHRINK},
  {STORE, STORE},  {FORK_AGAIN, STORE}, {FORK_AGAIN, SHRINK},
  {GROW, SHRINK},
};

static void play(enum move move, char *region, word first_step, word tag)
{
  // From the top down, since only the last page can be freed.
  for (int index = 0; index < PAGES; index++) {
    char *page = region + (PAGES - 1 - index) * PAGE;
    for (int wait = 0; wait < WAITS; wait++)
      note("ready", first_step + index, 0);
    note(move == FORK_AGAIN ? "fork" : move == GROW ? "follow" : "go", first_step + index, (word)page);

    if (move == STORE) {
      *(volatile word *)(page + 64) = tag;
    } else if (move == SHRINK) {
      resize(-1);
    } else if (move == GROW) {
      call2(SBRK, PAGE, 1);
      *(volatile word *)(region + (PAGES + index) * PAGE) = tag;
    } else {
      if (must_fork() == 0)
        quit(0);
      wait_for_success();
    }
  }
  note("finished", first_step + PAGES, 0);
  if (move == SHRINK)
    return;
  verify(region, PAGES, 1, "page-taken-away");
  for (int index = 0; index < PAGES; index++)
    require(*(word *)(region + index * PAGE + 64) == (move == STORE ? tag : 0), "third-sees-write");
}

void check(int argc, char **argv)
{
  for (int round = 0; round < sizeof pairs / sizeof pairs[0]; round++) {
    struct peer peer;
    char *region = grow(PAGES);
    word first_step = 1 + round * (PAGES + 1);

    stamp(region, PAGES, 1);
    int is_child = spawn(&peer);
    if (!is_child && pairs[round][0] == GROW)
      stamp(region, PAGES, 1); // so that it is their last owner
    play(pairs[round][!is_child], region, first_step, 1 + is_child);
    if (is_child) {
      send_and_wait(&peer);
      quit(0);
    }
    must_receive(&peer);
    settle();
    send(&peer, '.');
    wait_for_success();
    close_peer(&peer);
    if (pairs[round][1] != SHRINK)
      resize(-PAGES);
  }
}
