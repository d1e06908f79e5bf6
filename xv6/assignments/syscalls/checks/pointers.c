// Gives sysinfo addresses that are not the program's. Address 0 is: its code is there.
#include "ask.h"

#define KERNBASE 0x80000000L
#define MAXVA (1L << 38)
#define TRAPFRAME (MAXVA - 2 * PAGE)

extern char guard_page[];

void check(int argc, char **argv)
{
  char *last_page = grow(1);

  stamp(last_page, 1, 1);
  word end = (word)last_page + PAGE;
  word addresses[] = {end, end + 1000 * PAGE, end - 8, (word)guard_page, TRAPFRAME, KERNBASE, MAXVA, -8};
  for (int i = 0; i < sizeof addresses / sizeof addresses[0]; i++)
    call1(SYS_sysinfo, addresses[i]);
  ask(); // a lock that a refusal kept would show here
}
