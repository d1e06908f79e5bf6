// The PLIC gathers the devices' interrupts and offers each to all the harts.
// The first hart to claim one serves it.

#include "types.h"
#include "memlayout.h"
#include "defs.h"

static volatile uint32 *plic_register(uint64 address)
{
  return (volatile uint32 *)address;
}

// A source is heard only if its priority is above the hart's threshold.
void plicinit(void)
{
  plic_register(PLIC_PRIORITY)[UART0_IRQ] = 1;
  plic_register(PLIC_PRIORITY)[VIRTIO0_IRQ] = 1;
}

void plicinithart(void)
{
  *plic_register(PLIC_SPRIORITY(cpuid())) = 0;
  *plic_register(PLIC_SENABLE(cpuid())) = 1 << UART0_IRQ | 1 << VIRTIO0_IRQ;
}

// Returns the number of a waiting interrupt, or 0. That device cannot
// interrupt again before plic_complete.
int plic_claim(void)
{
  return *plic_register(PLIC_SCLAIM(cpuid()));
}

void plic_complete(int irq)
{
  *plic_register(PLIC_SCLAIM(cpuid())) = irq;
}
