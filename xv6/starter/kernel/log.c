// The log makes a change to several blocks happen entirely or not at all,
// whenever the power fails.
//
// Code that changes the disk runs between begin_op and end_op, and its changes
// stay in the cache. When no such operation is left running, they all commit:
//
//   1. copy the changed blocks into the log;
//   2. write the log's header, which lists where they belong;
//   3. write them to where they belong;
//   4. write an empty header.
//
// A crash before step 2 loses the whole change. After it, the next boot finds
// the header and does steps 3 and 4 again.

#include "types.h"
#include "param.h"
#include "spinlock.h"
#include "fs.h"
#include "buf.h"
#include "defs.h"

// The log's first block. The i-th block after it belongs at block[i].
struct logheader {
  int n;
  int block[LOGSIZE];
};
_Static_assert(sizeof(struct logheader) <= BSIZE, "the log's header must fit in a block");

static struct {
  int dev;
  int start;    // the header's block
  int capacity; // blocks that fit after it

  struct spinlock lock;
  int outstanding;     // operations between begin_op and end_op
  int committing;      // while set, the committer alone uses lh
  struct logheader lh; // the blocks changed since the last commit
} log;

static uint log_block(int index)
{
  return log.start + 1 + index;
}

static void copy_block(uint to_blockno, uint from_blockno)
{
  struct buf *from = bread(log.dev, from_blockno);
  struct buf *to = bread(log.dev, to_blockno);

  memmove(to->data, from->data, BSIZE);
  bwrite(to);
  brelse(to);
  brelse(from);
}

static void write_head(void)
{
  struct buf *header = bread(log.dev, log.start);

  memmove(header->data, &log.lh, sizeof log.lh);
  bwrite(header);
  brelse(header);
}

static void clear_head(void)
{
  log.lh.n = 0;
  write_head();
}

static void recover_from_log(void)
{
  struct buf *header = bread(log.dev, log.start);

  memmove(&log.lh, header->data, sizeof log.lh);
  brelse(header);
  if (log.lh.n < 0 || log.lh.n > log.capacity)
    panic("log: damaged header");

  for (int i = 0; i < log.lh.n; i++)
    copy_block(log.lh.block[i], log_block(i));
  clear_head();
}

void initlog(int dev, struct superblock *super)
{
  initlock(&log.lock, "log");
  log.dev = dev;
  log.start = super->logstart;
  log.capacity = MIN(super->nlog - 1, LOGSIZE);
  if (log.capacity < MAXOPBLOCKS)
    panic("log: too small");
  recover_from_log();
}

static void commit(void)
{
  if (log.lh.n == 0)
    return;

  for (int i = 0; i < log.lh.n; i++)
    copy_block(log_block(i), log.lh.block[i]);
  write_head();

  // The blocks are still pinned in the cache, so the log need not be read.
  for (int i = 0; i < log.lh.n; i++) {
    struct buf *changed = bread(log.dev, log.lh.block[i]);
    bwrite(changed);
    bunpin(changed);
    brelse(changed);
  }
  clear_head();
}

// An operation cannot stop half way to wait for room. So it may begin only if
// the log would hold the worst that it and all the running ones could do.
static int has_room_for_another(void)
{
  return log.capacity - log.lh.n >= MAXOPBLOCKS * (log.outstanding + 1);
}

// This may sleep until others have ended, so call it before locking any inode.
void begin_op(void)
{
  acquire(&log.lock);
  while (log.committing || !has_room_for_another())
    sleep(&log, &log.lock);
  log.outstanding++;
  release(&log.lock);
}

// Notes that a locked buffer has changed and is to be part of the next commit.
void log_write(struct buf *buffer)
{
  int index = 0;

  acquire(&log.lock);
  if (log.outstanding == 0)
    panic("log_write: no begin_op");

  // However often a block changes, it takes one place in the log.
  while (index < log.lh.n && log.lh.block[index] != buffer->blockno)
    index++;
  if (index == log.lh.n) {
    if (index == log.capacity)
      panic("log_write: log is full");
    log.lh.block[log.lh.n++] = buffer->blockno;
    bpin(buffer); // the cache has the only copy of the change
  }
  release(&log.lock);
}

void end_op(void)
{
  acquire(&log.lock);
  if (log.outstanding == 0)
    panic("end_op: no begin_op");

  if (--log.outstanding == 0) {
    // commit sleeps, so a flag has to keep others out in place of the lock.
    log.committing = 1;
    release(&log.lock);
    commit();
    acquire(&log.lock);
    log.committing = 0;
  }
  wakeup(&log); // either way there is more room now
  release(&log.lock);
}
