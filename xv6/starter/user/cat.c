// cat [FILE...]: copies files, or the input, to the output.

#include "kernel/types.h"
#include "kernel/fcntl.h"
#include "user/user.h"

// Returns an exit status.
static int copy_to_output(int fd)
{
  char chunk[1024];
  int length;

  while ((length = read(fd, chunk, sizeof chunk)) > 0 && write(1, chunk, length) == length)
    continue;
  if (length != 0)
    fprintf(2, "cat: %s error\n", length < 0 ? "read" : "write");
  return length != 0;
}

int main(int argc, char **argv)
{
  int status = 0;

  if (argc < 2)
    return copy_to_output(0);

  for (char **path = argv + 1; *path != 0; path++) {
    int fd = open(*path, O_RDONLY);
    if (fd < 0) {
      fprintf(2, "cat: cannot open %s\n", *path);
      status = 1;
      continue;
    }
    status |= copy_to_output(fd);
    close(fd);
  }
  return status;
}
