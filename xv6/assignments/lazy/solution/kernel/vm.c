// Page tables. Functions named kvm... work on the kernel's, and uvm... on a
// process's. riscv.h draws the entries, and memlayout.h the address spaces.
//
// Throughout, `va` is a virtual address and `pa` a physical one.

#include "types.h"
#include "param.h"
#include "memlayout.h"
#include "riscv.h"
#include "spinlock.h"
#include "proc.h"
#include "defs.h"

extern char etext[];      // where the kernel's code ends; from kernel.ld
extern char trampoline[]; // from trampoline.S

// All harts use this one whenever they are in the kernel.
pagetable_t kernel_pagetable;

static void *kalloc_zeroed(void)
{
  void *page = kalloc();

  return page ? memset(page, 0, PGSIZE) : 0;
}

// Finds the level-0 entry for va, as the hardware would. The entry may well be
// invalid. If a table on the way is missing, walk makes it when `alloc` is
// set; otherwise, or if memory is short, it returns 0.
// va must be below MAXVA.
pte_t *walk(pagetable_t pagetable, uint64 va, int alloc)
{
  pagetable_t table = pagetable;

  if (va >= MAXVA)
    panic("walk");

  for (int level = 2; level != 0; level--) {
    pte_t *branch = &table[PX(level, va)];
    if (!(*branch & PTE_V)) {
      void *fresh = alloc ? kalloc_zeroed() : 0;
      if (fresh == 0)
        return 0;
      *branch = PA2PTE(fresh) | PTE_V;
    }
    table = (pagetable_t)PTE2PA(*branch);
  }
  return &table[PX(0, va)];
}

// The entry for a page that the kernel knows to be mapped.
static pte_t *walk_mapped(pagetable_t pagetable, uint64 va, char *complaint)
{
  pte_t *pte = walk(pagetable, va, 0);

  if (pte == 0 || !(*pte & PTE_V))
    panic(complaint);
  return pte;
}

// The entry for a page, or 0 if the page has no frame. va must be below MAXVA.
static pte_t *walk_present(pagetable_t pagetable, uint64 va)
{
  pte_t *pte = walk(pagetable, va, 0);

  return pte != 0 && (*pte & PTE_V) ? pte : 0;
}

// The physical address of the page that holds va, or 0 if user mode has no
// such page. Any va is safe to ask about.
uint64 walkaddr(pagetable_t pagetable, uint64 va)
{
  pte_t *pte = va < MAXVA ? walk(pagetable, va, 0) : 0;

  if (pte == 0 || !(*pte & PTE_V) || !(*pte & PTE_U))
    return 0;
  return PTE2PA(*pte);
}

// Maps the pages that cover `size` bytes at va to consecutive pages at pa.
// None of them may be mapped already. Returns 0, or -1 if there was no memory
// for a page table.
int mappages(pagetable_t pagetable, uint64 va, uint64 size, uint64 pa, int flags)
{
  if (size == 0)
    panic("mappages: size");

  for (uint64 page = PGROUNDDOWN(va); page < va + size; page += PGSIZE, pa += PGSIZE) {
    pte_t *pte = walk(pagetable, page, 1);
    if (pte == 0)
      return -1;
    if (*pte & PTE_V)
      panic("mappages: remap");
    *pte = PA2PTE(pa) | flags | PTE_V;
  }
  return 0;
}

// mappages for boot time, when there is no way to carry on after a failure.
void kvmmap(pagetable_t pagetable, uint64 va, uint64 pa, uint64 size, int flags)
{
  if (mappages(pagetable, va, size, pa, flags) < 0)
    panic("kvmmap: out of memory");
}

// Maps a range of physical addresses to itself.
static void map_directly(pagetable_t pagetable, uint64 start, uint64 stop, int flags)
{
  kvmmap(pagetable, start, start, stop - start, flags);
}

pagetable_t kvmmake(void)
{
  pagetable_t pagetable = kalloc_zeroed();

  if (pagetable == 0)
    panic("kvmmake: out of memory");

  map_directly(pagetable, PLIC, PLIC + PLIC_SIZE, PTE_R | PTE_W);
  map_directly(pagetable, UART0, UART0 + PGSIZE, PTE_R | PTE_W);
  map_directly(pagetable, VIRTIO0, VIRTIO0 + PGSIZE, PTE_R | PTE_W);
  map_directly(pagetable, KERNBASE, (uint64)etext, PTE_R | PTE_X);
  map_directly(pagetable, (uint64)etext, PHYSTOP, PTE_R | PTE_W);

  proc_mapstacks(pagetable);
  kvmmap(pagetable, TRAMPOLINE, (uint64)trampoline, PGSIZE, PTE_R | PTE_X);
  return pagetable;
}

void kvminit(void)
{
  kernel_pagetable = kvmmake();
}

// Turns paging on for this hart. Nothing seems to move, thanks to the direct
// mappings.
void kvminithart(void)
{
  sfence_vma();
  w_satp(MAKE_SATP(kernel_pagetable));
  sfence_vma();
}

// A page table that maps nothing, or 0 if memory is short.
pagetable_t uvmcreate(void)
{
  return kalloc_zeroed();
}

// Gives the very first process its one page, which holds code and stack both.
void uvmfirst(pagetable_t pagetable, uchar *code, uint size)
{
  if (size >= PGSIZE || uvmalloc(pagetable, 0, PGSIZE, PTE_W | PTE_X) == 0)
    panic("uvmfirst");
  memmove((void *)walkaddr(pagetable, 0), code, size);
}

// Removes the mappings of `pages` pages from va on, where they have any.
// With do_free, each physical page goes to kfree as well.
void uvmunmap(pagetable_t pagetable, uint64 va, uint64 pages, int do_free)
{
  if (va != PGROUNDDOWN(va))
    panic("uvmunmap: not aligned");

  for (; pages > 0; pages--, va += PGSIZE) {
    pte_t *pte = walk_present(pagetable, va);
    if (pte == 0)
      continue; // never used, so there is nothing to free
    if (!(*pte & (PTE_R | PTE_W | PTE_X)))
      panic("uvmunmap: not a leaf");

    void *page = (void *)PTE2PA(*pte);
    *pte = 0;
    if (do_free)
      kfree(page);
  }
}

// Grows user memory with zeroed pages, readable and with extra_flags besides.
// Returns the new size, or 0, with nothing added, if memory is short.
uint64 uvmalloc(pagetable_t pagetable, uint64 old_size, uint64 new_size, int extra_flags)
{
  if (new_size <= old_size)
    return old_size;

  for (uint64 va = PGROUNDUP(old_size); va < new_size; va += PGSIZE) {
    void *page = kalloc_zeroed();
    if (page && mappages(pagetable, va, PGSIZE, (uint64)page, PTE_U | PTE_R | extra_flags) == 0)
      continue;

    if (page)
      kfree(page);
    uvmdealloc(pagetable, va, old_size);
    return 0;
  }
  return new_size;
}

// Shrinks user memory and returns its new size. A page stays for as long as
// any byte of it is below that size.
uint64 uvmdealloc(pagetable_t pagetable, uint64 old_size, uint64 new_size)
{
  if (new_size > old_size)
    return old_size;

  uint64 keep = PGROUNDUP(new_size);
  uvmunmap(pagetable, keep, (PGROUNDUP(old_size) - keep) / PGSIZE, 1);
  return new_size;
}

// Frees a table and the tables under it. They must map no page any more.
void freewalk(pagetable_t table)
{
  for (pte_t *pte = table; pte <= &table[PXMASK]; pte++) {
    if (!(*pte & PTE_V))
      continue;
    if (*pte & (PTE_R | PTE_W | PTE_X))
      panic("freewalk: leaf");
    freewalk((pagetable_t)PTE2PA(*pte));
  }
  kfree(table);
}

// Frees `size` bytes of user memory, and then the page table itself.
void uvmfree(pagetable_t pagetable, uint64 size)
{
  uvmdealloc(pagetable, size, 0);
  freewalk(pagetable);
}

// For fork: gives the child the same `size` bytes of memory as its parent, in
// such a way that neither sees what the other writes afterwards.
// Returns 0, or -1, with nothing mapped in the child, if memory is short.
int uvmcopy(pagetable_t parent, pagetable_t child, uint64 size)
{
  uint64 va;

  for (va = 0; va < size; va += PGSIZE) {
    pte_t *pte = walk_present(parent, va);
    if (pte == 0)
      continue; // the child gets its own page of zeros, if it ever uses it
    uint64 pa = PTE2PA(*pte);

    void *copy = kalloc();
    if (copy == 0)
      goto out_of_memory;
    memmove(copy, (void *)pa, PGSIZE);
    if (mappages(child, va, PGSIZE, (uint64)copy, PTE_FLAGS(*pte)) < 0) {
      kfree(copy);
      goto out_of_memory;
    }
  }
  return 0;

out_of_memory:
  uvmunmap(child, 0, va / PGSIZE, 1);
  return -1;
}

// Puts a page out of the program's reach. exec makes the stack's guard so.
void uvmclear(pagetable_t pagetable, uint64 va)
{
  *walk_mapped(pagetable, va, "uvmclear: not mapped") &= ~PTE_U;
}

// Gives a frame of zeros to the page at va, which sbrk has promised to the
// current process. Returns 0, or -1 if there is no such page or memory is short.
int uvmdemand(pagetable_t pagetable, uint64 va)
{
  struct proc *p = myproc();

  // exec fills a table of its own first, which sz does not describe.
  if (pagetable != p->pagetable || va >= p->sz)
    return -1;
  // Code and the stack's guard are mapped. They refuse an access on purpose.
  if (walk_present(pagetable, va) != 0)
    return -1;

  void *frame = kalloc_zeroed();
  if (frame == 0)
    return -1;
  if (mappages(pagetable, PGROUNDDOWN(va), PGSIZE, (uint64)frame, PTE_U | PTE_R | PTE_W) < 0) {
    kfree(frame);
    return -1;
  }
  return 0;
}

// walkaddr for a page that the kernel is about to use. Going by the physical
// address causes no fault, so the kernel must do what the fault would have.
static uint64 walkaddr_demand(pagetable_t pagetable, uint64 va)
{
  uint64 pa = walkaddr(pagetable, va);

  if (pa == 0 && uvmdemand(pagetable, va) == 0)
    pa = walkaddr(pagetable, va);
  return pa;
}

// A pointer from a program means nothing under the kernel's page table. So the
// three functions below translate it in software, anew for each page, and use
// the physical address. Each returns 0, or -1 if it meets a bad address.

static uint64 bytes_left_in_page(uint64 va)
{
  return PGSIZE - va % PGSIZE;
}

// Kernel to user.
int copyout(pagetable_t pagetable, uint64 dstva, char *source, uint64 length)
{
  while (length > 0) {
    uint64 pa = walkaddr_demand(pagetable, dstva);
    if (pa == 0)
      return -1;

    uint64 chunk = MIN(length, bytes_left_in_page(dstva));
    memmove((char *)pa + dstva % PGSIZE, source, chunk);
    dstva += chunk;
    source += chunk;
    length -= chunk;
  }
  return 0;
}

// User to kernel.
int copyin(pagetable_t pagetable, char *destination, uint64 srcva, uint64 length)
{
  while (length > 0) {
    uint64 pa = walkaddr_demand(pagetable, srcva);
    if (pa == 0)
      return -1;

    uint64 chunk = MIN(length, bytes_left_in_page(srcva));
    memmove(destination, (char *)pa + srcva % PGSIZE, chunk);
    srcva += chunk;
    destination += chunk;
    length -= chunk;
  }
  return 0;
}

// A string, user to kernel. Also fails if the string and its final zero take
// more than `size` bytes.
int copyinstr(pagetable_t pagetable, char *destination, uint64 srcva, uint64 size)
{
  char *page = 0;

  for (uint64 i = 0; i < size; i++, srcva++) {
    if (i == 0 || srcva % PGSIZE == 0)
      page = (char *)walkaddr_demand(pagetable, srcva);
    if (page == 0)
      return -1;

    destination[i] = page[srcva % PGSIZE];
    if (destination[i] == '\0')
      return 0;
  }
  return -1;
}
