// mkdir DIRECTORY...: makes directories.

#include "kernel/types.h"
#include "user/user.h"

int main(int argc, char **argv)
{
  int status = 0;

  if (argc == 1) {
    fprintf(2, "usage: mkdir DIRECTORY...\n");
    status = 1;
  }
  for (char **path = argv + 1; *path != 0; path++) {
    if (mkdir(*path) < 0) {
      fprintf(2, "mkdir: cannot create %s\n", *path);
      status = 1;
    }
  }
  return status;
}
