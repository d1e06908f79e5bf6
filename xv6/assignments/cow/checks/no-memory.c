// Runs fork, a copy-on-write fault and copyout with no free frame. They may
// fail, and their process may be killed, but no other process may be affected.

#include "lab.h"

// More pages than one last-level table maps, so that a fork can fail half way.
#define PAGES 520
#define TOUCHED 4
// A fork that shares needs about eight frames.
#define MEAGRE_TRIES 14

enum order { FILL = 1, GIVE_ONE, GIVE_PLENTY, END };

// Takes and frees memory on request. Forked first, it shares no page that it writes.
static void be_hog(struct peer *parent)
{
  for (char order; (order = receive(parent)) != END; send(parent, '.')) {
    if (order == FILL)
      take_everything();
    else
      resize(order == GIVE_ONE ? -1 : -3 * PAGES);
  }
  quit(0);
}

static void command(struct peer *hog, enum order order)
{
  send(hog, order);
  require(receive(hog) != 0, "memory-never-ends");
}

static void fill(struct peer *hog)
{
  command(hog, FILL);
  note("full", 0, 0);
}

// Frees one more frame each time, so that the fork fails at each step in turn.
// A separate process does the forking: once that succeeds, there may be no
// frame left for its stack.
static void starve_fork(struct peer *hog)
{
  struct peer forker;

  if (spawn(&forker)) {
    do
      send_and_wait(&forker);
    while (call0(FORK) < 0);
    quit(0);
  }
  must_receive(&forker);
  fill(hog);
  for (int tries = 0;; tries++) {
    send(&forker, '.');
    if (receive(&forker) == 0)
      break;
    settle();
    require(tries <= MEAGRE_TRIES, "fork-failed");
    command(hog, tries < MEAGRE_TRIES ? GIVE_ONE : GIVE_PLENTY);
  }
  command(hog, GIVE_PLENTY);
  wait_for_child();
  close_peer(&forker);
  settle();
}

// Has a child write to shared pages, itself or through read. Returns whether the
// parent's pages are unchanged.
static int survives_child(struct peer *hog, char *region, int through_read)
{
  struct peer child;

  if (spawn(&child)) {
    send_and_wait(&child);
    for (int page = 0; page < TOUCHED; page++) {
      if (through_read)
        call3(READ, child.from, region + page * PAGE, 1);
      else
        stamp(region + page * PAGE, 1, 2);
    }
    quit(0);
  }
  must_receive(&child);
  if (hog)
    fill(hog);
  call3(WRITE, child.to, "\377\377\377\377\377", 1 + TOUCHED);
  wait_for_child();
  if (hog)
    command(hog, GIVE_PLENTY);
  close_peer(&child);
  return is_stamped(region, TOUCHED, 1);
}

void check(int argc, char **argv)
{
  struct peer hog;

  if (spawn(&hog))
    be_hog(&hog);
  char *region = grow(PAGES);
  stamp(region, PAGES, 1);

  // A copyout that is wrong even with free memory fails a different check.
  int copyout_works = survives_child(0, region, 1);
  stamp(region, TOUCHED, 1);
  if (!copyout_works)
    note("no-copyout", 0, 0);

  if (stage()) {
    starve_fork(&hog);
    verify(region, PAGES, 1, "page-taken-away");
  }
  if (stage())
    require(survives_child(&hog, region, 0), "starved-store-seen");
  if (stage() && copyout_works)
    require(survives_child(&hog, region, 1), "starved-call-seen");
  settle();
  send(&hog, END);
  wait_for_success();
}
