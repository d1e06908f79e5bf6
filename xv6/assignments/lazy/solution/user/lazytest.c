// lazytest: takes a gigabyte from sbrk, and touches a few scattered pages. That
// fits only where frames are given out on demand.

#include "kernel/types.h"
#include "kernel/riscv.h"
#include "kernel/sysinfo.h"
#include "user/user.h"

#define BYTES (1 << 30)
#define SAMPLES 32
#define STEP (BYTES / SAMPLES)

static void require(int condition, const char *failure)
{
  if (!condition) {
    printf("lazytest: %s\n", failure);
    exit(1);
  }
}

static uint64 free_pages(void)
{
  struct sysinfo info;

  require(sysinfo(&info) == 0, "sysinfo failed");
  return info.freeram / PGSIZE;
}

static void check_samples(volatile char *region)
{
  for (int sample = 0; sample < SAMPLES; sample++) {
    require(region[sample * STEP] == sample + 1, "a page lost what was written to it");
    require(region[sample * STEP + PGSIZE] == 0, "a new page is not zero");
  }
}

int main(void)
{
  int status;
  uint64 before = free_pages();
  char *region = sbrk(BYTES);

  require(region != (char *)-1, "sbrk failed");
  for (int sample = 0; sample < SAMPLES; sample++)
    region[sample * STEP] = sample + 1;
  printf("lazytest: %d pages promised, %lu frames taken\n", BYTES / PGSIZE, before - free_pages());

  int pid = fork();
  require(pid >= 0, "fork failed");
  check_samples(region);
  if (pid == 0)
    exit(0);
  require(wait(&status) == pid && status == 0, "the child failed");

  require(sysinfo((struct sysinfo *)(region + 2 * PGSIZE)) == 0, "a call refused an unused page");
  printf("lazytest: ok\n");
  return 0;
}
