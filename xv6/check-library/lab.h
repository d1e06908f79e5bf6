// The library for the checks' programs. They include nothing from the tree that
// they test, and use only system calls that have the same number in every xv6.
#pragma once

typedef unsigned long word;

#define PAGE 4096L

enum call {
  FORK = 1, EXIT, WAIT, PIPE, READ, KILL, EXEC, FSTAT, CHDIR, DUP, GETPID,
  SBRK, SLEEP, UPTIME, OPEN, WRITE, MKNOD, UNLINK, LINK, MKDIR, CLOSE,
};

long enter_kernel(enum call number, word first, word second, word third);

#define call3(number, a, b, c) ((int)enter_kernel(number, (word)(a), (word)(b), (word)(c)))
#define call2(number, a, b) call3(number, a, b, 0)
#define call1(number, a) call3(number, a, 0, 0)
#define call0(number) call3(number, 0, 0, 0)

// A system call that stores nothing on the way, so that a shared stack stays shared.
static inline __attribute__((always_inline)) long bare_call(enum call number, word first, word second, word third)
{
  register word a0 asm("a0") = first;
  register word a1 asm("a1") = second;
  register word a2 asm("a2") = third;
  register word a6 asm("a6") = 0;
  register word a7 asm("a7") = number;

  asm volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a6), "r"(a7) : "memory");
  return (int)a0;
}

// Each program defines this. Returning from it tells the lab that the check passed.
void check(int argc, char **argv);

// ---- Reporting to the lab ----
//
// The lab reads these from the registers as the trap is taken, so a kernel
// cannot fake a pass by printing.

// Marks a moment at which the lab should inspect or control the machine.
void note(const char *what, word first, word second);

// Ends the check. `problem` names a message under "failures" in assignment.json.
_Noreturn void fail(const char *problem, word address);

static inline void require(int condition, const char *problem)
{
  if (!condition)
    fail(problem, 0);
}

// Begins a part of the program that does not depend on the parts before it:
// `if (stage()) ...`. After a failure, the lab runs each later part alone.
int stage(void);

// Waits until the kernel is idle, and has the rules check all of memory.
void settle(void);

// ---- Memory ----

extern volatile word global_word;

// Changes the process's size. Returns the old end of memory, or 0 on failure.
char *resize(long pages);

// Like resize, but the check fails if there is no memory.
char *grow(long pages);

// Takes all the memory that the kernel will give. Returns how many pages.
long take_everything(void);

// Marks pages with their addresses and a tag, or checks that they have those marks.
void stamp(char *region, long pages, word tag);
int is_stamped(char *region, long pages, word tag);
void verify(char *region, long pages, word tag, const char *problem);

// ---- Processes ----
//
// A process waits only by sleeping, since some schedulers never preempt.

_Noreturn void quit(int status);

// A fork that must succeed. Afterwards each process has a private stack, so
// system calls can write there even if copyout does not handle shared pages.
int must_fork(void);

// Waits for the only child that can have exited, and returns its status.
int wait_for_child(void);

// The same, but the check fails unless that status is 0.
void wait_for_success(void);

// The other side of a fork, and a pipe each way.
struct peer {
  int pid, from, to;
};

// Returns true in the child, whose peer is its parent.
int spawn(struct peer *peer);
void send(struct peer *peer, char message);

// The next message, or 0 once the peer has exited.
char receive(struct peer *peer);
void must_receive(struct peer *peer);

// Sends the peer a message, and waits for its reply.
void send_and_wait(struct peer *peer);
void close_peer(struct peer *peer);

long parse_number(const char *digits);

// ---- For a manifest of version 2 or later ----

#if __has_include("lab-calls.h")
#include "lab-calls.h"

// For each NAME under "calls" in assignment.json, SYS_NAME is its number in the
// student's kernel: call1(SYS_getProcTick, pid). If the kernel lacks the call,
// the check fails there and says so. has_call(NAME) asks without failing.
#define has_call(name) (lab_calls[LAB_CALL_##name] >= 0)

// The lab fills this in as it puts the program on the disk.
__attribute__((weak)) volatile int lab_calls[LAB_CALLS] = {-1};

static inline int lab_call_number(int index)
{
  if (lab_calls[index] < 0)
    fail("lab:no-call", index);
  return lab_calls[index];
}

// A system call with up to six arguments, and all 64 bits of its result.
static inline long call6(int number, word a, word b, word c, word d, word e, word f)
{
  register word a0 asm("a0") = a;
  register word a1 asm("a1") = b;
  register word a2 asm("a2") = c;
  register word a3 asm("a3") = d;
  register word a4 asm("a4") = e;
  register word a5 asm("a5") = f;
  register word a6 asm("a6") = 0;
  register word a7 asm("a7") = number;

  asm volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a3), "r"(a4), "r"(a5), "r"(a6), "r"(a7) : "memory");
  return a0;
}

#define call4(number, a, b, c, d) ((int)call6(number, (word)(a), (word)(b), (word)(c), (word)(d), 0, 0))

// Like require. The message can show the two numbers as {actual} and {expected}.
static inline void require_equal(long actual, long expected, const char *problem)
{
  if (actual != expected) {
    note("lab:values", actual, expected);
    fail(problem, 0);
  }
}

// Bounds a part of the program, in which a check's "events" are counted.
static inline void mark(const char *name)
{
  note("lab:mark", (word)name, 0);
}
#endif
