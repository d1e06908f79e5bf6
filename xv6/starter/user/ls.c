// ls [PATH...]: lists name, type (1 directory, 2 file, 3 device), inode number
// and size. The functions here return an exit status.

#include "kernel/types.h"
#include "kernel/param.h"
#include "kernel/fcntl.h"
#include "kernel/fs.h"
#include "kernel/stat.h"
#include "user/user.h"

static int complain(const char *path)
{
  fprintf(2, "ls: cannot open %s\n", path);
  return 1;
}

static int show(const char *name, const char *path)
{
  static const char padding[DIRSIZ + 1] = "              ";
  struct stat status;
  uint length = strlen(name);

  if (stat(path, &status) < 0)
    return complain(path);
  printf("%s%s %d %d %lu\n", name, length < DIRSIZ ? padding + length : "", status.type,
         status.ino, status.size);
  return 0;
}

// A directory can be read like any file, and holds struct dirents.
static int show_entries(const char *directory)
{
  char path[MAXPATH + 1 + DIRSIZ + 1];
  struct dirent entry;
  int failed = 0;
  int fd = open(directory, O_RDONLY);

  if (fd < 0)
    return complain(directory);

  // It fits, or open would have refused it.
  char *name = strcpy(path, directory) + strlen(directory);
  *name++ = '/';
  name[DIRSIZ] = '\0';

  while (read(fd, &entry, sizeof entry) == sizeof entry) {
    if (entry.inum != 0)
      failed |= show(memcpy(name, entry.name, DIRSIZ), path);
  }
  close(fd);
  return failed;
}

static int list(const char *path)
{
  struct stat status;

  if (stat(path, &status) == 0 && status.type == T_DIR)
    return show_entries(path);
  return show(path, path);
}

int main(int argc, char **argv)
{
  int failed = argc < 2 ? list(".") : 0;

  for (int i = 1; i < argc; i++)
    failed |= list(argv[i]);
  return failed;
}
