// What fstat tells a program about a file.
#pragma once

#include "types.h"

#define T_DIR 1
#define T_FILE 2
#define T_DEVICE 3

struct stat {
  int dev;
  uint ino;    // two names with the same dev and ino are one file
  short type;  // one of the above
  short nlink; // how many names it has
  uint64 size; // in bytes
};
