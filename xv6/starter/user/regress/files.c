// Descriptors, file content, and the log and the disk under load.

#include "user/regress/regress.h"

static void test_open_modes(void)
{
  CHECK(open("file", O_RDONLY) == -1);
  put_file("file", "abcdef");

  int reader = open("file", O_RDONLY);
  int writer = open("file", O_WRONLY | O_CREATE);
  CHECK(write(reader, "x", 1) == -1 && read(writer, scratch, 1) == -1);
  CHECK(read(reader, scratch, -1) == -1 && write(writer, "x", -1) == -1);
  CHECK(write(writer, "XY", 2) == 2);
  CHECK(file_holds("file", "XYcdef"));

  struct stat status = status_of("file");
  CHECK(status.type == T_FILE && status.size == 6 && status.nlink == 1 && status.dev == ROOTDEV);
}

static void test_descriptors(void)
{
  static const int invalid[] = {-1, NOFILE - 1, NOFILE, 1 << 20};
  struct stat status;

  for (int i = 0; i < COUNT(invalid); i++) {
    int fd = invalid[i];
    CHECK(close(fd) == -1 && dup(fd) == -1 && fstat(fd, &status) == -1);
    CHECK(read(fd, scratch, 1) == -1 && write(fd, scratch, 1) == -1);
  }

  for (int fd = 3; fd < NOFILE; fd++)
    CHECK(open("/README", O_RDONLY) == fd);
  CHECK(open("/README", O_RDONLY) == -1 && dup(0) == -1);
  CHECK(close(9) == 0 && close(5) == 0 && close(5) == -1);
  CHECK(dup(0) == 5);
}

static void test_shared_offset(void)
{
  int fd = open("file", O_CREATE | O_WRONLY);

  CHECK(write(fd, "open ", 5) == 5 && write(dup(fd), "dup ", 4) == 4);
  int pid = spawn();
  if (pid == 0)
    exit(write(fd, "fork ", 5));
  CHECK(reap(pid) == 5 && write(fd, "end", 3) == 3);
  CHECK(file_holds("file", "open dup fork end"));
}

static void test_truncate(void)
{
  put_file("file", "a long first version");
  int stale = open("file", O_RDWR);
  CHECK(read(stale, scratch, 10) == 10);

  // The old descriptor is now past the end, and may not leave a hole.
  put_file("file", "short");
  CHECK(read(stale, scratch, 10) == 0 && write(stale, "x", 1) == -1);
  CHECK(file_holds("file", "short"));
}

// Each write is unaligned, and too long for one operation of the log.
static void test_largest_file(void)
{
  int size = MAXFILE * BSIZE;
  int fd = open("file", O_CREATE | O_WRONLY);
  int offset = 0;

  for (int length; offset < size; offset += length) {
    length = size - offset < 15001 ? size - offset : 15001;
    fill(scratch, length, offset);
    CHECK(write(fd, scratch, length) == length);
  }
  CHECK(write(fd, "x", 1) == -1);

  fd = open("file", O_RDONLY);
  offset = 0;
  for (int count; (count = read(fd, scratch, 7001)) > 0; offset += count)
    CHECK(is_filled(scratch, count, offset));
  CHECK(offset == size);
}

static void test_devices(void)
{
  CHECK(mknod("absent", NDEV - 1, 0) == 0 && mknod("absurd", NDEV, 0) == 0);
  CHECK(mknod("absent", 1, 0) == -1);
  CHECK(status_of("absent").type == T_DEVICE);
  CHECK(open("absurd", O_RDWR) == -1);

  int fd = open("absent", O_RDWR);
  CHECK(fd >= 0 && read(fd, scratch, 1) == -1 && write(fd, scratch, 1) == -1);
}

static void write_and_verify(const char *path, int seed)
{
  int fd = open(path, O_CREATE | O_TRUNC | O_WRONLY);

  fill(scratch, sizeof scratch, seed);
  CHECK(write(fd, scratch, sizeof scratch) == sizeof scratch);
  close(fd);

  fd = open(path, O_RDONLY);
  CHECK(read(fd, memset(scratch, 0, sizeof scratch), sizeof scratch) == sizeof scratch);
  CHECK(is_filled(scratch, sizeof scratch, seed));
  close(fd);
}

// More writers than the log admits at once.
static void test_log_contention(void)
{
  for (int writer = 0; writer < 6; writer++) {
    if (spawn() == 0) {
      write_and_verify(numbered("file", writer), writer);
      write_and_verify(numbered("file", writer), writer + 100);
      exit(0);
    }
  }
  reap_successes(6);
}

static void test_concurrent_append(void)
{
  int fd = open("file", O_CREATE | O_WRONLY);
  int records[3] = {0};

  for (int writer = 0; writer < COUNT(records); writer++) {
    if (spawn() == 0) {
      for (int i = 0; i < 10; i++)
        CHECK(write(fd, memset(scratch, writer, 100), 100) == 100);
      exit(0);
    }
  }
  reap_successes(COUNT(records));

  fd = open("file", O_RDONLY);
  while (read(fd, scratch, 100) == 100) {
    CHECK(memcmp(scratch, scratch + 1, 99) == 0); // one writer's, unbroken
    records[(uchar)scratch[0] % COUNT(records)]++;
  }
  CHECK(records[0] == 10 && records[1] == 10 && records[2] == 10);
}

// Adds blocks to a file for as long as that works, and returns its size.
static int write_until_refused(const char *path)
{
  int fd = open(path, O_CREATE | O_WRONLY);
  struct stat status = {0};

  while (write(fd, scratch, sizeof scratch) > 0)
    continue;
  fstat(fd, &status);
  close(fd);
  return status.size;
}

static void test_disk_full(void)
{
  put_file("spare", "");
  write_and_verify("victim", 0);
  for (int file = 0; write_until_refused(numbered("file", file)) > 0; file++)
    CHECK(file < FSSIZE / MAXFILE + 2);
  CHECK(mkdir("directory") == -1 && !exists("directory"));

  // Exactly the blocks of a removed file come back, the indirect one included.
  CHECK(unlink("victim") == 0);
  CHECK(write_until_refused("spare") == sizeof scratch);
}

static void test_out_of_inodes(void)
{
  int files = 0;

  while (files < 1000 && mknod(numbered("node", files), 0, 0) == 0)
    files++;
  CHECK(files > 0 && files < 1000);
  CHECK(open("file", O_CREATE | O_RDWR) == -1 && mkdir("directory") == -1);
  CHECK(unlink(numbered("node", 0)) == 0);
  put_file("file", "fits");
}

// Together the children want more inodes in memory than there is room for.
static void test_inode_table_full(void)
{
  int children = NINODE / 10 + 1;
  int done[2], release[2];
  int opened = 0;

  CHECK(pipe(done) == 0 && pipe(release) == 0);
  for (int child = 0; child < children; child++) {
    if (spawn() == 0) {
      int count = 0;
      close(release[1]);
      for (int i = 0; i < 10; i++)
        count += open(numbered("file", child * 10 + i), O_CREATE | O_RDWR) >= 0;
      send_token(done[1]);
      read(release[0], scratch, 1);
      exit(count);
    }
    await_token(done[0]);
  }

  close(release[1]);
  for (int count; wait(&count) > 0;)
    opened += count;
  CHECK(opened > NINODE / 2 && opened < NINODE);
  put_file("file", "fits");
}

const struct test file_tests[] = {
  {"open-modes", test_open_modes},
  {"descriptors", test_descriptors},
  {"shared-offset", test_shared_offset},
  {"truncate", test_truncate},
  {"largest-file", test_largest_file},
  {"devices", test_devices},
  {"log-contention", test_log_contention},
  {"concurrent-append", test_concurrent_append},
  {"disk-full", test_disk_full},
  {"out-of-inodes", test_out_of_inodes},
  {"inode-table-full", test_inode_table_full},
  {0},
};
