// An address that sbrk has not given still kills its process, or fails its system call.

#include "heap.h"

#define MAXVA (1UL << 38)

extern char guard_page[]; // from program.ld: exec puts it right after the data

enum use { STORE, LOAD, CALL };

static void try(enum use use, char *address)
{
  if (use == STORE) {
    store(address, 1);
    fail("wild-store-allowed", (word)address);
  }
  if (use == LOAD) {
    load(address);
    fail("wild-load-allowed", (word)address);
  }
  if (call2(FSTAT, call2(OPEN, "/", 0), address) == 0)
    fail("wild-call-allowed", (word)address);
}

void check(int argc, char **argv)
{
  char *end = promise(4) + 2 * PAGE;

  change_size(-2 * PAGE);
  char *addresses[] = {
    end + 64 * PAGE,
    end, // promised once, and given back
    (char *)(1UL << 31),
    guard_page,
    (char *)MAXVA - 2 * PAGE, // the trapframe
    (char *)MAXVA,
    (char *)-PAGE,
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

  // Older kernels allow this store, and newer ones kill for it. Neither may crash.
  if (stage()) {
    if (must_fork() == 0) {
      store((char *)check, load((char *)check));
      quit(0);
    }
    wait_for_child();
  }
}
