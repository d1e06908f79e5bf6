// waittimes does all that wait does.
#include "work.h"

#define NOWHERE (1L << 30)

static word times[32];

void check(int argc, char **argv)
{
  int status = 0;

  int child = must_fork();
  if (child == 0) {
    call1(SLEEP, 2);
    quit(42);
  }
  require_equal(call2(SYS_waittimes, &status, times), child, "wrong-child");
  require_equal(status, 42, "wrong-status");
  require_equal(call2(SYS_waittimes, &status, times), -1, "no-child");

  word first_code = *(volatile word *)0;
  if ((child = must_fork()) == 0)
    quit(7);
  require_equal(call2(SYS_waittimes, 0, 0), child, "null-refused");
  require(*(volatile word *)0 == first_code, "null-written");

  IN_CHILD();
  require_equal(call2(SYS_waittimes, &status, NOWHERE), -1, "bad-address");
  wait_for_all();
  IN_CHILD();
  require_equal(call2(SYS_waittimes, NOWHERE, times), -1, "bad-address");
  wait_for_all();
}
