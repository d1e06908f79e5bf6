// Directories, paths and links.

#include "user/regress/regress.h"

static void test_paths(void)
{
  CHECK(mkdir("a") == 0 && mkdir("a/b") == 0 && mkdir("a/b") == -1 && mkdir("x/y") == -1);
  put_file("a/b/file", "deep");
  CHECK(file_holds("./a//b/../b/./file", "deep"));
  CHECK(status_of("/..").ino == ROOTINO && status_of("a/b/").type == T_DIR);

  CHECK(!exists("a/b/file/x") && mkdir("a/b/file/x") == -1);
  CHECK(chdir("a/b/file") == -1 && chdir("missing") == -1);
  CHECK(chdir("a/b") == 0 && file_holds("file", "deep"));
  CHECK(mkdir("/") == -1 && unlink("/") == -1 && mkdir("") == -1);
}

static void test_cwd_is_per_process(void)
{
  CHECK(mkdir("inner") == 0);
  int pid = spawn();
  if (pid == 0) {
    CHECK(chdir("inner") == 0);
    put_file("file", "");
    exit(0);
  }
  CHECK(reap(pid) == 0 && !exists("file") && exists("inner/file"));
}

static void test_long_names(void)
{
  put_file("fourteen-bytes", "same");
  CHECK(file_holds("fourteen-bytes-and-more", "same") && !exists("fourteen-byte"));

  memset(scratch, '/', MAXPATH);
  scratch[MAXPATH] = '\0';
  CHECK(!exists(scratch) && exists(scratch + 1));
}

static void test_directory_rules(void)
{
  CHECK(mkdir("outer") == 0 && mkdir("outer/inner") == 0);
  CHECK(status_of("outer").nlink == 2);
  CHECK(open("outer", O_RDWR) == -1 && open("outer", O_CREATE) == -1);
  CHECK(open("outer", O_TRUNC) == -1 && link("outer", "alias") == -1);
  CHECK(unlink("outer") == -1);
  CHECK(unlink("outer/inner/.") == -1 && unlink("outer/inner/..") == -1);

  CHECK(unlink("outer/inner") == 0 && status_of("outer").nlink == 1);
  CHECK(unlink("outer") == 0 && !exists("outer"));
}

// Its ".." names an inode that has been freed.
static void test_removed_cwd(void)
{
  CHECK(mkdir("a") == 0 && mkdir("a/b") == 0 && chdir("a/b") == 0);
  CHECK(unlink("../b") == 0);
  CHECK(unlink(WORKPLACE "/a") == 0);
  CHECK(chdir("..") == -1);
  CHECK(open("file", O_CREATE | O_RDWR) == -1 && mkdir("directory") == -1);
  CHECK(chdir("/") == 0);
}

static void test_links(void)
{
  put_file("first", "shared");
  CHECK(link("first", "second") == 0);
  CHECK(link("first", "second") == -1 && link("first", "missing/x") == -1);
  CHECK(link("missing", "third") == -1);
  CHECK(status_of("first").ino == status_of("second").ino && status_of("first").nlink == 2);

  CHECK(unlink("first") == 0 && unlink("first") == -1);
  CHECK(file_holds("second", "shared") && status_of("second").nlink == 1);
}

static void test_unlink_while_open(void)
{
  put_file("file", "old");
  int fd = open("file", O_RDWR);
  int inum = status_of("file").ino;

  CHECK(unlink("file") == 0);
  put_file("file", "new");
  CHECK(read(fd, scratch, 10) == 3 && memcmp(scratch, "old", 3) == 0);
  CHECK(write(fd, "er", 2) == 2 && file_holds("file", "new"));

  // The close frees the inode, and the lowest free one is taken next.
  close(fd);
  put_file("next", "");
  CHECK(status_of("next").ino == inum);
}

static void test_large_directory(void)
{
  int links = BSIZE / sizeof(struct dirent) + 5;
  struct dirent entry;
  int found = 0;

  put_file("file", "");
  int inum = status_of("file").ino;
  for (int i = 0; i < links; i++)
    CHECK(link("file", numbered("link", i)) == 0);

  uint64 size = status_of(".").size;
  CHECK(unlink(numbered("link", 7)) == 0 && link("file", "refill") == 0);
  CHECK(status_of(".").size == size);

  int fd = open(".", O_RDONLY);
  while (read(fd, &entry, sizeof entry) == sizeof entry)
    found += entry.inum == inum;
  CHECK(found == links + 1 && status_of("file").nlink == found);
}

// Of several processes after the same names, exactly one gets each.
static void test_create_race(void)
{
  int total = 0;

  for (int child = 0; child < 4; child++) {
    if (spawn() == 0) {
      int won = 0;
      for (int i = 0; i < 12; i++)
        won += mkdir(numbered("prize", i)) == 0;
      exit(won);
    }
  }
  for (int won; wait(&won) > 0;)
    total += won;
  CHECK(total == 12);
}

static void test_link_race(void)
{
  put_file("file", "");
  for (int child = 0; child < 3; child++) {
    if (spawn() == 0) {
      for (int i = 0; i < 15; i++) {
        link("file", "alias");
        unlink("alias");
      }
      exit(0);
    }
  }
  reap_successes(3);
  CHECK(!exists("alias") && status_of("file").nlink == 1);
}

// A reference lost on each failure would soon fill the table of inodes.
static void test_failures_keep_no_inode(void)
{
  for (int i = 0; i < NINODE; i++) {
    char *name = numbered("file", i);
    put_file(name, "");
    CHECK(chdir(name) == -1 && mkdir(name) == -1 && link(name, name) == -1);
  }
}

const struct test directory_tests[] = {
  {"paths", test_paths},
  {"cwd-is-per-process", test_cwd_is_per_process},
  {"long-names", test_long_names},
  {"directory-rules", test_directory_rules},
  {"removed-cwd", test_removed_cwd},
  {"links", test_links},
  {"unlink-while-open", test_unlink_while_open},
  {"large-directory", test_large_directory},
  {"create-race", test_create_race},
  {"link-race", test_link_race},
  {"failures-keep-no-inode", test_failures_keep_no_inode},
  {0},
};
