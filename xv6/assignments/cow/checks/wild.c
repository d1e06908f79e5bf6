// An invalid address kills the program that uses it, or fails the system call
// that is given it. It never crashes the kernel.

#include "lab.h"

#define MAXVA (1UL << 38)
#define KERNBASE 0x80000000UL

extern char guard_page[]; // from program.ld: exec puts it right after the data

enum use { STORE, LOAD, CALL };

static void try(enum use use, word address)
{
  volatile char *wild = (volatile char *)address;
  int ends[2];

  if (use == STORE) {
    *wild = 1;
    fail("wild-store-allowed", address);
  }
  if (use == LOAD) {
    (void)*wild;
    fail("wild-load-allowed", address);
  }
  require(call1(PIPE, ends) == 0, "pipe-failed");
  call3(WRITE, ends[1], "x", 1);
  if (call3(READ, ends[0], address, 1) > 0 || call1(PIPE, address) == 0)
    fail("wild-call-allowed", address);
}

void check(int argc, char **argv)
{
  // This page is shared by a fork and then freed.
  char *returned = grow(1);
  stamp(returned, 1, 1);
  if (must_fork() == 0)
    quit(0);
  wait_for_success();
  resize(-1);

  word addresses[] = {
    (word)returned,
    (word)returned + 16 * PAGE, // its last-level table exists
    1UL << 30,                  // no table exists
    KERNBASE,
    (word)guard_page,
    MAXVA - 2 * PAGE, // the trapframe
    MAXVA - PAGE,     // the trampoline
    MAXVA,
    1UL << 39, // without its high bits, this is address 0
    -PAGE,
  };
  for (enum use use = STORE; use <= CALL; use++) {
    int count = stage() ? sizeof addresses / sizeof addresses[0] : 0;
    for (int index = 0; index < count; index++) {
      if (must_fork() == 0) {
        try(use, addresses[index]);
        quit(0);
      }
      wait_for_child();
    }
  }

  // A result that starts in a shared page, and ends past the end of memory.
  if (stage()) {
    char *end = grow(1) + PAGE;
    stamp(end - PAGE, 1, 1);
    if (must_fork() == 0) {
      if (call2(FSTAT, call2(OPEN, argv[0], 0), end - 8) == 0)
        fail("wild-call-allowed", (word)end - 8);
      quit(0);
    }
    wait_for_child();
  }
}
