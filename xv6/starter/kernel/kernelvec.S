// Where traps land that do not come through the trampoline.

// Applies a load or a store to each register that a C function may clobber.
// tp is left out on purpose: the thread may resume on another hart.
.macro each_temporary instruction
        .set    .Loffset, 0
        .irp    register, ra, t0, t1, t2, t3, t4, t5, t6, a0, a1, a2, a3, a4, a5, a6, a7
        \instruction \register, .Loffset(sp)
        .set    .Loffset, .Loffset + 8
        .endr
.endm
#define TEMPORARIES_SIZE (16 * 8)

// A trap in the kernel. Page table and stack are already the right ones, so
// this is a function call that the interrupted code must not notice.
        .text
        .balign 4
        .globl kernelvec
kernelvec:
        addi    sp, sp, -TEMPORARIES_SIZE
        each_temporary sd
        call    kerneltrap
        each_temporary ld
        addi    sp, sp, TEMPORARIES_SIZE
        sret

// The timer interrupts machine mode only, and does so even while the kernel
// has interrupts off. So this handler touches no kernel data: it sets the next
// alarm and passes the news on as a supervisor software interrupt.
// mscratch points to this hart's struct timer_scratch; see start.c.
#define MTIMECMP_ADDRESS 0
#define INTERVAL 8
#define SAVED_T1 16
#define SAVED_T2 24
#define SSIP 2

        .balign 4
        .globl timervec
timervec:
        csrrw   t0, mscratch, t0
        sd      t1, SAVED_T1(t0)
        sd      t2, SAVED_T2(t0)

        ld      t1, MTIMECMP_ADDRESS(t0)
        ld      t1, 0(t1)
        ld      t2, INTERVAL(t0)
        add     t2, t2, t1
        ld      t1, MTIMECMP_ADDRESS(t0)
        sd      t2, 0(t1)

        csrsi   mip, SSIP

        ld      t1, SAVED_T1(t0)
        ld      t2, SAVED_T2(t0)
        csrrw   t0, mscratch, t0
        mret
