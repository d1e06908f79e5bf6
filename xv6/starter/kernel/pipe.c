// A pipe is a ring of bytes with an open file at each end. Readers wait while
// it is empty, and writers while it is full.

#include "types.h"
#include "spinlock.h"
#include "file.h"
#include "proc.h"
#include "defs.h"

#define PIPESIZE 512 // a power of two, so the counters may wrap around

struct pipe {
  struct spinlock lock;
  char data[PIPESIZE];
  uint nread;  // bytes ever taken out; readers sleep on its address
  uint nwrite; // bytes ever put in; writers sleep on its address
  int readopen;
  int writeopen;
};

static void attach(struct file *end, struct pipe *pipe, int writable)
{
  end->type = FD_PIPE;
  end->pipe = pipe;
  end->writable = writable;
  end->readable = !writable;
}

// Makes a pipe and its two ends. Returns 0 or -1.
int pipealloc(struct file **reader, struct file **writer)
{
  *reader = filealloc();
  *writer = filealloc();
  struct pipe *pipe = *reader && *writer ? kalloc() : 0;

  if (pipe == 0) {
    if (*reader != 0)
      fileclose(*reader);
    if (*writer != 0)
      fileclose(*writer);
    return -1;
  }

  initlock(&pipe->lock, "pipe");
  pipe->nread = pipe->nwrite = 0;
  pipe->readopen = pipe->writeopen = 1;
  attach(*reader, pipe, 0);
  attach(*writer, pipe, 1);
  return 0;
}

// Closes one end, and tells whoever waits at the other.
void pipeclose(struct pipe *pipe, int writable)
{
  acquire(&pipe->lock);
  if (writable)
    pipe->writeopen = 0;
  else
    pipe->readopen = 0;
  wakeup(writable ? &pipe->nread : &pipe->nwrite);
  int abandoned = !pipe->readopen && !pipe->writeopen;
  release(&pipe->lock);

  if (abandoned)
    kfree(pipe);
}

static uint bytes_held(struct pipe *pipe)
{
  return pipe->nwrite - pipe->nread;
}

// How many of `wanted` bytes from `position` on lie before the ring wraps.
static uint contiguous(uint position, uint wanted)
{
  return MIN(wanted, PIPESIZE - position % PIPESIZE);
}

// Writes it all, waiting for room as often as it takes. Returns -1 if nobody
// is left to read, the source is bad or the writer is killed.
int pipewrite(struct pipe *pipe, uint64 va, int length)
{
  struct proc *p = myproc();
  int done = 0;

  acquire(&pipe->lock);
  while (done < length && pipe->readopen && !killed(p)) {
    uint room = PIPESIZE - bytes_held(pipe);
    if (room == 0) {
      sleep(&pipe->nwrite, &pipe->lock);
      continue;
    }

    uint chunk = contiguous(pipe->nwrite, MIN(room, length - done));
    if (copyin(p->pagetable, &pipe->data[pipe->nwrite % PIPESIZE], va + done, chunk) < 0)
      break;
    pipe->nwrite += chunk;
    done += chunk;
    wakeup(&pipe->nread);
  }
  release(&pipe->lock);
  return done == length ? done : -1;
}

// Waits for some bytes, not for all. Returns 0 once the pipe is empty and has
// no writers, and -1 if the destination is bad or the reader is killed.
int piperead(struct pipe *pipe, uint64 va, int length)
{
  struct proc *p = myproc();
  int done = 0;

  acquire(&pipe->lock);
  while (length > 0 && bytes_held(pipe) == 0 && pipe->writeopen && !killed(p))
    sleep(&pipe->nread, &pipe->lock);

  int failed = killed(p);
  while (!failed && done < length && bytes_held(pipe) > 0) {
    uint chunk = contiguous(pipe->nread, MIN(bytes_held(pipe), length - done));
    failed = copyout(p->pagetable, va + done, &pipe->data[pipe->nread % PIPESIZE], chunk) < 0;
    if (!failed) {
      pipe->nread += chunk;
      done += chunk;
    }
  }
  wakeup(&pipe->nwrite);
  release(&pipe->lock);
  return failed && done == 0 ? -1 : done;
}
