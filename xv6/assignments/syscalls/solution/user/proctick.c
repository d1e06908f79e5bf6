// proctick [PID]: prints a process's age. With no pid, it tests getProcTick.

#include "kernel/types.h"
#include "user/user.h"

#define NAP 5

static void expect(int holds, const char *what)
{
  if (!holds) {
    fprintf(2, "proctick: expected that %s\n", what);
    exit(1);
  }
}

int main(int argc, char **argv)
{
  if (argc > 1) {
    int age = getProcTick(atoi(argv[1]));
    expect(age >= 0, "the process exists");
    printf("%d ticks\n", age);
    return 0;
  }

  int parent = getpid();
  sleep(NAP);
  expect(getProcTick(parent) >= NAP, "a process ages while it sleeps");

  int child = fork();
  expect(child >= 0, "fork works");
  if (child == 0) {
    int own_age = getProcTick(getpid());
    exit(own_age + NAP > getProcTick(parent));
  }
  int status;
  wait(&status);
  expect(status == 0, "a child is younger than its parent");
  expect(getProcTick(child) == -1, "a process that is gone has no age");
  expect(getProcTick(0) == -1, "there is no process 0");
  printf("proctick: ok\n");
  return 0;
}
