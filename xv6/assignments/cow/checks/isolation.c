// After a fork, no process sees what another writes, in whatever order they
// write and exit.

#include "lab.h"

#define PAGES 6
// A kernel with a small process table may refuse all but the first children.
#define MIN_CROWD 20
#define MAX_CROWD 56

enum tag { ORIGINAL = 1, PARENT, CHILD, SIBLING, FILLER };

static void take_turns(char *region)
{
  struct peer peer;
  volatile word local = ORIGINAL;

  global_word = ORIGINAL;
  if (spawn(&peer)) {
    verify(region, PAGES, ORIGINAL, "child-differs");
    stamp(region, PAGES / 2, CHILD);
    local = global_word = CHILD;
    send_and_wait(&peer);
    verify(region, PAGES / 2, CHILD, "child-sees-parent");
    verify(region + PAGES / 2 * PAGE, PAGES / 2, ORIGINAL, "child-sees-parent");
    require(local == CHILD && global_word == CHILD, "child-sees-parent");
    quit(0);
  }
  must_receive(&peer);
  verify(region, PAGES, ORIGINAL, "parent-sees-child");
  require(local == ORIGINAL && global_word == ORIGINAL, "parent-sees-child");
  stamp(region, PAGES, PARENT);
  local = global_word = PARENT;
  send(&peer, '.');
  wait_for_success();
  close_peer(&peer);
  verify(region, PAGES, PARENT, "write-lost");
}

// Writes when told to, and checks at every message that nobody else has.
static void obey(struct peer *parent, char *region, word own)
{
  word expected = ORIGINAL;

  send(parent, '.');
  for (char order; (order = receive(parent)) != 'q'; send(parent, '.')) {
    verify(region, PAGES, expected, "third-sees-write");
    if (order == 'w')
      stamp(region, PAGES, expected = own);
  }
  quit(0);
}

// With three owners, the two that are left after a copy still share the frame.
static void write_in_turn(char *region, int first)
{
  struct peer children[2];
  word expected = ORIGINAL;

  for (int number = 0; number < 2; number++) {
    if (spawn(&children[number]))
      obey(&children[number], region, CHILD + number);
    must_receive(&children[number]);
  }
  for (int turn = 0; turn < 3; turn++) {
    int writer = (first + turn) % 3;
    if (writer == 2)
      stamp(region, PAGES, expected = PARENT);
    for (int pass = 0; pass < 4; pass++) {
      send(&children[pass % 2], pass == writer && pass < 2 ? 'w' : 'r');
      must_receive(&children[pass % 2]);
    }
    verify(region, PAGES, expected, "third-sees-write");
    settle();
  }
  for (int number = 0; number < 2; number++) {
    send(&children[number], 'q');
    wait_for_success();
    close_peer(&children[number]);
  }
}

// The grandchild inherits pages that have already lost PTE_W.
static void pass_down(char *region)
{
  if (must_fork() == 0) {
    if (must_fork() == 0) {
      verify(region, PAGES, ORIGINAL, "child-differs");
      stamp(region, PAGES, SIBLING);
      quit(0);
    }
    wait_for_success();
    verify(region, PAGES, ORIGINAL, "parent-sees-child");
    stamp(region, PAGES, CHILD);
    quit(0);
  }
  wait_for_success();
  verify(region, PAGES, ORIGINAL, "parent-sees-child");
}

// A frame that was freed too soon is the next to be allocated.
static void outlive(char *region)
{
  struct peer peer;

  if (must_fork() == 0)
    quit(0);
  wait_for_success();
  stamp(grow(4 * PAGES), 4 * PAGES, FILLER);
  verify(region, PAGES, ORIGINAL, "page-taken-away");
  resize(-4 * PAGES);

  if (spawn(&peer)) {
    must_receive(&peer);
    verify(region, PAGES, ORIGINAL, "page-taken-away");
    stamp(region, PAGES, CHILD);
    verify(region, PAGES, CHILD, "write-lost");
    quit(0);
  }
  resize(-PAGES);
  stamp(grow(PAGES), PAGES, FILLER);
  send(&peer, '.');
  wait_for_success();
}

// More owners than a few bits can count, of memory that ends inside a page.
static void crowd(void)
{
  int gate[2];
  volatile char *last = grow(1) + PAGE + 99;

  require(call2(SBRK, 100, 1) != -1, "sbrk-failed");
  require(call1(PIPE, gate) == 0, "pipe-failed");
  *last = ORIGINAL;
  int children = 0;
  for (; children < MAX_CROWD; children++) {
    int pid = children < MIN_CROWD ? must_fork() : call0(FORK);
    if (pid < 0)
      break;
    if (pid == 0) {
      char nothing;
      call1(CLOSE, gate[1]);
      call3(READ, gate[0], &nothing, 1);
      require(*last == ORIGINAL, "third-sees-write");
      *last = CHILD;
      quit(0);
    }
  }
  settle();
  call1(CLOSE, gate[0]);
  call1(CLOSE, gate[1]);
  for (; children > 0; children--)
    wait_for_success();
  require(*last == ORIGINAL, "parent-sees-child");
  *last = PARENT;
}

void check(int argc, char **argv)
{
  char *region = grow(PAGES);

  stamp(region, PAGES, ORIGINAL);
  take_turns(region);
  for (int first = 0; first < 3; first++) {
    stamp(region, PAGES, ORIGINAL);
    write_in_turn(region, first);
  }
  stamp(region, PAGES, ORIGINAL);
  pass_down(region);
  outlive(region);
  crowd();
}
