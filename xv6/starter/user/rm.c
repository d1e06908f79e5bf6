// rm PATH...: removes files and empty directories.

#include "kernel/types.h"
#include "user/user.h"

int main(int argc, char **argv)
{
  int status = 0;

  if (argc == 1) {
    fprintf(2, "usage: rm PATH...\n");
    status = 1;
  }
  for (char **path = argv + 1; *path != 0; path++) {
    if (unlink(*path) < 0) {
      fprintf(2, "rm: cannot remove %s\n", *path);
      status = 1;
    }
  }
  return status;
}
