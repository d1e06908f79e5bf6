#include "lab.h"

enum { RR, FCFS };

void check(int argc, char **argv)
{
  require(call1(SYS_schedpolicy, RR) >= 0, "policy-refused");
  require_equal(call1(SYS_schedpolicy, FCFS), RR, "wrong-policy");
  require_equal(call1(SYS_schedpolicy, FCFS), FCFS, "wrong-policy");
  require_equal(call1(SYS_schedpolicy, 77), -1, "policy-accepted");
  require_equal(call1(SYS_schedpolicy, -1), -1, "policy-accepted");
  require_equal(call1(SYS_schedpolicy, RR), FCFS, "wrong-policy");
  require_equal(call1(SYS_schedpolicy, RR), RR, "wrong-policy");
}
