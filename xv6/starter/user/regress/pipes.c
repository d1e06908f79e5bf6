// Pipes.

#include "user/regress/regress.h"

// The two sides use sizes that share no factor with each other or the ring.
static void test_pipe_stream(void)
{
  int ends[2];
  int received = 0;

  CHECK(pipe(ends) == 0);
  int pid = spawn();
  if (pid == 0) {
    for (int i = 0; i < 40; i++) {
      fill(scratch, 1237, i * 1237);
      CHECK(write(ends[1], scratch, 1237) == 1237);
    }
    exit(0);
  }

  close(ends[1]);
  for (int count; (count = read(ends[0], scratch, 311)) > 0; received += count)
    CHECK(is_filled(scratch, count, received));
  CHECK(received == 40 * 1237);
  CHECK(reap(pid) == 0);
}

static void test_pipe_ends(void)
{
  struct stat status;
  int ends[2];

  CHECK(pipe(ends) == 0);
  CHECK(write(ends[0], "x", 1) == -1 && read(ends[1], scratch, 1) == -1);
  CHECK(fstat(ends[0], &status) == -1);
  CHECK(read(ends[0], scratch, 0) == 0);

  int twin = dup(ends[1]);
  close(ends[1]);
  CHECK(write(twin, "last", 4) == 4);
  close(twin);
  CHECK(read(ends[0], scratch, 100) == 4);
  CHECK(read(ends[0], scratch, 100) == 0);
}

static void test_pipe_loses_reader(void)
{
  int ends[2];

  CHECK(pipe(ends) == 0);
  int pid = spawn();
  if (pid == 0) {
    close(ends[0]);
    CHECK(write(ends[1], scratch, sizeof scratch) == -1);
    exit(0);
  }
  await_token(ends[0]); // so the writer has begun, and cannot finish
  close(ends[0]);
  CHECK(reap(pid) == 0);
}

static void test_pipe_many_writers(void)
{
  int seen[4] = {0};
  int ends[2];

  CHECK(pipe(ends) == 0);
  for (int writer = 0; writer < COUNT(seen); writer++) {
    if (spawn() == 0) {
      CHECK(write(ends[1], memset(scratch, writer, 3000), 3000) == 3000);
      exit(0);
    }
  }

  close(ends[1]);
  for (int count; (count = read(ends[0], scratch, 700)) > 0;) {
    for (int i = 0; i < count; i++)
      seen[(uchar)scratch[i] % COUNT(seen)]++;
  }
  for (int writer = 0; writer < COUNT(seen); writer++)
    CHECK(seen[writer] == 3000);
  reap_successes(COUNT(seen));
}

// A single lost wakeup would stop this for good.
static void test_pipe_ping_pong(void)
{
  int ping[2], pong[2];

  CHECK(pipe(ping) == 0 && pipe(pong) == 0);
  int pid = spawn();
  for (int round = 0; round < 300; round++) {
    send_token(pid == 0 ? pong[1] : ping[1]);
    await_token(pid == 0 ? ping[0] : pong[0]);
  }
  if (pid == 0)
    exit(0);
  CHECK(reap(pid) == 0);
}

static void test_pipe_needs_two_descriptors(void)
{
  int ends[2];

  while (dup(2) >= 0)
    continue;
  close(NOFILE - 1);
  CHECK(pipe(ends) == -1);
  CHECK(dup(2) == NOFILE - 1);
}

const struct test pipe_tests[] = {
  {"pipe-stream", test_pipe_stream},
  {"pipe-ends", test_pipe_ends},
  {"pipe-loses-reader", test_pipe_loses_reader},
  {"pipe-many-writers", test_pipe_many_writers},
  {"pipe-ping-pong", test_pipe_ping_pong},
  {"pipe-needs-two-descriptors", test_pipe_needs_two_descriptors},
  {0},
};
