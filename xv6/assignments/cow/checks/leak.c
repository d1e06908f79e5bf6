// Releases shared frames in every possible way. All of them must be freed.
//
// The leak rule finds a lost frame by itself. If it cannot read the free list,
// the lab passes "count", and the program measures how much memory it can get.

#include "lab.h"

#define PAGES 12

enum way { END, WRITE_ALL, READ_INTO, SHRINK, REPLACE, BE_KILLED, LEAVE_ORPHAN, WAYS };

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

static void give_up_in_every_way(char *program)
{
  for (int parent_writes = 0; parent_writes < 2; parent_writes++) {
    for (enum way way = END; way < WAYS; way++)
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
    give_up_in_every_way(argv[0]);
  }
  long before = argc > 1 ? capacity() : 0;
  give_up_in_every_way(argv[0]);
  if (argc > 1)
    require(capacity() >= before, "memory-shrank");
}
