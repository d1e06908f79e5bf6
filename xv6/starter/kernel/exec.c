// exec replaces a process's memory with a program from the disk. The new
// address space is built beside the old one, so that after a failure the
// caller is still there to hear of it.
//
// Unless they say otherwise, these functions return 0 or -1.

#include "types.h"
#include "param.h"
#include "memlayout.h"
#include "riscv.h"
#include "file.h"
#include "proc.h"
#include "elf.h"
#include "defs.h"

// The address space under construction.
struct image {
  pagetable_t pagetable;
  uint64 size;
  uint64 entry;
  uint64 sp;
};

static int grow(struct image *image, uint64 new_size, int flags)
{
  if (uvmalloc(image->pagetable, image->size, new_size, flags) == 0)
    return -1;
  image->size = new_size;
  return 0;
}

static int read_exactly(struct inode *program, void *destination, uint64 offset, uint length)
{
  if (offset > program->size)
    return -1;
  return readi(program, 0, (uint64)destination, offset, length) == length ? 0 : -1;
}

static int flags2perm(uint elf_flags)
{
  return (elf_flags & ELF_PROG_FLAG_WRITE ? PTE_W : 0) |
         (elf_flags & ELF_PROG_FLAG_EXEC ? PTE_X : 0);
}

// Anyone can write a file, so none of its numbers is to be trusted.
static int segment_fits(struct image *image, struct proghdr *segment)
{
  return segment->vaddr % PGSIZE == 0 && segment->vaddr >= image->size &&
         segment->vaddr < TRAPFRAME && segment->memsz < TRAPFRAME - segment->vaddr &&
         segment->filesz <= segment->memsz;
}

static int loadseg(struct image *image, struct inode *program, struct proghdr *segment)
{
  if (!segment_fits(image, segment) ||
      grow(image, segment->vaddr + segment->memsz, flags2perm(segment->flags)) < 0)
    return -1;

  // Neighbouring virtual pages are scattered in physical memory.
  for (uint64 done = 0; done < segment->filesz; done += PGSIZE) {
    void *page = (void *)walkaddr(image->pagetable, segment->vaddr + done);
    if (page == 0)
      panic("loadseg: page not mapped");
    if (read_exactly(program, page, segment->off + done, MIN(PGSIZE, segment->filesz - done)) < 0)
      return -1;
  }
  return 0;
}

static int load_elf(struct image *image, struct inode *program)
{
  struct elfhdr header;
  struct proghdr segment;

  if (read_exactly(program, &header, 0, sizeof header) < 0 || header.magic != ELF_MAGIC)
    return -1;
  image->entry = header.entry;

  for (int i = 0; i < header.phnum; i++) {
    if (read_exactly(program, &segment, header.phoff + i * sizeof segment, sizeof segment) < 0)
      return -1;
    if (segment.type != ELF_PROG_LOAD || segment.memsz == 0)
      continue;
    if (loadseg(image, program, &segment) < 0)
      return -1;
  }
  return 0;
}

static int load_program(struct image *image, char *path)
{
  int result = -1;

  begin_op();
  struct inode *program = namei(path);
  if (program != 0) {
    ilock(program);
    result = load_elf(image, program);
    iunlockput(program);
  }
  end_op();
  return result;
}

// One page of stack, over a guard page that turns an overflow into a fault.
static int add_stack(struct image *image)
{
  uint64 guard = PGROUNDUP(image->size);

  if (grow(image, guard + 2 * PGSIZE, PTE_W) < 0)
    return -1;
  uvmclear(image->pagetable, guard);
  image->sp = image->size;
  return 0;
}

// The calling convention wants sp to be a multiple of 16.
static int push(struct image *image, void *bytes, uint64 length)
{
  uint64 room = image->sp - (image->size - PGSIZE);

  if (length > room)
    return -1;
  image->sp = (image->sp - length) & ~15UL;
  return copyout(image->pagetable, image->sp, bytes, length);
}

// Pushes the strings and then the array of pointers to them, so that sp ends
// up as the program's argv. Returns argc, or -1.
static int push_arguments(struct image *image, char **argv)
{
  uint64 pointers[MAXARG];
  int argc = 0;

  for (; argv[argc] != 0; argc++) {
    if (argc == MAXARG - 1 || push(image, argv[argc], strlen(argv[argc]) + 1) < 0)
      return -1;
    pointers[argc] = image->sp;
  }
  pointers[argc] = 0;
  return push(image, pointers, (argc + 1) * sizeof pointers[0]) < 0 ? -1 : argc;
}

static char *last_name(char *path)
{
  char *name = path + strlen(path);

  while (name > path && name[-1] != '/')
    name--;
  return name;
}

// The point of no return.
static void adopt(struct proc *p, struct image *image)
{
  pagetable_t old_pagetable = p->pagetable;
  uint64 old_size = p->sz;

  p->pagetable = image->pagetable;
  p->sz = image->size;
  proc_freepagetable(old_pagetable, old_size);

  p->trapframe->epc = image->entry;
  p->trapframe->sp = image->sp;
  p->trapframe->a1 = image->sp;
}

// Returns argc, or -1. A system call's result goes to a0, which is just where
// the new program looks for its first argument.
int exec(char *path, char **argv)
{
  struct proc *p = myproc();
  struct image image = {.pagetable = proc_pagetable(p)};
  int argc = -1;

  if (image.pagetable == 0)
    return -1;
  if (load_program(&image, path) == 0 && add_stack(&image) == 0)
    argc = push_arguments(&image, argv);
  if (argc < 0) {
    proc_freepagetable(image.pagetable, image.size);
    return -1;
  }

  adopt(p, &image);
  safestrcpy(p->name, last_name(path), sizeof p->name);
  return argc;
}
