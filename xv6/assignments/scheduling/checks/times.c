// Children that run, wait and sleep for different times. The last two arguments
// are the number of the call that reports times, and "wait" if that call is
// known to be like wait. If not, it is tried as a getter too.
#include "work.h"

// Each of a call's arguments may be where it writes.
static word buffers[4][8];

static void clear(void)
{
  for (int i = 0; i < sizeof buffers; i++)
    ((volatile char *)buffers)[i] = 0xa5;
}

static void live(int number, int is_wait, int busy, int asleep)
{
  work(busy);
  call1(SLEEP, asleep);
  if (is_wait)
    return;
  int pid = call0(GETPID);
  clear();
  call2(number, pid, buffers[1]);
  clear();
  call2(number, buffers[0], pid);
}

void check(int argc, char **argv)
{
  int number = parse_number(argv[argc - 2]);
  int is_wait = argv[argc - 1][0] == 'w';

  choose_policy(argc - 2, argv);
  // The second round gets the slots of the first.
  for (int round = 0; round < 2; round++) {
    int ends[2];
    char nothing;

    work(3);
    require(call1(PIPE, ends) == 0, "pipe-failed");
    IN_CHILD(live(number, is_wait, 7 - 3 * round, 0));
    IN_CHILD(live(number, is_wait, 0, 9));
    IN_CHILD(live(number, is_wait, 4, 4 + round));
    // The pipe closes as the last child exits. A zombie's times must then stand still.
    call1(CLOSE, ends[1]);
    call3(READ, ends[0], &nothing, 1);
    call1(CLOSE, ends[0]);
    call1(SLEEP, 4);
    for (int i = 0; i < 3; i++) {
      clear();
      call4(number, buffers[0], buffers[1], buffers[2], buffers[3]);
    }
    wait_for_all();
  }
}
