// regress [NAME]: runs all the kernel's tests, or one. Many tests fault on
// purpose, so the kernel's "usertrap()" messages among the results are normal.

#include "user/regress/regress.h"

#define PATIENCE (3 * TICKS_PER_SECOND)

static const struct test *const suites[] = {
  process_tests, memory_tests,    pointer_tests, pipe_tests,
  file_tests,    directory_tests, exec_tests,    shell_tests,
};

// Removes a file, or a directory with all that is in it. Returns 0 or -1.
static int remove_tree(const char *path)
{
  struct dirent entry;
  char name[DIRSIZ + 1] = "";

  if (unlink(path) == 0)
    return 0;
  if (chdir(path) < 0)
    return -1;

  int fd = open(".", O_RDONLY);
  while (read(fd, &entry, sizeof entry) == sizeof entry) {
    memcpy(name, entry.name, DIRSIZ);
    if (entry.inum != 0 && strcmp(name, ".") != 0 && strcmp(name, "..") != 0)
      remove_tree(name);
  }
  close(fd);
  chdir("..");
  return unlink(path);
}

// A test's orphans may still be on their way to init, so give them time.
static struct sysinfo measure_when_settled(struct sysinfo *before)
{
  for (int waited = 0; waited < PATIENCE && measure().procs > before->procs; waited++)
    sleep(1);
  return measure();
}

// Returns what went wrong, or 0.
static const char *attempt(const struct test *test)
{
  struct sysinfo before = measure();
  int status;

  remove_tree(WORKPLACE); // an interrupted run may have left it
  if (mkdir(WORKPLACE) < 0)
    return "cannot make " WORKPLACE;

  int pid = fork();
  if (pid == 0) {
    CHECK(chdir(WORKPLACE) == 0);
    test->run();
    exit(0);
  }
  if (pid < 0 || wait(&status) != pid)
    return "cannot run it in a child";

  struct sysinfo after = measure_when_settled(&before);
  int cleaned = remove_tree(WORKPLACE) == 0;
  if (status != 0)
    return status == KILLED ? "it was killed" : "a check did not hold";
  if (after.procs > before.procs)
    return "it left processes behind";
  if (after.freeram < before.freeram)
    return "pages were lost";
  return cleaned ? 0 : "its files cannot be removed";
}

static int passes(const struct test *test)
{
  const char *problem = attempt(test);

  if (problem != 0)
    printf("%s: FAILED (%s)\n", test->name, problem);
  else
    printf("%s: ok\n", test->name);
  return problem == 0;
}

int main(int argc, char **argv)
{
  int tests = 0, failures = 0;

  if (argc > 2) {
    fprintf(2, "usage: regress [NAME]\n");
    return 1;
  }

  for (int i = 0; i < COUNT(suites); i++) {
    for (const struct test *test = suites[i]; test->name != 0; test++) {
      if (argc == 2 && strcmp(argv[1], test->name) != 0)
        continue;
      tests++;
      failures += !passes(test);
    }
  }

  if (tests == 0)
    fprintf(2, "regress: no test is named %s\n", argv[1]);
  else if (failures > 0)
    printf("regress: %d of %d tests FAILED\n", failures, tests);
  else
    printf("regress: all %d tests passed\n", tests);
  return tests == 0 || failures > 0;
}
