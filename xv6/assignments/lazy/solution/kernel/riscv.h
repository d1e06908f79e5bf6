// What the RISC-V privileged architecture defines: Sv39 paging, and the
// control and status registers (CSRs). Assembly files include this too.
#pragma once

#define PGSHIFT 12
#define PGSIZE 4096
#define PGROUNDDOWN(address) ((address) & ~(PGSIZE - 1))
#define PGROUNDUP(address) PGROUNDDOWN((address) + PGSIZE - 1)

// A virtual address holds one index for each of three levels of page table:
//
//   38       30 29       21 20       12 11          0
//   |  level 2  |  level 1  |  level 0  |   offset   |
#define PXMASK 0x1FF
#define PXSHIFT(level) (PGSHIFT + 9 * (level))
#define PX(level, va) (((uint64)(va) >> PXSHIFT(level)) & PXMASK)

// Valid addresses are below this. Sv39 has an upper half as well, whose
// addresses start with ones; xv6 leaves it unused.
#define MAXVA (1L << 38)

// A page-table entry (PTE):
//
//   53                  10 9   8  7   6   5   4   3   2   1   0
//   | physical page number | RSW | D | A | G | U | X | W | R | V |
//
// Hardware sets A and D when the page is accessed and written, and ignores
// RSW. A valid entry with none of R, W and X points to the next level.
#define PTE_V (1L << 0) // the other bits mean something
#define PTE_R (1L << 1) // loads allowed
#define PTE_W (1L << 2) // stores allowed
#define PTE_X (1L << 3) // instruction fetches allowed
#define PTE_U (1L << 4) // for user mode, not for the kernel

#define PTE_FLAGS(pte) ((pte) & 0x3FF)
#define PTE2PA(pte) (((pte) >> 10) << PGSHIFT)
#define PA2PTE(pa) (((uint64)(pa) >> PGSHIFT) << 10)

// satp selects the paging scheme and the root page table.
#define SATP_SV39 (8L << 60)
#define MAKE_SATP(pagetable) (SATP_SV39 | ((uint64)(pagetable) >> PGSHIFT))

// mstatus: MPP is the mode that mret enters.
#define MSTATUS_MIE (1L << 3)
#define MSTATUS_MPP_MASK (3L << 11)
#define MSTATUS_MPP_U (0L << 11)
#define MSTATUS_MPP_S (1L << 11)
#define MSTATUS_MPP_M (3L << 11)

// sstatus
#define SSTATUS_SIE (1L << 1)  // interrupts are on
#define SSTATUS_SPIE (1L << 5) // what SIE was before the trap; sret restores it
#define SSTATUS_SPP (1L << 8)  // set if the trap came from the kernel

// sie and mie enable software, timer and external interrupts one by one.
#define SIE_SSIE (1L << 1)
#define SIE_STIE (1L << 5)
#define SIE_SEIE (1L << 9)
#define MIE_MSIE (1L << 3)
#define MIE_MTIE (1L << 7)
#define MIE_MEIE (1L << 11)

// sip shows which of them are waiting.
#define SIP_SSIP (1L << 1)

// scause says why a trap happened. The privileged specification has the full
// table; these are the causes that the kernel expects.
#define SCAUSE_USER_ECALL 8
#define SCAUSE_LOAD_PAGE_FAULT 13
#define SCAUSE_STORE_PAGE_FAULT 15
#define SCAUSE_INTERRUPT (1UL << 63)
#define SCAUSE_SOFTWARE_INTERRUPT (SCAUSE_INTERRUPT | 1)
#define SCAUSE_EXTERNAL_INTERRUPT (SCAUSE_INTERRUPT | 9)

#ifndef __ASSEMBLER__

#include "types.h"

typedef uint64 pte_t;
typedef pte_t *pagetable_t; // one page, holding PXMASK + 1 entries

#define CSR_READ(name)                                \
  ({                                                  \
    uint64 bits;                                      \
    __asm__ volatile("csrr %0, " #name : "=r"(bits)); \
    bits;                                             \
  })
#define CSR_WRITE(name, bits) __asm__ volatile("csrw " #name ", %0" : : "r"(bits) : "memory")

// Machine mode: only start.c may use these.
static inline uint64 r_mhartid(void) { return CSR_READ(mhartid); }
static inline uint64 r_mstatus(void) { return CSR_READ(mstatus); }
static inline uint64 r_mie(void) { return CSR_READ(mie); }
static inline uint64 r_medeleg(void) { return CSR_READ(medeleg); }
static inline uint64 r_mideleg(void) { return CSR_READ(mideleg); }
static inline uint64 r_mcounteren(void) { return CSR_READ(mcounteren); }
static inline void w_mstatus(uint64 value) { CSR_WRITE(mstatus, value); }
static inline void w_mie(uint64 value) { CSR_WRITE(mie, value); }
static inline void w_medeleg(uint64 value) { CSR_WRITE(medeleg, value); }
static inline void w_mideleg(uint64 value) { CSR_WRITE(mideleg, value); }
static inline void w_mcounteren(uint64 value) { CSR_WRITE(mcounteren, value); }
static inline void w_mepc(uint64 value) { CSR_WRITE(mepc, value); }
static inline void w_mtvec(uint64 value) { CSR_WRITE(mtvec, value); }
static inline void w_mscratch(uint64 value) { CSR_WRITE(mscratch, value); }
static inline void w_pmpaddr0(uint64 value) { CSR_WRITE(pmpaddr0, value); }
static inline void w_pmpcfg0(uint64 value) { CSR_WRITE(pmpcfg0, value); }
static inline uint64 r_time(void) { return CSR_READ(time); }

// The latest trap: why it happened, at which instruction, and the address or
// instruction at fault. The next trap overwrites all three.
static inline uint64 r_scause(void) { return CSR_READ(scause); }
static inline uint64 r_sepc(void) { return CSR_READ(sepc); }
static inline uint64 r_stval(void) { return CSR_READ(stval); }
static inline void w_sepc(uint64 value) { CSR_WRITE(sepc, value); }

// Where the next trap will jump.
static inline uint64 r_stvec(void) { return CSR_READ(stvec); }
static inline void w_stvec(uint64 value) { CSR_WRITE(stvec, value); }

static inline uint64 r_sstatus(void) { return CSR_READ(sstatus); }
static inline uint64 r_sie(void) { return CSR_READ(sie); }
static inline uint64 r_sip(void) { return CSR_READ(sip); }
static inline uint64 r_satp(void) { return CSR_READ(satp); }
static inline void w_sstatus(uint64 value) { CSR_WRITE(sstatus, value); }
static inline void w_sie(uint64 value) { CSR_WRITE(sie, value); }
static inline void w_sip(uint64 value) { CSR_WRITE(sip, value); }
static inline void w_satp(uint64 value) { CSR_WRITE(satp, value); }

// These concern the calling hart alone.
static inline int intr_get(void) { return (r_sstatus() & SSTATUS_SIE) != 0; }
static inline void intr_on(void) { w_sstatus(r_sstatus() | SSTATUS_SIE); }
static inline void intr_off(void) { w_sstatus(r_sstatus() & ~SSTATUS_SIE); }

// Rests until an interrupt is waiting, even if interrupts are off.
static inline void wfi(void) { __asm__ volatile("wfi"); }

// Makes this hart forget the translations that its TLB remembers.
static inline void sfence_vma(void) { __asm__ volatile("sfence.vma" : : : "memory"); }

#define REGISTER_READ(name)                           \
  ({                                                  \
    uint64 bits;                                      \
    __asm__ volatile("mv %0, " #name : "=r"(bits));   \
    bits;                                             \
  })

static inline uint64 r_ra(void) { return REGISTER_READ(ra); }
static inline uint64 r_sp(void) { return REGISTER_READ(sp); }

// Supervisor mode cannot read mhartid, so the kernel keeps a copy in tp.
static inline uint64 r_tp(void) { return REGISTER_READ(tp); }
static inline void w_tp(uint64 value) { __asm__ volatile("mv tp, %0" : : "r"(value)); }

#endif
