// What the programs of this assignment share.
#pragma once

#include "lab.h"

// From 2025 on, MIT's sbrk is lazy only if this is its second argument.
#define LAZILY 2

#define PAGES_IN_TABLE 512

// Returns the old end of memory, or -1.
static inline char *change_size(long bytes)
{
  return (char *)call6(SBRK, bytes, LAZILY, 0, 0, 0, 0);
}

// New pages that nothing has used yet.
static inline char *promise(long pages)
{
  char *region = change_size(pages * PAGE);

  require(region != (char *)-1, "promise-refused");
  return region;
}

static inline char load(char *address)
{
  return *(volatile char *)address;
}

static inline void store(char *address, char value)
{
  *(volatile char *)address = value;
}

static inline int is_zero(char *start, long bytes)
{
  while (bytes > 0 && load(start + bytes - 1) == 0)
    bytes--;
  return bytes == 0;
}
