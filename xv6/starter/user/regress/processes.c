// fork, exit, wait, kill, the clock and the scheduler.

#include "user/regress/regress.h"

static void test_exit_status(void)
{
  static const int statuses[] = {0, 1, 255, 256, -7, 0x7fffffff};

  for (int i = 0; i < COUNT(statuses); i++) {
    int pid = spawn();
    if (pid == 0)
      exit(statuses[i]);
    CHECK(reap(pid) == statuses[i]);
  }
  CHECK(wait(0) == -1);
}

static void test_pids(void)
{
  int previous = getpid();

  for (int i = 0; i < 10; i++) {
    int pid = spawn();
    if (pid == 0)
      exit(getpid());
    CHECK(pid > previous);
    CHECK(reap(pid) == pid);
    previous = pid;
  }
}

// Zombies keep their slots, so forking without waiting fills the table.
static void test_process_limit(void)
{
  int others = measure().procs;
  int children = 0;

  for (int pid; children <= NPROC && (pid = fork()) >= 0; children++) {
    if (pid == 0)
      exit(0);
  }
  CHECK(children == NPROC - others);
  CHECK(measure().procs == NPROC);
  reap_successes(children);
  CHECK(measure().procs == others);
}

// That init collects them shows in the count of processes after the test.
static void test_orphans(void)
{
  for (int round = 0; round < 12; round++) {
    int pid = spawn();
    if (pid == 0) {
      if (spawn() == 0)
        sleep(round % 2); // outlive the parent, or race with it
      exit(0);
    }
    CHECK(reap(pid) == 0);
  }
  CHECK(wait(0) == -1);
}

static int count_descendants(int depth)
{
  int total = 1;

  for (int i = 0; depth > 0 && i < 2; i++) {
    if (spawn() == 0)
      exit(count_descendants(depth - 1));
  }
  for (int subtotal; wait(&subtotal) > 0;)
    total += subtotal;
  return total;
}

static void test_fork_tree(void)
{
  for (int round = 0; round < 4; round++)
    CHECK(count_descendants(4) == 31);
}

enum blocker { IN_SLEEP, IN_READ, IN_WRITE, IN_WAIT, BLOCKERS };

static void block(enum blocker how)
{
  int ends[2];

  CHECK(pipe(ends) == 0);
  if (how == IN_SLEEP) {
    sleep(1000);
  } else if (how == IN_READ) {
    read(ends[0], scratch, 1);
  } else if (how == IN_WRITE) {
    write(ends[1], scratch, sizeof scratch);
  } else if (spawn() > 0) {
    wait(0);
  } else {
    close(ends[1]);
    read(ends[0], scratch, 1); // until the parent has died
  }
}

static void test_kill_blocked(void)
{
  int pids[BLOCKERS];

  for (int how = 0; how < BLOCKERS; how++) {
    if ((pids[how] = spawn()) == 0) {
      block(how);
      exit(0);
    }
  }
  sleep(2);
  for (int how = 0; how < BLOCKERS; how++) {
    CHECK(kill(pids[how]) == 0);
    CHECK(reap(pids[how]) == KILLED);
  }
}

static void test_kill_nobody(void)
{
  int pid = spawn();

  if (pid == 0) {
    kill(getpid());
    exit(0);
  }
  CHECK(reap(pid) == KILLED);
  CHECK(kill(pid) == -1);
  CHECK(kill(0) == -1);
  CHECK(kill(-1) == -1);
  CHECK(kill(1) == -1);
}

// With more spinners than harts, all can report only if some are preempted.
static void test_preemption(void)
{
  int pids[NCPU + 1];
  int ends[2];

  CHECK(pipe(ends) == 0);
  for (int i = 0; i < COUNT(pids); i++) {
    if ((pids[i] = spawn()) == 0) {
      send_token(ends[1]);
      while (1)
        continue;
    }
  }
  for (int i = 0; i < COUNT(pids); i++)
    await_token(ends[0]);
  for (int i = 0; i < COUNT(pids); i++)
    CHECK(kill(pids[i]) == 0);
  for (int i = 0; i < COUNT(pids); i++) {
    int status;
    CHECK(wait(&status) > 0 && status == KILLED);
  }
}

// Has enough values live at once to fill most registers.
static uint64 churn(uint64 seed)
{
  uint64 a = seed, b = 2, c = 3, d = 5, e = 7, f = 11, g = 13, h = 17, i = 19, j = 23, k = 29;
  uint64 l = 31, m = 37, n = 41, o = 43, p = 47, q = 53, r = 59, s = 61, t = 67;

  for (int round = 0; round < 50000; round++) {
    a += t, b ^= a, c += b, d ^= c, e += d, f ^= e, g += f, h ^= g, i += h, j ^= i;
    k += j, l ^= k, m += l, n ^= m, o += n, p ^= o, q += p, r ^= q, s += r, t ^= s >> 1;
  }
  return t;
}

static void test_registers_survive(void)
{
  int deadline = uptime() + 3;

  for (int child = 0; child < 2; child++) {
    if (spawn() == 0) {
      volatile uint64 seed = child; // or the compiler would call churn only once
      uint64 expected = churn(seed);
      do
        CHECK(churn(seed) == expected);
      while (uptime() < deadline);
      exit(0);
    }
  }
  reap_successes(2);
}

static void test_clock(void)
{
  int start = uptime();

  CHECK(sleep(0) == 0 && sleep(-5) == 0);
  CHECK(sleep(2) == 0);
  CHECK(uptime() - start >= 2);

  uint64 seconds = measure().uptime;
  CHECK(seconds >= start / TICKS_PER_SECOND && seconds <= uptime() / TICKS_PER_SECOND);
}

static long call_by_number(long number)
{
  register long a7 __asm__("a7") = number;
  register long a0 __asm__("a0");

  __asm__ volatile("ecall" : "=r"(a0) : "r"(a7) : "memory");
  return a0;
}

static void test_unknown_call(void)
{
  CHECK(call_by_number(0) == -1);
  CHECK(call_by_number(1000) == -1);
  CHECK(call_by_number(-1) == -1);
}

static void test_privileged_instruction(void)
{
  int pid = spawn();

  if (pid == 0) {
    w_satp(0);
    exit(0);
  }
  CHECK(reap(pid) == KILLED);
}

const struct test process_tests[] = {
  {"exit-status", test_exit_status},
  {"pids", test_pids},
  {"process-limit", test_process_limit},
  {"orphans", test_orphans},
  {"fork-tree", test_fork_tree},
  {"kill-blocked", test_kill_blocked},
  {"kill-nobody", test_kill_nobody},
  {"preemption", test_preemption},
  {"registers-survive", test_registers_survive},
  {"clock", test_clock},
  {"unknown-call", test_unknown_call},
  {"privileged-instruction", test_privileged_instruction},
  {0},
};
