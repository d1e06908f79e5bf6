// Releases shared frames in every possible way. All of them must be freed.
//
// The leak rule finds a lost frame by itself. If it cannot read the free list,
// the lab passes "count", and the program measures how much memory it can get.

#include "lab.h"

#define PAGES 12

extern char guard_page[]; // from program.ld

enum way {
  END, WRITE_ALL, READ_INTO, SHRINK, REPLACE, LEAVE_ORPHAN,
  BE_KILLED,
  // The kernel refuses these, perhaps after it has allocated a frame. Whether it does refuse is
  // for other checks.
  STORE_TO_CODE, STORE_TO_GUARD, STORE_PAST_END, READ_INTO_INVALID,
};

static const char never_read[64] __attribute__((aligned(8))) = "read-only";

static void give_up(enum way way, struct peer *parent, char *region, char *program)
{
  char *arguments[] = {program, "quit", 0};

  must_receive(parent);
  switch (way) {
  case WRITE_ALL:
    stamp(region, PAGES, 2);
    break;
  case READ_INTO:
    call2(FSTAT, call2(OPEN, program, 0), region + 64);
    break;
  case SHRINK:
    resize(-PAGES);
    break;
  case REPLACE:
    call2(EXEC, program, arguments);
    fail("exec-failed", 0);
  case BE_KILLED:
    receive(parent);
    break;
  case LEAVE_ORPHAN:
    if (must_fork() == 0)
      stamp(region, PAGES / 2, 3);
    break;
  case STORE_TO_CODE:
    *(volatile char *)check = *(volatile char *)check;
    break;
  case STORE_TO_GUARD:
    *(volatile char *)guard_page = 1;
    break;
  case STORE_PAST_END:
    *(volatile char *)(region + (PAGES + 1) * PAGE) = 1;
    break;
  case READ_INTO_INVALID:
    call2(FSTAT, call2(OPEN, program, 0), guard_page);
    call2(FSTAT, call2(OPEN, program, 0), region + (PAGES + 1) * PAGE);
    call2(FSTAT, call2(OPEN, program, 0), never_read);
    break;
  default:
    break;
  }
  quit(0);
}

static void share_and_give_up(enum way way, int parent_writes, char *program)
{
  struct peer peer;
  char *region = grow(PAGES);

  stamp(region, PAGES, 1);
  if (spawn(&peer))
    give_up(way, &peer, region, program);
  if (parent_writes)
    stamp(region, PAGES / 2, 4);
  send(&peer, '.');
  if (way == BE_KILLED)
    call1(KILL, peer.pid);
  receive(&peer); // until child and orphan have both exited
  wait_for_child();
  close_peer(&peer);
  settle();
  stamp(region + PAGES / 2 * PAGE, 2, 5); // as the last owner
  resize(-PAGES);
}

static void give_up_in_ways(enum way first, enum way last, char *program)
{
  for (int parent_writes = 0; parent_writes < 2; parent_writes++) {
    for (enum way way = first; way <= last; way++)
      share_and_give_up(way, parent_writes, program);
  }
  settle();
}

static long capacity(void)
{
  long pages = take_everything();

  resize(-pages);
  return pages;
}

void check(int argc, char **argv)
{
  if (argc > 1 && argv[1][0] == 'q')
    quit(0);

  // Before it counts, it lets the kernel make the tables and pools that it keeps.
  if (argc > 1) {
    capacity();
    give_up_in_ways(END, LEAVE_ORPHAN, argv[0]);
  }
  long before = argc > 1 ? capacity() : 0;
  if (stage())
    give_up_in_ways(END, LEAVE_ORPHAN, argv[0]);
  if (stage())
    give_up_in_ways(BE_KILLED, BE_KILLED, argv[0]);
  if (stage())
    give_up_in_ways(STORE_TO_CODE, READ_INTO_INVALID, argv[0]);
  if (argc > 1)
    require(capacity() >= before, "memory-shrank");
}
