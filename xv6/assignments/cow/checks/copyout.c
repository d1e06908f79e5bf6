// System calls write their results into shared pages. Only the calling process
// may see them.

#include "lab.h"

#define PAGES 8
#define CHILD_STATUS 42
#define FILE_BYTES (PAGE + 1000)

enum { READ_WRITE = 2, CREATE = 0x200 };

// Avoids the stamps, which show whether the rest of a page was copied too.
static char *spot(char *region, int page)
{
  return region + page * PAGE + 64;
}

static void receive_results(char *region, char *program)
{
  int ends[2];
  char *across = region + 2 * PAGE - 8;
  word stamps[2] = {~0UL, ~0UL};

  require(call1(PIPE, ends) == 0, "pipe-failed");
  call3(WRITE, ends[1], "a", 1);
  require(call3(READ, ends[0], spot(region, 0), 1) == 1, "read-refused");
  require(*spot(region, 0) == 'a', "result-lost");

  call3(WRITE, ends[1], stamps, sizeof stamps);
  require(call3(READ, ends[0], across, sizeof stamps) == sizeof stamps, "read-refused");
  require(((word *)across)[0] == ~0UL && ((word *)across)[1] == ~0UL, "result-lost");

  int file = call2(OPEN, program, 0);
  require(call3(READ, file, spot(region, 3), 4) == 4, "read-refused");
  require(spot(region, 3)[1] == 'E', "result-lost");
  require(call2(FSTAT, file, spot(region, 4)) == 0, "call-refused");
  require(*(word *)spot(region, 4) != 0, "result-lost");

  int *more_ends = (int *)spot(region, 5);
  require(call1(PIPE, more_ends) == 0, "call-refused");
  require(more_ends[0] > 2 && more_ends[1] > 2, "result-lost");

  if (must_fork() == 0)
    quit(CHILD_STATUS);
  require(call1(WAIT, spot(region, 6)) > 0, "call-refused");
  require(*(int *)spot(region, 6) == CHILD_STATUS, "result-lost");

  verify(region + 3 * PAGE, PAGES - 3, 1, "rest-of-page-lost");
  // The page that a call has written must still be writable by the program.
  stamp(region, 1, 2);
}

static void look_for_results(char *region)
{
  verify(region, PAGES, 1, "result-seen-by-other");
  for (int page = 0; page < PAGES; page++) {
    if (*(word *)spot(region, page) != 0)
      fail("result-seen-by-other", (word)spot(region, page));
  }
}

static void every_call(char *program)
{
  struct peer peer;

  for (int child_calls = 1; child_calls >= 0; child_calls--) {
    char *region = grow(PAGES);
    stamp(region, PAGES, 1);
    int is_child = spawn(&peer);
    if (is_child == child_calls) {
      must_receive(&peer);
      receive_results(region, program);
      send(&peer, '.');
    } else {
      send_and_wait(&peer);
      look_for_results(region);
    }
    if (is_child)
      quit(0);
    wait_for_success();
    close_peer(&peer);
  }
}

// One side reads a byte into `target` while the other waits. Neither stores
// anything after the fork, so every page is still shared, even the stack.
static __attribute__((noinline)) void read_untouched(volatile char *target, int child_calls)
{
  int data[2], gate[2];

  *target = 0;
  require(call1(PIPE, data) == 0 && call1(PIPE, gate) == 0, "pipe-failed");
  call3(WRITE, data[1], "s", 1);
  int pid = bare_call(FORK, 0, 0, 0);
  require(pid >= 0, "fork-failed");
  if ((pid == 0) == child_calls) {
    require(bare_call(READ, data[0], (word)target, 1) == 1, "read-refused");
    require(*target == 's', "result-lost");
    call1(CLOSE, gate[1]);
  } else {
    bare_call(CLOSE, gate[1], 0, 0);
    bare_call(READ, gate[0], (word)target, 1); // until the caller closes its end
    if (*target != 0)
      fail("result-seen-by-other", (word)target);
  }
  if (pid == 0)
    quit(0);
  *(volatile int *)gate = gate[0]; // the stack is private from here on
  wait_for_success();
  call1(CLOSE, gate[0]);
  call1(CLOSE, data[0]);
  call1(CLOSE, data[1]);
}

static void every_kind_of_page(void)
{
  volatile char local;
  char *heap = grow(1);

  // Memory now ends inside a page.
  require(call2(SBRK, 100, 1) != -1, "sbrk-failed");
  volatile char *targets[] = {&local, (volatile char *)&global_word, heap, heap + PAGE + 99};
  for (int index = 0; index < 2 * sizeof targets / sizeof targets[0]; index++)
    read_untouched(targets[index / 2], index % 2);

  // The page is still marked, but its other owner has gone.
  int ends[2];
  require(call1(PIPE, ends) == 0, "pipe-failed");
  call3(WRITE, ends[1], "l", 1);
  require(call3(READ, ends[0], heap + 1, 1) == 1, "read-refused");
  require(heap[1] == 'l', "result-lost");
  call1(CLOSE, ends[0]);
  call1(CLOSE, ends[1]);
  call2(SBRK, -100, 1);
}

static char in_memory(long at)
{
  return 1 + at % 101;
}

static char in_file(long at)
{
  return 128 + at % 113;
}

static void expect_bytes(char *region, long start, long length, const char *problem)
{
  for (long at = 0; at < 3 * PAGE; at++) {
    int is_result = at >= start && at < start + length;
    if (is_result)
      require(region[at] == in_file(at - start), "result-lost");
    else if (region[at] != in_memory(at))
      fail(problem, (word)region + at);
  }
}

// A file is read a block at a time, so one copyout can cover two pages. Either
// of the two may be private already.
static void every_alignment(void)
{
  static const short spans[][2] = {
    {0, 1},        {0, PAGE},     {1, 3},        {7, PAGE},         {PAGE - 8, 8},
    {PAGE - 1, 1}, {PAGE - 1, 2}, {PAGE - 3, 9}, {PAGE - 500, FILE_BYTES}, {PAGE, 1024},
  };
  char *region = grow(3);
  int file = call2(OPEN, "lab.bytes", CREATE | READ_WRITE);

  for (long at = 0; at < FILE_BYTES; at++)
    region[at] = in_file(at);
  require(call3(WRITE, file, region, FILE_BYTES) == FILE_BYTES, "files");
  call1(CLOSE, file);
  for (long at = 0; at < 3 * PAGE; at++)
    region[at] = in_memory(at);

  for (int index = 0; index < 3 * sizeof spans / sizeof spans[0]; index++) {
    long start = spans[index / 3][0], length = spans[index / 3][1];
    if (must_fork() == 0) {
      long private = index % 3 * PAGE;
      *(volatile char *)(region + private) = in_memory(private);
      file = call2(OPEN, "lab.bytes", 0);
      require(call3(READ, file, region + start, length) == length, "read-refused");
      expect_bytes(region, start, length, "rest-of-page-lost");
      quit(0);
    }
    wait_for_success();
    expect_bytes(region, 0, 0, "result-seen-by-other");
  }
}

// One copyout covers a whole page and a part of each of its neighbours.
static void three_pages(char *program)
{
  char *region = grow(3);

  stamp(region, 3, 1);
  if (must_fork() == 0) {
    int file = call2(OPEN, program, 0);
    note("lengthen", (word)region + PAGE - 8, PAGE + 16);
    call3(READ, file, region + PAGE - 8, 2 * PAGE);
    quit(0);
  }
  wait_for_success();
  verify(region, 3, 1, "result-seen-by-other");
}

void check(int argc, char **argv)
{
  if (stage())
    every_call(argv[0]);
  if (stage())
    every_kind_of_page();
  if (stage())
    every_alignment();
  if (stage())
    three_pages(argv[0]);
}
