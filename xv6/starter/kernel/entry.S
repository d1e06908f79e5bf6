// The kernel's first instructions. All harts arrive together, in machine mode
// and without paging. C needs a stack, so each takes its own slice of stack0.

#include "param.h"
#include "riscv.h"

        .section .text.entry, "ax"
        .globl _entry
_entry:
        csrr    t0, mhartid
        li      t1, NCPU
        bgeu    t0, t1, .Lno_stack

        // Stacks grow down, so start at the end of the slice.
        addi    t0, t0, 1
        slli    t0, t0, PGSHIFT
        lla     sp, stack0
        add     sp, sp, t0
        li      fp, 0                   // ends the chain of frame pointers
        call    start

.Lno_stack:
        wfi
        j       .Lno_stack
