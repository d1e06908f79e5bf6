// wc [FILE...]: counts the lines, words and bytes of files, or of the input.

#include "kernel/types.h"
#include "kernel/fcntl.h"
#include "user/user.h"

// Returns an exit status.
static int count(int fd, const char *name)
{
  char chunk[1024];
  int lines = 0, words = 0, bytes = 0;
  int after_blank = 1;
  int length;

  for (; (length = read(fd, chunk, sizeof chunk)) > 0; bytes += length) {
    for (char *next = chunk; next < chunk + length; next++) {
      int blank = strchr(" \t\n\v\f\r", *next) != 0;
      lines += *next == '\n';
      words += after_blank && !blank;
      after_blank = blank;
    }
  }

  if (length < 0)
    fprintf(2, "wc: cannot read %s\n", name);
  else
    printf("%d %d %d %s\n", lines, words, bytes, name);
  return length < 0;
}

int main(int argc, char **argv)
{
  int status = argc < 2 ? count(0, "") : 0;

  for (int i = 1; i < argc; i++) {
    int fd = open(argv[i], O_RDONLY);
    status |= count(fd, argv[i]); // reading -1 fails, and is reported
    close(fd);
  }
  return status;
}
