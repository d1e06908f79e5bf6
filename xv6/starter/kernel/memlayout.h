// Where things are, in physical memory and in each address space.
#pragma once

// Physical addresses on QEMU's "virt" board:
//
//   PHYSTOP   +----------------------+
//             | pages for kalloc     |
//   end       +----------------------+
//             | kernel data          |
//   etext     +----------------------+
//             | kernel code          |  every hart starts at _entry
//   KERNBASE  +----------------------+
//             | device registers     |
//   0         +----------------------+
//
// The kernel's page table maps all of these at the same virtual address, so
// kernel code can use a physical address as a pointer.
#define KERNBASE 0x80000000L
#define PHYSTOP (KERNBASE + 128*1024*1024)

// Timer: a hart is interrupted once MTIME reaches its own MTIMECMP.
#define CLINT 0x2000000L
#define CLINT_HZ 10000000L
#define CLINT_MTIME (CLINT + 0xBFF8)
#define CLINT_MTIMECMP(hartid) (CLINT + 0x4000 + 8 * (hartid))

// Interrupt controller. Each hart has one set of registers for machine mode
// and one for supervisor mode; the kernel uses only the second.
#define PLIC 0x0c000000L
#define PLIC_SIZE 0x400000L
#define PLIC_PRIORITY (PLIC + 0x0)
#define PLIC_PENDING (PLIC + 0x1000)
#define PLIC_SENABLE(hart) (PLIC + 0x2080 + (hart) * 0x100)
#define PLIC_SPRIORITY(hart) (PLIC + 0x201000 + (hart) * 0x2000)
#define PLIC_SCLAIM(hart) (PLIC + 0x201004 + (hart) * 0x2000)

// Serial port and disk, with their interrupt numbers.
#define UART0 0x10000000L
#define UART0_IRQ 10
#define VIRTIO0 0x10001000L
#define VIRTIO0_IRQ 1

// Virtual addresses of a process:
//
//   MAXVA       +----------------------+
//               | trampoline.S         |  no PTE_U; one frame for everybody
//   TRAMPOLINE  +----------------------+
//               | p->trapframe         |  no PTE_U
//   TRAPFRAME   +----------------------+
//               : not mapped           :
//   p->sz       +----------------------+
//               | heap, grown by sbrk  |
//               | stack, one page      |
//               | guard page           |  no PTE_U
//               | data                 |
//               | code and constants   |  no PTE_W
//   0           +----------------------+
#define TRAMPOLINE (MAXVA - PGSIZE)
#define TRAPFRAME (TRAMPOLINE - PGSIZE)

// The kernel maps the trampoline at the same place. Under it, every second
// page is the kernel stack of one slot of proc[]; the holes catch overflows.
#define KSTACK(slot) (TRAMPOLINE - ((slot) + 1) * 2 * PGSIZE)
