// kill PID...: ends processes. Ctrl-P shows their numbers.

#include "kernel/types.h"
#include "user/user.h"

int main(int argc, char **argv)
{
  int status = 0;

  if (argc == 1) {
    fprintf(2, "usage: kill PID...\n");
    status = 1;
  }
  for (char **pid = argv + 1; *pid != 0; pid++) {
    if (kill(atoi(*pid)) < 0) {
      fprintf(2, "kill: cannot kill %s\n", *pid);
      status = 1;
    }
  }
  return status;
}
