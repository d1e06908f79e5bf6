// sysinfo: prints what the system call of that name reports.

#include "kernel/types.h"
#include "kernel/riscv.h"
#include "kernel/sysinfo.h"
#include "user/user.h"

int main(void)
{
  struct sysinfo info;

  if (sysinfo(&info) < 0) {
    fprintf(2, "sysinfo: the system call failed\n");
    return 1;
  }
  printf("uptime:       %lu s\n", info.uptime);
  printf("total memory: %lu bytes (%lu pages)\n", info.totalram, info.totalram / PGSIZE);
  printf("free memory:  %lu bytes (%lu pages)\n", info.freeram, info.freeram / PGSIZE);
  printf("processes:    %d\n", info.procs);
  return 0;
}
