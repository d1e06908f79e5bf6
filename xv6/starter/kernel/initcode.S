// The first user program: exec("/init", argv). It cannot come from the disk,
// because reading the disk takes a process. The kernel holds it as data, and
// userinit copies it to address 0, so it finds everything relative to pc.

#include "syscall.h"

        .section .rodata
        .option norelax                 // the linker must not resize it
        .balign 4
        .globl initcode, initcode_end
initcode:
        lla     a0, .Lpath
        addi    sp, sp, -16             // argv = { path, 0 }
        sd      a0, 0(sp)
        sd      zero, 8(sp)
        mv      a1, sp
        li      a7, SYS_exec
        ecall

        li      a7, SYS_exit            // reached only if exec failed
        ecall

.Lpath:
        .asciz  "/init"
initcode_end:
