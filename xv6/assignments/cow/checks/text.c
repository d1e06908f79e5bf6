// A fork must not make code writable, nor data executable.

#include "lab.h"

static const volatile char *const code = (const volatile char *)check;
static const char constant[] = "constant";

// Stores the byte that is there already, so that a kernel which allows it can continue.
static void store_to_code(void)
{
  *(volatile char *)code = *code;
  fail("code-writable", (word)code);
}

static void expect_death(void)
{
  require(wait_for_child() != 0, "killed-with-success");
}

// Some kernels let read write to a program's own code. None may let it change another's.
static void read_into_code(void)
{
  struct peer peer;

  if (spawn(&peer)) {
    call3(READ, peer.from, constant, 1);
    quit(0);
  }
  send(&peer, '!');
  wait_for_child();
  if (*(const volatile char *)constant != 'c')
    fail("code-changed", (word)constant);
}

// A rule compares each page's permissions before and after its copy.
static void copy_data(void)
{
  char *region = grow(1);

  stamp(region, 1, 1);
  if (must_fork() == 0) {
    stamp(region, 1, 2);
    quit(0);
  }
  wait_for_success();
  stamp(region, 1, 3);
}

static void store_to_shared_code(void)
{
  if (must_fork() == 0)
    store_to_code();
  expect_death();

  // Now as the parent of a fork.
  if (must_fork() == 0) {
    if (must_fork() == 0)
      quit(0);
    wait_for_success();
    store_to_code();
  }
  expect_death();
}

void check(int argc, char **argv)
{
  note("code", (word)code, 0);
  if (stage())
    copy_data();
  if (stage())
    store_to_shared_code();
  if (stage())
    read_into_code();
}
