// malloc and free, on top of sbrk. Free blocks form a list in address order,
// which makes it easy to merge neighbours. Memory never goes back to the kernel.

#include "kernel/types.h"
#include "user/user.h"

// This starts every block. Sizes are multiples of its own 16 bytes, so what
// malloc returns is aligned for any type.
struct block {
  uint64 size;        // in bytes, this header included
  struct block *next; // while the block is free
};

#define ALIGNMENT sizeof(struct block)
#define SMALLEST_GROWTH (64 * 1024) // so that few mallocs need a system call
#define LARGEST_GROWTH (0x7fffffff - ALIGNMENT) // sbrk takes an int

static struct block *free_blocks;

static uint64 align(uint64 value)
{
  return (value + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

static void merge_with_next(struct block *block)
{
  struct block *next = block->next;

  if ((char *)block + block->size == (char *)next) {
    block->size += next->size;
    block->next = next->next;
  }
}

static void add_to_list(struct block *block)
{
  struct block *before = 0;
  struct block **link = &free_blocks;

  while (*link != 0 && *link < block) {
    before = *link;
    link = &before->next;
  }
  block->next = *link;
  *link = block;

  merge_with_next(block);
  if (before != 0)
    merge_with_next(before);
}

// Takes `size` bytes from the first block that has them, or returns 0.
static struct block *take_from_list(uint64 size)
{
  for (struct block **link = &free_blocks; *link != 0; link = &(*link)->next) {
    struct block *block = *link;
    if (block->size == size) {
      *link = block->next;
      return block;
    }
    if (block->size > size) {
      // Cutting from the end leaves the list as it is.
      block->size -= size;
      block = (struct block *)((char *)block + block->size);
      block->size = size;
      return block;
    }
  }
  return 0;
}

static int grow_heap(uint64 size)
{
  if (size > LARGEST_GROWTH)
    return -1;
  if (size < SMALLEST_GROWTH)
    size = SMALLEST_GROWTH;

  // The program may have called sbrk itself, with any amount.
  uint64 start = (uint64)sbrk(0);
  if (sbrk(align(start) - start + size) == (char *)-1)
    return -1;

  struct block *block = (struct block *)align(start);
  block->size = size;
  add_to_list(block);
  return 0;
}

// Returns 0 when memory is short.
void *malloc(uint size)
{
  uint64 needed = sizeof(struct block) + align(size);
  struct block *block = take_from_list(needed);

  if (block == 0 && grow_heap(needed) == 0)
    block = take_from_list(needed);
  return block ? block + 1 : 0;
}

void free(void *pointer)
{
  if (pointer != 0)
    add_to_list((struct block *)pointer - 1);
}
