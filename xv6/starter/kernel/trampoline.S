// The door between a program and the kernel.
//
// A trap changes the mode but not the page table, and an instruction that
// changes the page table needs its successor to stay where it was. Hence this
// page is mapped at TRAMPOLINE in every address space.

#include "riscv.h"
#include "memlayout.h"

// Offsets in struct trapframe. Register xN is at REGISTER(N).
#define KERNEL_SATP 0
#define KERNEL_SP 8
#define KERNEL_TRAP 16
#define KERNEL_HARTID 32
#define REGISTER(number) (32 + 8 * number)

// Applies a load or a store to x1..x31, except x10: that is a0, which holds
// the trapframe's address meanwhile.
.macro each_register instruction
        .irp    number, 1,2,3,4,5,6,7,8,9, 11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
        \instruction x\number, REGISTER(\number)(a0)
        .endr
.endm

// The first fence completes earlier changes to page tables; the second drops
// translations that belong to the old address space.
.macro switch_page_table register
        sfence.vma
        csrw    satp, \register
        sfence.vma
.endm

        .section trampsec, "ax"
        .balign 4
        .globl trampoline, uservec, userret
trampoline:

// Every trap from user mode starts here, with all registers still the user's.
uservec:
        csrw    sscratch, a0
        li      a0, TRAPFRAME
        each_register sd
        csrr    t0, sscratch
        sd      t0, REGISTER(10)(a0)

        // Fetch everything now: TRAPFRAME is not mapped after the switch.
        ld      t0, KERNEL_SATP(a0)
        ld      t1, KERNEL_TRAP(a0)
        ld      tp, KERNEL_HARTID(a0)
        ld      sp, KERNEL_SP(a0)
        li      fp, 0                   // a debugger's backtrace ends here
        li      ra, 0
        switch_page_table t0
        jr      t1                      // to usertrap, never to return

// void userret(uint64 satp)
// The way back. usertrapret has prepared sepc and sstatus for the sret.
userret:
        switch_page_table a0
        li      a0, TRAPFRAME
        each_register ld
        ld      a0, REGISTER(10)(a0)
        sret
