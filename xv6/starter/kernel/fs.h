// The file system as it lies on the disk. mkfs writes this format.
//
//   block 0    1            logstart  inodestart  bmapstart          size
//   | unused | superblock | log     | dinodes   | bitmap  | data ... |
#pragma once

#include "types.h"

#define BSIZE 1024
#define FSMAGIC 0x10203040

struct superblock {
  uint magic;
  uint size;    // blocks in all
  uint nblocks; // blocks of data
  uint ninodes;
  uint nlog;    // blocks of log
  uint logstart;
  uint inodestart;
  uint bmapstart;
};

// The bitmap has a bit for every block on the disk, set if it is taken.
#define BPB (BSIZE * 8)
#define BBLOCK(blockno, super) ((super).bmapstart + (blockno) / BPB)

// An inode lists a file's first NDIRECT blocks itself. Its last address is
// that of an indirect block, which lists NINDIRECT more. 0 means no block.
#define NDIRECT 12
#define NINDIRECT (BSIZE / sizeof(uint))
#define MAXFILE (NDIRECT + NINDIRECT)

struct dinode {
  short type;  // from stat.h, or 0 if the inode is free
  short major; // a device's driver
  short minor;
  short nlink; // directory entries that name it, not counting "."
  uint size;   // in bytes
  uint addrs[NDIRECT + 1];
};

// Inodes are numbered from 1, and packed IPB to a block.
#define ROOTINO 1
#define IPB (BSIZE / sizeof(struct dinode))
#define IBLOCK(inum, super) ((super).inodestart + (inum) / IPB)

// A directory's content is an array of these.
#define DIRSIZ 14

struct dirent {
  ushort inum;       // 0 marks a vacant entry
  char name[DIRSIZ]; // padded with zeros; a full-length name has none
};
