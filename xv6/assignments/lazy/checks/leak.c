// A process with used and unused pages ends in every way. The rule `leak` does the judging.

#include "heap.h"

#define PAGES 1200

extern char guard_page[]; // from program.ld

enum way { END, REPLACE, BE_KILLED, STORE_TO_GUARD, STORE_PAST_END, CALL_PAST_END, WAYS };

static void end(enum way way, struct peer *parent, char *program)
{
  char *arguments[] = {program, "quit", 0};
  char *region = promise(PAGES);

  for (int page = 1; page < PAGES; page *= 4)
    stamp(region + page * PAGE, 1, 1);
  send(parent, '.');
  if (way == REPLACE)
    call2(EXEC, program, arguments);
  if (way == BE_KILLED)
    receive(parent);
  if (way == STORE_TO_GUARD)
    store(guard_page, 1);
  if (way == STORE_PAST_END)
    store(region + (PAGES + 8) * PAGE, 1);
  if (way == CALL_PAST_END)
    call2(FSTAT, call2(OPEN, "/", 0), region + (PAGES + 8) * PAGE);
  quit(0);
}

void check(int argc, char **argv)
{
  struct peer child;

  for (enum way way = END; argc == 1 && way < WAYS; way++) {
    if (spawn(&child))
      end(way, &child, argv[0]);
    must_receive(&child);
    if (way == BE_KILLED)
      call1(KILL, child.pid);
    wait_for_child();
    close_peer(&child);
    settle();
  }
  if (argc > 1)
    quit(0);
}
