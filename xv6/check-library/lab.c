#include "lab.h"

// A getpid with this value in a6 is a message to the lab. The host's
// checks/harness/guest-reports.ts reads the other registers.
#define SIGNATURE 0x78763663686b
enum signal { NOTE = 1, FAILURE, SUCCESS };

// From 2025 on, sbrk has a second argument, and allocates eagerly only on request.
#define EAGER 1

#define PROBED_PAGES 16

volatile word global_word;

// The lab's own options come last on the command line, and begin with @.
static int only_stage; // "@2"; 0 runs them all
static int is_lazy;    // "@lazy": sbrk gives a page its frame only when it is used

static long trap(enum call number, word first, word second, word third, word kind, word signature)
{
  register word a0 asm("a0") = first;
  register word a1 asm("a1") = second;
  register word a2 asm("a2") = third;
  register word a3 asm("a3") = kind;
  register word a6 asm("a6") = signature;
  register word a7 asm("a7") = number;

  asm volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a3), "r"(a6), "r"(a7) : "memory");
  return a0;
}

long enter_kernel(enum call number, word first, word second, word third)
{
  return trap(number, first, second, third, 0, 0);
}

// "@share": the lab looks for numbers that rise in a fork, and fall after a copy.
static void probe_sharing(void)
{
  struct peer children[2];
  char *region = grow(PROBED_PAGES);

  stamp(region, PROBED_PAGES, 1);
  for (int number = 0; number < 2; number++) {
    if (number == 1)
      note("sharing", 0, PROBED_PAGES);
    if (spawn(&children[number])) {
      receive(&children[number]);
      quit(0);
    }
  }
  note("dropping", 0, PROBED_PAGES);
  stamp(region, PROBED_PAGES, 2);
  note("dropped", 0, PROBED_PAGES);
  for (int number = 0; number < 2; number++) {
    send(&children[number], '.');
    wait_for_success();
  }
}

// "@free": the lab raises the counter of the last page, and sees what kfree does.
static void probe_freeing(void)
{
  note("allocating", 0, 0);
  char *region = grow(PROBED_PAGES);
  stamp(region, PROBED_PAGES, 1);
  note("allocated", (word)region + (PROBED_PAGES - 1) * PAGE, PROBED_PAGES);
  resize(-1);
  stamp(grow(1), 1, 2);
  note("freed", 0, 0);
}

_Noreturn void start(int argc, char **argv)
{
  char probe = 0;

  global_word = 0;
  for (; argc > 1 && argv[argc - 1][0] == '@'; argv[--argc] = 0) {
    char option = argv[argc - 1][1];
    if (option == 'l')
      is_lazy = 1;
    else if (option <= '9')
      only_stage = option - '0';
    else
      probe = option;
  }
  if (probe == 's')
    probe_sharing();
  else if (probe == 'f')
    probe_freeing();
  else
    check(argc, argv);
  trap(GETPID, 0, 0, 0, SUCCESS, SIGNATURE);
  quit(0);
}

void note(const char *what, word first, word second)
{
  trap(GETPID, (word)what, first, second, NOTE, SIGNATURE);
}

_Noreturn void fail(const char *problem, word address)
{
  trap(GETPID, (word)problem, address, 0, FAILURE, SIGNATURE);
  quit(1);
}

int stage(void)
{
  static int stages;

  if (++stages != only_stage && only_stage != 0)
    return 0;
  note("stage", stages, 0);
  return 1;
}

void settle(void)
{
  note("settle", 0, 0);
  call1(SLEEP, 1);
}

char *resize(long pages)
{
  long end = enter_kernel(SBRK, pages * PAGE, EAGER, 0);

  return (int)end == -1 ? 0 : (char *)end;
}

char *grow(long pages)
{
  char *region = resize(pages);

  require(region != 0, "sbrk-failed");
  return region;
}

// A lazy kernel kills a process whose store finds no frame. A system call only fails.
static int touch(char *page, int fd)
{
  if (is_lazy)
    return call2(FSTAT, fd, page) == 0;
  *(volatile char *)page = 1;
  return 1;
}

long take_everything(void)
{
  long taken = 0;
  int fd = call2(OPEN, "/", 0);

  for (long step = 256; step > 0; step /= 16) {
    long before = taken;
    for (char *region; (region = resize(step)) != 0; taken += step) {
      if (taken == before)
        note("grown", (word)region, 0);
      long page = 0;
      while (page < step && touch(region + page * PAGE, fd))
        page++;
      if (page < step) {
        resize(page - step);
        taken += page;
        break;
      }
    }
  }
  call1(CLOSE, fd);
  // With memory to spare, not even one page could be had in this way.
  require(taken > 0 || !is_lazy, "memory-never-ends");
  return taken;
}

// A stamp is in the first word of a page, one in the middle, and the last.
#define STAMP_STEP (PAGE / 2 - 4)
#define EACH_STAMP(at, region, pages)                                 \
  for (char *page = region; page < region + pages * PAGE; page += PAGE) \
    for (long offset = 0, at; at = (long)page + (offset & ~7), offset < PAGE; offset += STAMP_STEP)

void stamp(char *region, long pages, word tag)
{
  EACH_STAMP(at, region, pages)
    *(volatile word *)at = tag << 40 | at;
}

int is_stamped(char *region, long pages, word tag)
{
  EACH_STAMP(at, region, pages) {
    if (*(volatile word *)at != (tag << 40 | at))
      return 0;
  }
  return 1;
}

void verify(char *region, long pages, word tag, const char *problem)
{
  for (long page = 0; page < pages; page++) {
    if (!is_stamped(region + page * PAGE, 1, tag))
      fail(problem, (word)region + page * PAGE);
  }
}

_Noreturn void quit(int status)
{
  for (;;)
    call1(EXIT, status);
}

int must_fork(void)
{
  volatile int pid = call0(FORK);

  require(pid >= 0, "fork-failed");
  return pid;
}

int wait_for_child(void)
{
  int status = 0;

  require(call1(WAIT, &status) > 0, "wait-failed");
  return status;
}

void wait_for_success(void)
{
  require(wait_for_child() == 0, "child-died");
}

int spawn(struct peer *peer)
{
  int down[2], up[2];
  int parent = call0(GETPID);

  require(call1(PIPE, down) == 0 && call1(PIPE, up) == 0, "pipe-failed");
  int child = must_fork();
  peer->pid = child ? child : parent;
  peer->from = child ? up[0] : down[0];
  peer->to = child ? down[1] : up[1];
  call1(CLOSE, child ? up[1] : down[1]);
  call1(CLOSE, child ? down[0] : up[0]);
  return child == 0;
}

void send(struct peer *peer, char message)
{
  require(call3(WRITE, peer->to, &message, 1) == 1, "child-died");
}

char receive(struct peer *peer)
{
  char message = 0;

  call3(READ, peer->from, &message, 1);
  return message;
}

void must_receive(struct peer *peer)
{
  require(receive(peer) != 0, "child-died");
}

void send_and_wait(struct peer *peer)
{
  send(peer, '.');
  must_receive(peer);
}

void close_peer(struct peer *peer)
{
  call1(CLOSE, peer->from);
  call1(CLOSE, peer->to);
}

long parse_number(const char *digits)
{
  long number = 0;

  while (*digits != '\0')
    number = number * 10 + *digits++ - '0';
  return number;
}
