// Steps that many tests take.

#include "user/regress/regress.h"

char scratch[4 * PGSIZE];

void check(int holds, const char *file, int line, const char *condition)
{
  if (!holds) {
    fprintf(2, "%s:%d: expected %s\n", file, line, condition);
    exit(1);
  }
}

// A fork that has to succeed.
int spawn(void)
{
  int pid = fork();

  CHECK(pid >= 0);
  return pid;
}

// The exit status of the next child to die, which has to be this one.
int reap(int pid)
{
  int status;

  CHECK(wait(&status) == pid);
  return status;
}

void reap_successes(int children)
{
  int failures = 0;

  for (int i = 0; i < children; i++) {
    int status;
    CHECK(wait(&status) > 0);
    failures += status != 0;
  }
  CHECK(failures == 0);
}

void sleep_forever(void)
{
  while (1)
    sleep(1000);
}

// One byte through a pipe tells another process to go ahead.
void send_token(int fd)
{
  CHECK(write(fd, "!", 1) == 1);
}

void await_token(int fd)
{
  char token;

  CHECK(read(fd, &token, 1) == 1);
}

struct sysinfo measure(void)
{
  struct sysinfo info;

  CHECK(sysinfo(&info) == 0);
  return info;
}

// New memory that starts on a page boundary.
char *grow_pages(int pages)
{
  sbrk(-(uint64)sbrk(0) % PGSIZE);
  char *start = sbrk(pages * PGSIZE);
  CHECK(start != SBRK_FAILED);
  return start;
}

// Grows until not one more page can be had, and returns how many it took.
int exhaust_memory(void)
{
  int pages = 0;

  for (int step = 1024; step > 0; step /= 2) {
    while (sbrk(step * PGSIZE) != SBRK_FAILED)
      pages += step;
  }
  return pages;
}

// The period is a prime, so data that has slipped by a block or a page shows.
// Byte i under one seed is byte 0 under seed + i.
static char pattern(int index, int seed)
{
  return 1 + (index + seed) % 251;
}

void fill(char *bytes, int length, int seed)
{
  for (int i = 0; i < length; i++)
    bytes[i] = pattern(i, seed);
}

int is_filled(const char *bytes, int length, int seed)
{
  for (int i = 0; i < length; i++) {
    if (bytes[i] != pattern(i, seed))
      return 0;
  }
  return 1;
}

int is_zero(const char *bytes, int length)
{
  for (int i = 0; i < length; i++) {
    if (bytes[i] != 0)
      return 0;
  }
  return 1;
}

void put_file(const char *path, const char *text)
{
  int fd = open(path, O_CREATE | O_TRUNC | O_WRONLY);

  CHECK(fd >= 0);
  CHECK(write(fd, text, strlen(text)) == strlen(text));
  close(fd);
}

// Is this the file's whole content?
int file_holds(const char *path, const char *text)
{
  int fd = open(path, O_RDONLY);
  int length = read(fd, scratch, sizeof scratch);

  close(fd);
  return length == strlen(text) && memcmp(scratch, text, length) == 0;
}

int exists(const char *path)
{
  struct stat status;

  return stat(path, &status) == 0;
}

struct stat status_of(const char *path)
{
  struct stat status;

  CHECK(stat(path, &status) == 0);
  return status;
}

// A name like "file007", which lasts until the next call.
char *numbered(const char *prefix, int number)
{
  static char name[MAXPATH];
  char *digit = strcpy(name, prefix) + strlen(prefix);

  for (int unit = 100; unit > 0; unit /= 10)
    *digit++ = '0' + number / unit % 10;
  *digit = '\0';
  return name;
}
