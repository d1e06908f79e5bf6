// exec. After one that should fail, the test simply carries on.

#include "kernel/elf.h"
#include "user/regress/regress.h"

#define TINY_STATUS 42

// A whole executable, small enough to spoil in chosen ways.
struct tiny_program {
  struct elfhdr header;
  struct proghdr segment;
  uint32 code[3];
};

static const struct tiny_program tiny = {
  .header = {.magic = ELF_MAGIC, .phoff = sizeof(struct elfhdr), .phnum = 1},
  .segment = {
    .type = ELF_PROG_LOAD,
    .flags = ELF_PROG_FLAG_READ | ELF_PROG_FLAG_EXEC,
    .off = sizeof(struct elfhdr) + sizeof(struct proghdr),
    .filesz = sizeof tiny.code,
    .memsz = sizeof tiny.code,
  },
  .code = {
    0x00000513 | TINY_STATUS << 20, // li a0, TINY_STATUS
    0x00200893,                     // li a7, SYS_exit
    0x00000073,                     // ecall
  },
};

#define REFUSED 99

// The exit status of a child that tries the exec, with its output in "out".
static int try_exec(const char *path, char **argv)
{
  int pid = spawn();

  if (pid == 0) {
    close(1);
    CHECK(open("out", O_CREATE | O_TRUNC | O_WRONLY) == 1);
    CHECK(exec(path, argv) == -1);
    exit(REFUSED);
  }
  return reap(pid);
}

static int try_program(const struct tiny_program *program)
{
  int fd = open("tiny", O_CREATE | O_WRONLY);

  CHECK(write(fd, program, sizeof *program) == sizeof *program);
  close(fd);
  return try_exec("tiny", (char *[]){0});
}

static void test_exec_arguments(void)
{
  CHECK(try_exec("/echo", (char *[]){"echo", "one", "", "three", 0}) == 0);
  CHECK(file_holds("out", "one  three\n"));
}

static void test_exec_argument_limits(void)
{
  char *argv[MAXARG + 1] = {0};

  for (int i = 0; i < MAXARG; i++)
    argv[i] = "x";
  CHECK(try_exec("/echo", argv) == REFUSED);
  CHECK(try_exec("/echo", argv + 1) == 0);
  CHECK(status_of("out").size == 2 * (MAXARG - 2));

  // The string alone would fit on the stack, but not with the pointer to it.
  memset(scratch, 'x', PGSIZE);
  scratch[PGSIZE - 1] = '\0';
  CHECK(try_exec("/echo", (char *[]){scratch, 0}) == REFUSED);
  CHECK(try_exec("/echo", (char *[]){"echo", scratch, 0}) == REFUSED);
}

static void test_exec_non_programs(void)
{
  char *paths[] = {"missing", "/README", "/", "/console", "empty"};

  put_file("empty", "");
  for (int i = 0; i < COUNT(paths); i++)
    CHECK(try_exec(paths[i], (char *[]){paths[i], 0}) == REFUSED);
}

static void test_exec_damaged_programs(void)
{
  static struct tiny_program damaged[8];

  for (int i = 0; i < COUNT(damaged); i++)
    damaged[i] = tiny;
  damaged[0].header.magic++;
  damaged[1].header.phnum = 100;
  damaged[2].segment.vaddr = 4;
  damaged[3].segment.vaddr = TRAPFRAME;
  damaged[4].segment.memsz = -1;
  damaged[5].segment.memsz = 4;
  damaged[6].segment.off += 1UL << 32;
  damaged[7].segment.filesz = damaged[7].segment.memsz = 2 * PGSIZE;

  CHECK(try_program(&tiny) == TINY_STATUS);
  for (int i = 0; i < COUNT(damaged); i++)
    CHECK(try_program(&damaged[i]) == REFUSED);
}

// Zeros are not an instruction, so this dies if the memory past filesz is zero.
static void test_exec_zero_fills(void)
{
  struct tiny_program program = tiny;

  program.segment.filesz -= sizeof program.code[0];
  CHECK(try_program(&program) == KILLED);
}

const struct test exec_tests[] = {
  {"exec-arguments", test_exec_arguments},
  {"exec-argument-limits", test_exec_argument_limits},
  {"exec-non-programs", test_exec_non_programs},
  {"exec-damaged-programs", test_exec_damaged_programs},
  {"exec-zero-fills", test_exec_zero_fills},
  {0},
};
