// These programs only make calls. The lab knows the layout of the student's
// structure, and compares each answer with the machine's state at that moment.
#pragma once

#include "lab.h"

// Far more than any struct sysinfo takes.
#define ROOM 256
// What the lab finds in a byte that the kernel did not write.
#define UNWRITTEN 0xa5

static inline void ask_at(char *buffer)
{
  for (int i = 0; i < ROOM; i++)
    ((volatile char *)buffer)[i] = UNWRITTEN;
  call1(SYS_sysinfo, buffer);
}

static inline void ask(void)
{
  static word buffer[ROOM / sizeof(word)];

  ask_at((char *)buffer);
}

// Forks a child that sleeps until it is dismissed.
static inline void hire(struct peer *child)
{
  if (spawn(child)) {
    receive(child);
    quit(0);
  }
}

static inline void dismiss(struct peer *child)
{
  send(child, '.');
  wait_for_success();
  close_peer(child);
}
