// Everything that worked before copy-on-write must still work.

#include "lab.h"

enum { READ_ONLY = 0, READ_WRITE = 2, CREATE = 0x200 };

#define CHUNK 700 // so that reads and writes straddle blocks and pages
#define CHUNKS 8
#define CROWD 20

static void send_pattern(int fd, const char *problem)
{
  char chunk[CHUNK];

  for (int at = 0; at < CHUNK * CHUNKS; at++) {
    chunk[at % CHUNK] = at % 251;
    if (at % CHUNK == CHUNK - 1)
      require(call3(WRITE, fd, chunk, CHUNK) == CHUNK, problem);
  }
}

static void expect_pattern(int fd, const char *problem)
{
  char *buffer = grow(2);
  int length = 0;

  stamp(buffer, 2, 1);
  for (int got; (got = call3(READ, fd, buffer + length, CHUNK)) > 0;)
    length += got;
  require(length == CHUNK * CHUNKS, problem);
  for (int at = 0; at < length; at++)
    require(buffer[at] == (char)(at % 251), problem);
  resize(-2);
}

static void files(void)
{
  require(call1(MKDIR, "lab.d") == 0 && call1(CHDIR, "lab.d") == 0, "directories");
  int fd = call2(OPEN, "one", CREATE | READ_WRITE);
  require(fd >= 0, "files");
  send_pattern(fd, "files");
  call1(CLOSE, fd);

  require(call2(LINK, "one", "two") == 0 && call1(UNLINK, "one") == 0, "directories");
  require(call2(OPEN, "one", READ_ONLY) < 0, "directories");
  fd = call2(OPEN, "../lab.d/two", READ_ONLY);
  int twin = call1(DUP, fd);
  call1(CLOSE, fd);
  expect_pattern(twin, "files");
  call1(CLOSE, twin);
  require(call1(UNLINK, "two") == 0 && call1(CHDIR, "..") == 0 && call1(UNLINK, "lab.d") == 0,
          "directories");
}

static void pipes(void)
{
  struct peer peer;

  if (spawn(&peer)) {
    send_pattern(peer.to, "pipes");
    quit(0);
  }
  expect_pattern(peer.from, "pipes");
  wait_for_success();
  close_peer(&peer);
}

// The kernel must be able to read a page that is shared.
static void write_from_shared_page(void)
{
  struct peer peer;
  char *region = grow(1);

  region[9] = 'w';
  if (spawn(&peer))
    quit(call3(WRITE, peer.to, region + 9, 1) != 1);
  require(receive(&peer) == 'w', "pipes");
  wait_for_success();
  close_peer(&peer);
  resize(-1);
}

static void memory(void)
{
  char *region = grow(40);

  stamp(region, 40, 1);
  require(resize(-40) == region + 40 * PAGE && grow(40) == region, "sbrk");
  for (long at = 0; at < 40 * PAGE; at += 8)
    require(*(word *)(region + at) == 0, "sbrk");
  resize(-40);

  // A size that ends inside a page.
  require(call2(SBRK, 100, 1) != -1, "sbrk");
  region[99] = 7;
  if (must_fork() == 0)
    quit(region[99]++);
  require(wait_for_child() == 7 && region[99] == 7, "sbrk");
  call2(SBRK, -100, 1);
}

static void processes(void)
{
  struct peer peer;
  int sum = 0;

  for (int number = 1; number <= CROWD; number++) {
    if (must_fork() == 0)
      quit(number);
  }
  for (int number = 1; number <= CROWD; number++)
    sum += wait_for_child();
  require(sum == CROWD * (CROWD + 1) / 2 && call1(WAIT, 0) < 0, "wait");

  if (spawn(&peer)) {
    send(&peer, '.');
    receive(&peer);
    quit(0);
  }
  must_receive(&peer);
  require(call1(KILL, peer.pid) == 0 && wait_for_child() == -1, "kill");
  close_peer(&peer);

  int before = call0(UPTIME);
  require(call1(SLEEP, 2) == 0 && call0(UPTIME) >= before + 2, "sleep");
}

static void programs(char *program)
{
  char *arguments[] = {program, "23", "19", 0};

  require(call2(EXEC, "lab.absent", arguments) < 0, "exec");
  if (must_fork() == 0) {
    call2(EXEC, program, arguments);
    fail("exec-failed", 0);
  }
  require(wait_for_child() == 23 + 19, "exec");
}

void check(int argc, char **argv)
{
  if (argc == 3)
    quit(parse_number(argv[1]) + parse_number(argv[2]));
  if (stage())
    files();
  if (stage()) {
    pipes();
    write_from_shared_page();
  }
  if (stage())
    memory();
  if (stage())
    processes();
  if (stage())
    programs(argv[0]);
}
