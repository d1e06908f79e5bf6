// The benchmark's workloads. None of them sleeps or waits for a tick, and each
// uses only system calls that every xv6 has.

#include "kernel/types.h"
#include "kernel/stat.h"
#include "kernel/fcntl.h"
#include "user/user.h"

#define PAGE 4096

static void require(int holds, char *what)
{
  if (!holds) {
    printf("bench: %s failed\n", what);
    exit(1);
  }
}

static void reap(void)
{
  int status;
  require(wait(&status) > 0 && status == 0, "a child");
}

static void *grow(int bytes)
{
  char *memory = sbrk(bytes);
  require(memory != (char *)-1, "sbrk");
  return memory;
}

// Each child writes to a quarter of its parent's pages.
static uint forks(void)
{
  enum { PAGES = 256, CHILDREN = 1500 };
  char *memory = grow(PAGES * PAGE);

  for (int page = 0; page < PAGES; page++)
    memory[page * PAGE] = 1;
  for (int child = 0; child < CHILDREN; child++) {
    int pid = fork();
    require(pid >= 0, "fork");
    if (pid == 0) {
      for (int page = child % 4; page < PAGES; page += 4)
        memory[page * PAGE]++;
      exit(0);
    }
    reap();
  }
  return memory[0];
}

static uint execs(void)
{
  char *arguments[] = {"bench", 0};
  uint count;

  for (count = 0; count < 2000; count++) {
    int pid = fork();
    require(pid >= 0, "fork");
    if (pid == 0) {
      exec(arguments[0], arguments);
      exit(1);
    }
    reap();
  }
  return count;
}

// Two processes pass a byte back and forth.
static uint pipes(void)
{
  int there[2], back[2];
  uchar byte = 0;

  require(pipe(there) == 0 && pipe(back) == 0, "pipe");
  if (fork() == 0) {
    close(there[1]);
    while (read(there[0], &byte, 1) == 1) {
      byte++;
      write(back[1], &byte, 1);
    }
    exit(0);
  }
  for (int round = 0; round < 8000; round++)
    require(write(there[1], &byte, 1) == 1 && read(back[0], &byte, 1) == 1, "a round");
  close(there[1]);
  reap();
  return byte;
}

// Creates, writes, reads back and removes small files.
static uint files(void)
{
  char *block = grow(1024);
  char name[] = "churn0";
  uint sum = 0;

  for (int round = 0; round < 200; round++) {
    name[5] = '0' + round % 10;
    memset(block, round, 1024);
    int fd = open(name, O_CREATE | O_WRONLY);
    for (int count = 0; count < 8; count++)
      require(write(fd, block, 1024) == 1024, "write");
    close(fd);
    fd = open(name, O_RDONLY);
    while (read(fd, block, 1024) == 1024)
      sum += (uchar)block[round];
    close(fd);
    require(unlink(name) == 0, "unlink");
  }
  return sum;
}

static uint count_primes(char *composite, int limit)
{
  uint primes = 0;

  memset(composite, 0, limit);
  for (int number = 2; number < limit; number++) {
    if (composite[number])
      continue;
    primes++;
    for (int multiple = 2 * number; multiple < limit; multiple += number)
      composite[multiple] = 1;
  }
  return primes;
}

static void sort(uint *first, uint *last)
{
  if (first >= last)
    return;
  uint pivot = first[(last - first) / 2];
  uint *low = first, *high = last;
  while (low <= high) {
    while (*low < pivot)
      low++;
    while (*high > pivot)
      high--;
    if (low <= high) {
      uint swapped = *low;
      *low++ = *high;
      *high-- = swapped;
    }
  }
  sort(first, high);
  sort(low, last);
}

static uint multiply(uint *left, uint *right, int side)
{
  uint digest = 0;

  for (int row = 0; row < side; row++) {
    for (int column = 0; column < side; column++) {
      uint sum = 0;
      for (int k = 0; k < side; k++)
        sum += left[row * side + k] * right[k * side + column];
      digest = digest * 31 + sum;
    }
  }
  return digest;
}

static uint fibonacci(uint n)
{
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

// No system calls: a sieve, a sort, a matrix product and plain recursion.
static uint compute(void)
{
  enum { NUMBERS = 100000, SIEVE = 1000000, SIDE = 150 };
  uint *numbers = grow(NUMBERS * sizeof(uint));
  char *composite = grow(SIEVE);
  uint digest = 0, random = 1;

  for (int round = 0; round < 50; round++) {
    for (int i = 0; i < NUMBERS; i++)
      numbers[i] = (random = random * 1664525 + 1013904223) % 1000003;
    digest += multiply(numbers, numbers + SIDE * SIDE, SIDE);
    sort(numbers, numbers + NUMBERS - 1);
    digest += numbers[round] + count_primes(composite, SIEVE) + fibonacci(26 + round % 2);
  }
  return digest;
}

static struct {
  char *name;
  uint (*run)(void);
} workloads[] = {
  {"forks", forks}, {"execs", execs}, {"pipes", pipes}, {"files", files}, {"compute", compute},
};

// With no argument it does nothing, which is what `execs` wants of it.
int main(int argc, char *argv[])
{
  for (uint i = 0; argc > 1 && i < sizeof(workloads) / sizeof(workloads[0]); i++) {
    if (strcmp(argv[1], workloads[i].name) == 0)
      printf("bench: result %d\n", (int)(workloads[i].run() & 0x7fffffff));
  }
  exit(0);
}
