// The kernel's tables are fixed arrays. Their sizes are all here.
#pragma once

// Processes
#define NCPU 8      // harts the kernel has stacks for
#define NPROC 64    // processes alive at once, zombies included
#define MAXARG 32   // length of exec's argv, with its final null pointer
#define TICKS_PER_SECOND 10

// Files
#define NOFILE 16   // descriptors in one process
#define NFILE 100   // files open in all processes together
#define NINODE 50   // different inodes in use at once
#define NDEV 10     // major device numbers are below this
#define MAXPATH 128 // bytes in a path, with its final zero

// Disk, in blocks
#define ROOTDEV 1                  // the only disk's device number
#define FSSIZE 2000                // the image that mkfs makes
#define MAXOPBLOCKS 10             // what one begin_op/end_op pair may change
#define LOGSIZE (MAXOPBLOCKS * 3)  // the log, with its header
#define NBUF (LOGSIZE + 2 * NPROC) // cached: a full log, and two per process
