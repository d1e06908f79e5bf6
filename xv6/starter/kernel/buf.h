#pragma once

#include "fs.h"
#include "sleeplock.h"

// The copy in memory of one disk block.
struct buf {
  int valid;             // data has been read from the disk
  int disk;              // a transfer is under way
  uint dev;
  uint blockno;
  struct sleeplock lock; // guards valid and data
  uint refcnt;           // holders, waiters and pins; reusable at zero
  struct buf *prev;      // used more recently
  struct buf *next;      // used less recently
  uchar data[BSIZE];
};
