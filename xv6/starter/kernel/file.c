// Open files: one way to read, write and close pipes, devices and inodes.

#include "types.h"
#include "param.h"
#include "stat.h"
#include "spinlock.h"
#include "file.h"
#include "proc.h"
#include "defs.h"

// The most that one operation of the log can write to a file. Besides the data
// it may change the inode, the indirect block and two blocks of bitmap, and
// data that is not aligned touches one block more.
#define MAX_WRITE_PER_OP ((MAXOPBLOCKS - 5) * BSIZE)

struct devsw devsw[NDEV];

struct {
  struct spinlock lock; // guards every ref
  struct file file[NFILE];
} ftable;

void fileinit(void)
{
  initlock(&ftable.lock, "ftable");
}

// A blank file with one reference, or 0 if the table is full.
struct file *filealloc(void)
{
  struct file *found = 0;

  acquire(&ftable.lock);
  for (int i = 0; i < NFILE && found == 0; i++) {
    if (ftable.file[i].ref == 0) {
      found = &ftable.file[i];
      *found = (struct file){.type = FD_NONE, .ref = 1};
    }
  }
  release(&ftable.lock);
  return found;
}

struct file *filedup(struct file *file)
{
  acquire(&ftable.lock);
  if (file->ref++ == 0)
    panic("filedup: file is closed");
  release(&ftable.lock);
  return file;
}

// Drops a reference. The last one closes what is behind the file.
void fileclose(struct file *file)
{
  acquire(&ftable.lock);
  if (file->ref-- == 0)
    panic("fileclose: file is closed");
  struct file closed = *file; // the slot may be reused once the lock is free
  release(&ftable.lock);

  if (closed.ref > 0)
    return;
  if (closed.pipe != 0)
    pipeclose(closed.pipe, closed.writable);
  if (closed.ip != 0) {
    begin_op();
    iput(closed.ip);
    end_op();
  }
}

// Below, va is an address in the calling process, and -1 means failure.

int filestat(struct file *file, uint64 va)
{
  struct stat status;

  if (file->ip == 0)
    return -1;
  ilock(file->ip);
  stati(file->ip, &status);
  iunlock(file->ip);
  return either_copyout(1, va, &status, sizeof status);
}

static int read_inode(struct file *file, uint64 va, int length)
{
  ilock(file->ip);
  int count = readi(file->ip, 1, va, file->off, length);
  if (count > 0)
    file->off += count;
  iunlock(file->ip);
  return count;
}

// A long write takes several operations, so a crash may keep only its start.
static int write_inode(struct file *file, uint64 va, int length)
{
  for (int done = 0; done < length;) {
    int chunk = MIN(length - done, MAX_WRITE_PER_OP);

    begin_op();
    ilock(file->ip);
    int count = writei(file->ip, 1, va + done, file->off, chunk);
    if (count > 0)
      file->off += count;
    iunlock(file->ip);
    end_op();

    if (count != chunk)
      return -1;
    done += chunk;
  }
  return length;
}

// open has checked that a device's major number is within devsw.
int fileread(struct file *file, uint64 va, int length)
{
  if (!file->readable || length < 0)
    return -1;

  switch (file->type) {
  case FD_INODE:
    return read_inode(file, va, length);
  case FD_PIPE:
    return piperead(file->pipe, va, length);
  case FD_DEVICE:
    return devsw[file->major].read ? devsw[file->major].read(1, va, length) : -1;
  default:
    panic("fileread: no type");
  }
}

int filewrite(struct file *file, uint64 va, int length)
{
  if (!file->writable || length < 0)
    return -1;

  switch (file->type) {
  case FD_INODE:
    return write_inode(file, va, length);
  case FD_PIPE:
    return pipewrite(file->pipe, va, length);
  case FD_DEVICE:
    return devsw[file->major].write ? devsw[file->major].write(1, va, length) : -1;
  default:
    panic("filewrite: no type");
  }
}
