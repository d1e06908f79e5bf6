// Process 1. It keeps a shell running, and collects every orphan that dies.

#include "kernel/types.h"
#include "kernel/fcntl.h"
#include "kernel/file.h"
#include "user/user.h"

// Makes the console descriptors 0, 1 and 2, for all later processes to inherit.
static void open_console(void)
{
  mknod("console", CONSOLE, 0); // fails, harmlessly, on all but the first boot
  int fd = open("console", O_RDWR);
  dup(fd);
  dup(fd);
}

static int start_shell(void)
{
  char *argv[] = {"sh", 0};

  printf("init: starting sh\n");
  int pid = fork();
  if (pid == 0) {
    exec(argv[0], argv);
    printf("init: exec sh failed\n");
    exit(1);
  }
  return pid;
}

int main(void)
{
  open_console();
  while (1) {
    int shell = start_shell();
    if (shell < 0) {
      printf("init: fork failed\n");
      return 1;
    }
    while (wait(0) != shell)
      continue;
  }
}
