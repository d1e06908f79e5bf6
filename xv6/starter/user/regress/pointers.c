// Bad addresses. Using one kills a program, and passing one to a system call
// makes the call fail. Neither may trouble the kernel.

#include "user/regress/regress.h"

static char *guard_page(void)
{
  return (char *)PGROUNDDOWN(r_sp()) - PGSIZE;
}

static void for_each_bad_address(void (*try)(char *address))
{
  static const uint64 fixed[] = {
    UART0, KERNBASE, TRAPFRAME, TRAMPOLINE, MAXVA, 1UL << 39, -(uint64)PGSIZE,
  };

  try(guard_page());
  try(grow_pages(0));
  for (int i = 0; i < COUNT(fixed); i++)
    try((char *)fixed[i]);
}

static void expect_death(void (*act)(char *address), char *address)
{
  int pid = spawn();

  if (pid == 0) {
    act(address);
    exit(0);
  }
  CHECK(reap(pid) == KILLED);
}

static void load(char *address)
{
  (void)*(volatile char *)address;
}

static void store(char *address)
{
  *(volatile char *)address = 0;
}

static void jump(char *address)
{
  ((void (*)(void))address)();
}

static void load_kills(char *address)
{
  expect_death(load, address);
}

static void store_kills(char *address)
{
  expect_death(store, address);
}

static void test_wild_load(void)
{
  for_each_bad_address(load_kills);
}

static void test_wild_store(void)
{
  for_each_bad_address(store_kills);
}

static void test_code_is_read_only(void)
{
  store_kills((char *)jump);
  store_kills((char *)"a constant");
}

static void write_code_and_run_it(char *address)
{
  *(volatile uint32 *)address = 0x00008067; // ret
  jump(address);
}

static void test_data_is_not_code(void)
{
  expect_death(write_code_and_run_it, grow_pages(1));
}

static void free_and_store(char *last_page)
{
  store(last_page);
  sbrk(-PGSIZE);
  store(last_page);
}

static void test_freed_memory_is_gone(void)
{
  expect_death(free_and_store, grow_pages(1));
}

static int descend(int depth)
{
  char frame[200];

  fill(frame, sizeof frame, depth);
  return depth == 0 ? 0 : descend(depth - 1) + frame[0];
}

// Deep enough to enter the guard page, but not to come out on its far side.
static void overflow_stack(char *unused)
{
  descend(PGSIZE / 200 + 1);
}

static void test_stack_overflow(void)
{
  expect_death(overflow_stack, 0);
}

static void refused_as_buffer(char *address)
{
  int fd = open("file", O_RDWR);
  int ends[2];

  CHECK(read(fd, address, 4) == -1);
  CHECK(write(fd, address, 4) == -1);
  CHECK(fstat(fd, (struct stat *)address) == -1);
  CHECK(write(1, address, 4) == -1);
  CHECK(sysinfo((struct sysinfo *)address) == -1);
  CHECK(pipe((int *)address) == -1);

  CHECK(pipe(ends) == 0 && ends[0] == fd + 1); // the failed one kept nothing
  CHECK(write(ends[1], address, 4) == -1);
  send_token(ends[1]);
  CHECK(read(ends[0], address, 1) == -1);
  await_token(ends[0]); // and the failed read lost nothing

  int pid = spawn();
  if (pid == 0)
    exit(5);
  CHECK(wait((int *)address) == -1);
  CHECK(reap(pid) == 5);

  close(ends[0]);
  close(ends[1]);
  close(fd);
}

static void test_bad_buffers(void)
{
  put_file("file", "intact");
  for_each_bad_address(refused_as_buffer);
  CHECK(file_holds("file", "intact"));
}

static void refused_as_string(char *address)
{
  char *argv[] = {"ln", 0}; // which fails, should exec wrongly run it

  CHECK(open(address, O_CREATE | O_RDWR) == -1);
  CHECK(mkdir(address) == -1 && mknod(address, 1, 0) == -1);
  CHECK(chdir(address) == -1 && unlink(address) == -1);
  CHECK(link(address, "new") == -1 && link("/README", address) == -1);
  CHECK(exec(address, argv) == -1);
  argv[0] = address;
  CHECK(exec("/ln", argv) == -1);
  CHECK(exec("/ln", (char **)address) == -1);
}

static void test_bad_strings(void)
{
  for_each_bad_address(refused_as_string);
}

static void test_edge_of_memory(void)
{
  char *middle = grow_pages(2) + PGSIZE;
  char *end = middle + PGSIZE;

  put_file(strcpy(middle - 3, "straddle"), "12345678");
  CHECK(exists(strcpy(end - sizeof "straddle", "straddle")));
  end[-1] = 'x';
  CHECK(open(end - sizeof "straddle", O_CREATE | O_RDWR) == -1);

  int fd = open("straddle", O_RDONLY);
  CHECK(read(fd, end - 4, 8) == -1);
  CHECK(read(fd, end - 8, 8) == 8 && end[-1] == '8');
}

const struct test pointer_tests[] = {
  {"wild-load", test_wild_load},
  {"wild-store", test_wild_store},
  {"code-is-read-only", test_code_is_read_only},
  {"data-is-not-code", test_data_is_not_code},
  {"freed-memory-is-gone", test_freed_memory_is_gone},
  {"stack-overflow", test_stack_overflow},
  {"bad-buffers", test_bad_buffers},
  {"bad-strings", test_bad_strings},
  {"edge-of-memory", test_edge_of_memory},
  {0},
};
