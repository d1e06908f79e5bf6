// The block cache. It saves trips to the disk, and, because a block has one
// buffer at most, that buffer's lock is also the lock on the block.
//
//   struct buf *buffer = bread(dev, blockno);
//   ... use buffer->data, and log_write(buffer) if it changed ...
//   brelse(buffer);

#include "types.h"
#include "param.h"
#include "spinlock.h"
#include "buf.h"
#include "defs.h"

struct {
  struct spinlock lock; // guards the ring, and each dev, blockno and refcnt
  struct buf buf[NBUF];
  struct buf head;      // of a ring: next is the newest, prev the oldest
} bcache;

static void insert_as_newest(struct buf *buffer)
{
  buffer->prev = &bcache.head;
  buffer->next = bcache.head.next;
  buffer->prev->next = buffer->next->prev = buffer;
}

static void remove_from_ring(struct buf *buffer)
{
  buffer->prev->next = buffer->next;
  buffer->next->prev = buffer->prev;
}

void binit(void)
{
  initlock(&bcache.lock, "bcache");
  bcache.head.next = bcache.head.prev = &bcache.head;
  for (int i = 0; i < NBUF; i++) {
    initsleeplock(&bcache.buf[i].lock, "buffer");
    insert_as_newest(&bcache.buf[i]);
  }
}

static struct buf *find_cached(uint dev, uint blockno)
{
  for (struct buf *buffer = bcache.head.next; buffer != &bcache.head; buffer = buffer->next) {
    if (buffer->blockno == blockno && buffer->dev == dev)
      return buffer;
  }
  return 0;
}

// The block unused for longest is the best guess at one not needed soon.
static struct buf *find_oldest_unused(void)
{
  for (struct buf *buffer = bcache.head.prev; buffer != &bcache.head; buffer = buffer->prev) {
    if (buffer->refcnt == 0)
      return buffer;
  }
  panic("bget: no buffers");
}

// The block's buffer, locked, though perhaps not read yet.
static struct buf *bget(uint dev, uint blockno)
{
  acquire(&bcache.lock);
  struct buf *buffer = find_cached(dev, blockno);
  if (buffer == 0) {
    buffer = find_oldest_unused();
    buffer->valid = 0;
    buffer->dev = dev;
    buffer->blockno = blockno;
  }
  buffer->refcnt++; // so it stays this block's while we wait for its lock
  release(&bcache.lock);

  acquiresleep(&buffer->lock);
  return buffer;
}

// The block's content, which is the caller's alone until brelse.
struct buf *bread(uint dev, uint blockno)
{
  struct buf *buffer = bget(dev, blockno);

  if (!buffer->valid)
    virtio_disk_rw(buffer, 0);
  buffer->valid = 1;
  return buffer;
}

// Writes to the disk at once. That is for log.c; others call log_write.
void bwrite(struct buf *buffer)
{
  if (!holdingsleep(&buffer->lock))
    panic("bwrite: buffer not locked");
  virtio_disk_rw(buffer, 1);
}

void brelse(struct buf *buffer)
{
  if (!holdingsleep(&buffer->lock))
    panic("brelse: buffer not locked");
  releasesleep(&buffer->lock);

  acquire(&bcache.lock);
  buffer->refcnt--;
  remove_from_ring(buffer);
  insert_as_newest(buffer);
  release(&bcache.lock);
}

static void adjust_refcnt(struct buf *buffer, int change)
{
  acquire(&bcache.lock);
  buffer->refcnt += change;
  release(&bcache.lock);
}

// Keeps a block in the cache until bunpin, although nobody holds it.
void bpin(struct buf *buffer)
{
  adjust_refcnt(buffer, +1);
}

void bunpin(struct buf *buffer)
{
  adjust_refcnt(buffer, -1);
}
