// void swtch(struct context *save, struct context *load)
//
// Pauses one kernel thread and resumes another. Since ra and sp change too,
// the ret below returns from the other thread's call, on the other's stack.

// Applies a load or a store to each field of the struct context at \base.
.macro each_field instruction, base
        .set    .Loffset, 0
        .irp    register, ra, sp, s0, s1, s2, s3, s4, s5, s6, s7, s8, s9, s10, s11
        \instruction \register, .Loffset(\base)
        .set    .Loffset, .Loffset + 8
        .endr
.endm

        .text
        .globl swtch
swtch:
        each_field sd, a0
        each_field ld, a1
        ret
