// What the tests share. A test is a function that runs in a process and an
// empty directory of its own, and passes by returning. It must collect its
// children, but may leave memory, descriptors and files behind.
#pragma once

#include "kernel/types.h"
#include "kernel/param.h"
#include "kernel/fcntl.h"
#include "kernel/fs.h"
#include "kernel/memlayout.h"
#include "kernel/riscv.h"
#include "kernel/stat.h"
#include "kernel/sysinfo.h"
#include "user/user.h"

struct test {
  const char *name;
  void (*run)(void);
};

// Each list ends with an empty entry.
extern const struct test process_tests[], memory_tests[], pointer_tests[], pipe_tests[],
  file_tests[], directory_tests[], exec_tests[], shell_tests[];

// Unless the condition holds, says which one it was and exits with status 1.
#define CHECK(condition) check(condition, __FILE__, __LINE__, #condition)
void check(int holds, const char *file, int line, const char *condition);

#define WORKPLACE "/regress.tmp" // the test's directory
#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define KILLED (-1) // the exit status after a kill or a fault
#define SBRK_FAILED ((char *)-1)

// The stack is one page, so large buffers live here.
extern char scratch[4 * PGSIZE];

// support.c. These CHECK the calls that they make.
int spawn(void);
int reap(int pid);
void reap_successes(int children);
void sleep_forever(void) __attribute__((noreturn));
void send_token(int fd);
void await_token(int fd);
struct sysinfo measure(void);
char *grow_pages(int pages);
int exhaust_memory(void);
void fill(char *bytes, int length, int seed);
int is_filled(const char *bytes, int length, int seed);
int is_zero(const char *bytes, int length);
void put_file(const char *path, const char *text);
int file_holds(const char *path, const char *text);
int exists(const char *path);
struct stat status_of(const char *path);
char *numbered(const char *prefix, int number);
