// The shell and the utilities, run as a user would run them.

#include "user/regress/regress.h"

// Does this script print exactly that? Prompts and complaints go to "errors".
static int prints(const char *script, const char *expected)
{
  put_file("script", script);
  int pid = spawn();
  if (pid == 0) {
    close(0);
    close(1);
    close(2);
    open("script", O_RDONLY);
    open("output", O_CREATE | O_TRUNC | O_WRONLY);
    open("errors", O_CREATE | O_TRUNC | O_WRONLY);
    exec("/sh", (char *[]){"sh", 0});
    exit(1);
  }
  return reap(pid) == 0 && file_holds("output", expected);
}

static void test_sh_lists(void)
{
  CHECK(prints("echo  a\tb;echo c ;\n\necho d", "a b\nc\nd\n"));
  CHECK(prints("(echo a; (echo b)) | cat | wc\n", "2 2 4 \n"));
}

static void test_sh_redirection(void)
{
  CHECK(prints("echo long line > f\n>f echo a\n(echo b; echo c) >> f\ncat<f\n", "a\nb\nc\n"));
}

// The background cat waits on descriptor 0 until the test closes the pipe,
// which it does only after the shell has gone on to its next command.
static void test_sh_background(void)
{
  int input[2], output[2];

  CHECK(pipe(input) == 0 && pipe(output) == 0);
  int pid = spawn();
  if (pid == 0) {
    for (int fd = 0; fd < 3; fd++)
      close(fd);
    dup(input[0]);
    dup(output[1]);
    open("errors", O_CREATE | O_WRONLY);
    close(input[1]);
    exit(exec("/sh", (char *[]){"sh", 0}));
  }
  close(output[1]);

  const char *line = "cat > caught & echo next\n";
  CHECK(write(input[1], line, strlen(line)) == strlen(line));
  CHECK(read(output[0], scratch, 4) == 4 && memcmp(scratch, "next", 4) == 0);
  close(input[1]);
  CHECK(reap(pid) == 0);
}

static void test_sh_errors(void)
{
  CHECK(prints("(echo a\necho b )\necho c >\ncat < missing\nnothing\necho alive\n", "alive\n"));
  CHECK(file_holds("errors", "$ sh: missing )\n"
                             "$ sh: syntax error\n"
                             "$ sh: a redirection needs a file name\n"
                             "$ open missing failed\n"
                             "$ exec nothing failed\n"
                             "$ $ "));
}

static void test_sh_long_line(void)
{
  char *script = memset(malloc(1100), ' ', 1000);

  strcpy(script + 1000, "echo tail\necho next\n");
  CHECK(prints(script, "next\n"));
}

static void test_file_utilities(void)
{
  CHECK(prints("mkdir d\ncd d\necho hi > a\nln a b\nrm a\ncat b\n", "hi\n"));
  CHECK(!exists("d/a") && exists("d/b"));

  // Name, type, inode number and size. Only the third is not known beforehand.
  CHECK(prints("ls d | grep ^b..............2.*3$ > listing\n", ""));
  CHECK(status_of("listing").size > DIRSIZ);
}

static void test_grep(void)
{
  put_file("words", "ac\nabbc\nxabc\nab");
  CHECK(prints("grep ^ab*c words\n", "ac\nabbc\n"));
  CHECK(prints("grep a.c words\n", "xabc\n"));
  CHECK(prints("grep b$ < words\n", "ab\n"));
}

static void test_kill_utility(void)
{
  int pid = spawn();

  if (pid == 0)
    sleep_forever();
  char digits[12] = "";
  char *first = digits + sizeof digits - 1;
  for (int rest = pid; rest > 0; rest /= 10)
    *--first = '0' + rest % 10;

  if (spawn() == 0)
    exit(exec("/kill", (char *[]){"kill", first, 0}));
  for (int status, dead; (dead = wait(&status)) > 0;)
    CHECK(status == (dead == pid ? KILLED : 0));
}

const struct test shell_tests[] = {
  {"sh-lists", test_sh_lists},
  {"sh-redirection", test_sh_redirection},
  {"sh-background", test_sh_background},
  {"sh-errors", test_sh_errors},
  {"sh-long-line", test_sh_long_line},
  {"file-utilities", test_file_utilities},
  {"grep", test_grep},
  {"kill-utility", test_kill_utility},
  {0},
};
