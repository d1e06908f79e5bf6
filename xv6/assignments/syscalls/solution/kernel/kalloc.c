// Hands out physical memory, one page at a time. User memory, page tables,
// trapframes, kernel stacks and pipes all come from here.

#include "types.h"
#include "param.h"
#include "memlayout.h"
#include "spinlock.h"
#include "riscv.h"
#include "defs.h"

// Pages are filled with these, so that code which reads a page after freeing
// it, or before writing it, goes wrong at once and recognisably.
#define FREED_JUNK 0x01
#define FRESH_JUNK 0x05

extern char end[]; // kernel.ld puts this after the kernel's last variable

// A free page has no other use, so it holds its own link in the list.
struct run {
  struct run *next;
};

struct {
  struct spinlock lock;
  struct run *freelist;
} kmem;

// Could kalloc have returned this address?
static int is_managed_page(void *pa)
{
  uint64 address = (uint64)pa;

  return address % PGSIZE == 0 && address >= (uint64)end && address < PHYSTOP;
}

// Gives the allocator every whole page between two addresses.
void freerange(void *pa_start, void *pa_end)
{
  uint64 first = PGROUNDUP((uint64)pa_start);
  uint64 limit = PGROUNDDOWN((uint64)pa_end);

  for (uint64 pa = first; pa < limit; pa += PGSIZE) {
    kfree((void *)pa);
  }
}

void kinit(void)
{
  initlock(&kmem.lock, "kmem");
  freerange(end, (void *)PHYSTOP);
}

// Gives back a page. The caller must not touch it again.
void kfree(void *pa)
{
  struct run *page = pa;

  if (!is_managed_page(pa))
    panic("kfree");

  memset(page, FREED_JUNK, PGSIZE);

  acquire(&kmem.lock);
  page->next = kmem.freelist;
  kmem.freelist = page;
  release(&kmem.lock);
}

// Returns a page full of junk, or 0 when none is left.
void *kalloc(void)
{
  acquire(&kmem.lock);
  struct run *page = kmem.freelist;
  if (page != 0)
    kmem.freelist = page->next;
  release(&kmem.lock);

  if (page == 0)
    return 0;
  memset(page, FRESH_JUNK, PGSIZE);
  return page;
}

// How much memory is free. Walking the list is slow, but unlike a running
// total it cannot disagree with what kalloc will find.
uint64 kfreebytes(void)
{
  uint64 bytes = 0;

  acquire(&kmem.lock);
  for (struct run *page = kmem.freelist; page != 0; page = page->next)
    bytes += PGSIZE;
  release(&kmem.lock);
  return bytes;
}
