// Open files, and the inodes and devices behind them.
#pragma once

#include "fs.h"
#include "param.h"
#include "sleeplock.h"

// What a descriptor refers to. dup and fork share one of these, offset and
// all; each open makes a new one.
struct file {
  enum { FD_NONE, FD_PIPE, FD_INODE, FD_DEVICE } type;
  int ref; // descriptors that point here
  char readable;
  char writable;
  struct pipe *pipe; // for a pipe
  struct inode *ip;  // for an inode or a device
  uint off;          // for an inode, and guarded by its lock
  short major;       // for a device
};

// An inode in use. There is one at most for each dinode on the disk.
struct inode {
  uint dev;
  uint inum;
  int ref; // pointers to this struct; the table's lock guards these three

  struct sleeplock lock; // guards the rest
  int valid;             // the fields below have been read from the dinode
  short type;
  short major;
  short minor;
  short nlink;
  uint size;
  uint addrs[NDIRECT + 1];
};

// A device driver. `user` says whose address space `address` is in.
struct devsw {
  int (*read)(int user, uint64 address, int length);
  int (*write)(int user, uint64 address, int length);
};

// Indexed by major number.
extern struct devsw devsw[NDEV];
#define CONSOLE 1
