// A system call may be the first to use a page.

#include "heap.h"

static const char text[] = "across";

#define LENGTH (sizeof text - 1)

// Each buffer starts in one unused page, and ends in the next, which has no last-level table.
static char *unused_buffer(void)
{
  word span = PAGES_IN_TABLE * PAGE;
  word region = (word)promise(2 * PAGES_IN_TABLE + 1);

  return (char *)(region / span * span + 2 * span) - LENGTH / 2;
}

static void kernel_writes(int *ends)
{
  char *buffer = unused_buffer();

  call3(WRITE, ends[1], text, LENGTH);
  require(call3(READ, ends[0], buffer, LENGTH) == LENGTH, "copyout-refused");
  for (int at = 0; at < LENGTH; at++)
    require(load(buffer + at) == text[at], "copyout-lost");
}

static void kernel_reads(int *ends)
{
  char back[LENGTH];

  store(back, 1);
  require(call3(WRITE, ends[1], unused_buffer(), LENGTH) == LENGTH, "copyin-refused");
  call3(READ, ends[0], back, LENGTH);
  require(is_zero(back, LENGTH), "copyin-not-zero");
}

// The zero that ends the path is the first byte of an unused page.
static void kernel_reads_string(void)
{
  char *path = promise(2) + PAGE - 1;

  store(path, '/');
  require(call2(OPEN, path, 0) >= 0, "copyinstr-refused");
}

void check(int argc, char **argv)
{
  int ends[2] = {0};

  require(call1(PIPE, ends) == 0, "pipe-failed");
  if (stage())
    kernel_writes(ends);
  if (stage())
    kernel_reads(ends);
  if (stage())
    kernel_reads_string();
}
