// sbrk and malloc, what fork promises about memory, and running out of it.

#include "user/regress/regress.h"

static void test_sbrk(void)
{
  char *start = grow_pages(0);

  CHECK(sbrk(1) == start && sbrk(PGSIZE) == start + 1);
  CHECK(is_zero(start, PGSIZE + 1));
  fill(start, PGSIZE + 1, 1);

  // The first page stays while one byte of it is in use. The second goes.
  CHECK(sbrk(-PGSIZE) == start + PGSIZE + 1);
  CHECK(is_filled(start, 1, 1));
  CHECK(sbrk(2 * PGSIZE - 1) == start + 1);
  CHECK(is_zero(start + PGSIZE, PGSIZE));
}

static void test_sbrk_refusals(void)
{
  char *end = sbrk(0);

  CHECK(sbrk(0x7fffffff) == SBRK_FAILED);
  CHECK(sbrk(-(int)(uint64)end - 1) == SBRK_FAILED);
  CHECK(sbrk(-0x7fffffff - 1) == SBRK_FAILED);
  CHECK(sbrk(0) == end);
}

// A process may give away even its code. It dies, and the kernel does not.
static void test_sbrk_everything_away(void)
{
  int pid = spawn();

  if (pid == 0) {
    sbrk(-(int)(uint64)sbrk(0));
    exit(0);
  }
  CHECK(reap(pid) == KILLED);
}

static void test_free_memory_count(void)
{
  grow_pages(20);
  struct sysinfo before = measure();

  CHECK(before.totalram == PHYSTOP - KERNBASE && before.freeram < before.totalram);
  sbrk(-20 * PGSIZE);
  CHECK(measure().freeram == before.freeram + 20 * PGSIZE);
}

static void test_malloc(void)
{
  char *blocks[40];

  sbrk(3); // malloc has to cope with an odd end of memory
  for (int i = 0; i < COUNT(blocks); i++) {
    blocks[i] = malloc(i * 37);
    CHECK(blocks[i] != 0 && (uint64)blocks[i] % 16 == 0);
    fill(blocks[i], i * 37, i);
  }
  for (int i = 0; i < COUNT(blocks); i++) {
    int victim = i * 7 % COUNT(blocks); // each once, out of order
    CHECK(is_filled(blocks[victim], victim * 37, victim));
    free(blocks[victim]);
  }

  // This fits without growing only if the pieces were merged again.
  char *end = sbrk(0);
  CHECK(malloc(60000) != 0 && sbrk(0) == end);
  CHECK(malloc(0xffffffff) == 0);
}

// Three generations start with the same pages, and each writes its own.
static void test_fork_isolation(void)
{
  int length = 3 * PGSIZE;
  char *memory = grow_pages(3);
  int go[2];

  CHECK(pipe(go) == 0);
  fill(memory, length, 1);

  int child = spawn();
  if (child == 0) {
    await_token(go[0]);
    int grandchild = spawn();
    if (grandchild > 0)
      CHECK(reap(grandchild) == 0);
    CHECK(is_filled(memory, length, 1));
    fill(memory, length, grandchild == 0 ? 3 : 4);
    exit(0);
  }
  fill(memory, length, 2);
  send_token(go[1]);
  CHECK(reap(child) == 0);
  CHECK(is_filled(memory, length, 2));
}

// The same holds when a system call does the writing, across a page boundary.
static void test_fork_then_read(void)
{
  char *memory = grow_pages(2);
  char *target = memory + PGSIZE - 3;
  int ends[2];

  fill(memory, 2 * PGSIZE, 1);
  CHECK(pipe(ends) == 0 && write(ends[1], "across", 6) == 6);

  int pid = spawn();
  if (pid == 0) {
    CHECK(read(ends[0], target, 6) == 6 && memcmp(target, "across", 6) == 0);
    CHECK(is_filled(memory, PGSIZE - 3, 1));
    exit(0);
  }
  CHECK(reap(pid) == 0);
  CHECK(is_filled(memory, 2 * PGSIZE, 1));
}

// Whether or not such a read is allowed, it must not reach another process.
static void test_fork_then_read_into_constant(void)
{
  static const volatile char *const constant = "constant";
  int ends[2];

  CHECK(pipe(ends) == 0 && write(ends[1], "X", 1) == 1);
  int pid = spawn();
  if (pid == 0) {
    read(ends[0], (char *)constant, 1);
    exit(0);
  }
  CHECK(reap(pid) == 0);
  CHECK(constant[0] == 'c');
}

static void fork_and_scribble(volatile char *memory, int pages, char mark)
{
  int pid = spawn();
  char mine = pid == 0 ? -mark : mark;

  for (int page = 0; page < pages; page++)
    memory[page * PGSIZE] = mine;
  if (pid > 0)
    CHECK(reap(pid) == 0);
  for (int page = 0; page < pages; page++)
    CHECK(memory[page * PGSIZE] == mine && memory[page * PGSIZE + 1] == 0);
  if (pid == 0)
    exit(0);
}

// It lasts some ticks, so that every hart joins in.
static void test_fork_storm(void)
{
  char *memory = grow_pages(16);
  int deadline = uptime() + 4;

  for (int worker = 1; worker <= 4; worker++) {
    if (spawn() == 0) {
      for (int round = 0; round < 10 || uptime() < deadline; round++)
        fork_and_scribble(memory, 16, worker);
      exit(0);
    }
  }
  reap_successes(4);
}

// Frees memory a page at a time, so that each allocation of fork and exec gets
// its turn to fail. The count of free pages afterwards shows any leak.
static void test_out_of_memory(void)
{
  char *argv[] = {"echo", 0};
  int ends[2];

  close(1);
  uint64 available = measure().freeram / PGSIZE;
  CHECK(exhaust_memory() > available * 99 / 100);
  CHECK(pipe(ends) == -1 || measure().freeram == 0);

  for (int freed = 0; freed < 4; freed++) {
    CHECK(fork() == -1);
    CHECK(exec("/echo", argv) == -1);
    sbrk(-PGSIZE);
  }
  for (int freed = 0; freed < 100; freed++) {
    exec("/echo", argv); // ends the test, with status 0, once it fits
    sbrk(-PGSIZE);
  }
  CHECK(!"exec to succeed in the end");
}

// Two whole copies of this much cannot exist. Refusing the fork is right, and
// so is killing the child that writes too much; harming the parent is not.
static void test_fork_too_large(void)
{
  int pages = measure().freeram / PGSIZE * 9 / 10;
  volatile char *memory = grow_pages(pages);
  int pid = fork();

  if (pid == 0) {
    for (int page = 0; page < pages; page++)
      memory[page * PGSIZE] = 1;
    exit(0);
  }
  if (pid > 0)
    CHECK(reap(pid) == KILLED);
  for (int page = 0; page < pages; page++)
    CHECK(memory[page * PGSIZE]++ == 0);
}

// A fork that fails half way has to leave its caller's memory as it was.
static void test_fork_fails_midway(void)
{
  volatile char *memory = grow_pages(8);

  exhaust_memory();
  sbrk(-16 * PGSIZE); // enough for a process, not for all of its page tables
  uint64 available = measure().freeram;
  CHECK(fork() == -1);
  for (int page = 0; page < 8; page++)
    CHECK(memory[page * PGSIZE]++ == 0);
  CHECK(measure().freeram == available);
}

const struct test memory_tests[] = {
  {"sbrk", test_sbrk},
  {"sbrk-refusals", test_sbrk_refusals},
  {"sbrk-everything-away", test_sbrk_everything_away},
  {"free-memory-count", test_free_memory_count},
  {"malloc", test_malloc},
  {"fork-isolation", test_fork_isolation},
  {"fork-then-read", test_fork_then_read},
  {"fork-then-read-into-constant", test_fork_then_read_into_constant},
  {"fork-storm", test_fork_storm},
  {"out-of-memory", test_out_of_memory},
  {"fork-too-large", test_fork_too_large},
  {"fork-fails-midway", test_fork_fails_midway},
  {0},
};
