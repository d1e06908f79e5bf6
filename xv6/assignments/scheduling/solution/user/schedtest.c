// schedtest: runs the same busy children under each policy, and compares their times.

#include "kernel/types.h"
#include "kernel/sched.h"
#include "user/user.h"

#define CHILDREN 32
#define BURST 2

// Keeps a hart busy. A count of loops would take another time on each computer.
static void work(int ticks)
{
  for (int last = uptime(); ticks > 0;) {
    for (volatile int i = 0; i < 10000; i++)
      ;
    int now = uptime();
    ticks -= now != last;
    last = now;
  }
}

// xv6 has no floating point.
static void print_average(const char *name, int sum)
{
  int tenths = sum * 10 / CHILDREN;

  printf("  average %s: %d.%d ticks\n", name, tenths / 10, tenths % 10);
}

static void measure(int policy, const char *name)
{
  int burst = 0, turnaround = 0, waiting = 0;

  schedpolicy(policy);
  for (int i = 0; i < CHILDREN; i++) {
    int pid = fork();
    if (pid < 0) {
      fprintf(2, "schedtest: fork failed\n");
      exit(1);
    }
    if (pid == 0) {
      work(BURST);
      exit(0);
    }
  }

  printf("%s\n  pid\tburst\tturnaround\twaiting\n", name);
  for (int i = 0; i < CHILDREN; i++) {
    struct proctimes times;
    int pid = waittimes(0, &times);
    if (pid < 0) {
      fprintf(2, "schedtest: waittimes failed\n");
      exit(1);
    }
    printf("  %d\t%d\t%d\t\t%d\n", pid, times.running, times.exited - times.created, times.ready);
    burst += times.running;
    turnaround += times.exited - times.created;
    waiting += times.ready;
  }
  print_average("burst", burst);
  print_average("turnaround", turnaround);
  print_average("waiting", waiting);
}

int main(void)
{
  measure(SCHED_FCFS, "First come, first served");
  measure(SCHED_RR, "Round robin");
  return 0;
}
