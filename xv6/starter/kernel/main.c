// Boot: hart 0 builds what the harts share, then each sets itself up and
// goes looking for a process to run.

#include "types.h"
#include "riscv.h"
#include "defs.h"

static int started;

static void init_shared(void)
{
  // The console is first, so that the rest can report trouble.
  consoleinit();
  printfinit();
  printf("\nxv6 kernel is booting\n\n");

  // Memory, then processes and traps.
  kinit();
  kvminit();
  procinit();
  trapinit();
  plicinit();

  // Files. The disk is not read until a process exists to wait for it.
  virtio_disk_init();
  binit();
  iinit();
  fileinit();

  userinit();
}

void main(void)
{
  // Release and acquire make sure that a hart which sees `started` also sees
  // everything written before it.
  if (cpuid() == 0) {
    init_shared();
    __atomic_store_n(&started, 1, __ATOMIC_RELEASE);
  } else {
    while (!__atomic_load_n(&started, __ATOMIC_ACQUIRE))
      continue;
    printf("hart %d starting\n", cpuid());
  }

  kvminithart();
  trapinithart();
  plicinithart();
  scheduler();
}
