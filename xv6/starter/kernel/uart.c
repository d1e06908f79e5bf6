// The serial port, a 16550. It moves bytes; console.c gives them meaning.

#include "types.h"
#include "memlayout.h"
#include "spinlock.h"
#include "defs.h"

// Its registers are one byte each. Some addresses have several uses.
static volatile uchar *const uart = (volatile uchar *)UART0;
enum {
  RHR = 0, // read: the next byte received
  THR = 0, // write: a byte to send
  IER = 1, // which events interrupt
  ISR = 2, // read: which event did
  FCR = 2, // write: controls the chip's queues
  LCR = 3, // the format on the wire
  LSR = 5, // what the chip is ready for
  DLL = 0, // while LCR_BAUD_LATCH is set: the clock divisor, low byte
  DLM = 1, // and high byte
};
#define IER_RX_ENABLE 0x01
#define IER_TX_ENABLE 0x02
#define FCR_ENABLE_AND_CLEAR 0x07
#define LCR_EIGHT_BITS 0x03
#define LCR_BAUD_LATCH 0x80
#define LSR_RX_READY 0x01
#define LSR_TX_IDLE 0x20
#define DIVISOR_38400_BAUD 3

extern volatile int panicked;

// Programs' output waits here while the chip is busy.
static struct {
  struct spinlock lock;
  char bytes[64];
  uint queued; // ever; queued - sent are still in `bytes`
  uint sent;
} output;

void uartinit(void)
{
  initlock(&output.lock, "uart");

  uart[IER] = 0;
  uart[LCR] = LCR_BAUD_LATCH;
  uart[DLL] = DIVISOR_38400_BAUD;
  uart[DLM] = 0;
  uart[LCR] = LCR_EIGHT_BITS;
  uart[FCR] = FCR_ENABLE_AND_CLEAR;
  uart[IER] = IER_RX_ENABLE | IER_TX_ENABLE;
}

// After a panic, its message should be the last thing on the screen.
static void freeze_if_panicked(void)
{
  while (panicked)
    continue;
}

static int output_is_full(void)
{
  return output.queued - output.sent == sizeof output.bytes;
}

// Sends what the chip will take now. It interrupts when it can take more.
// The caller holds output.lock.
static void uartstart(void)
{
  int writers_may_wait = output_is_full();

  while (output.sent != output.queued && (uart[LSR] & LSR_TX_IDLE))
    uart[THR] = output.bytes[output.sent++ % sizeof output.bytes];
  if (writers_may_wait)
    wakeup(&output);
}

// Queues a byte for a process, which may have to sleep until there is room.
void uartputc(int byte)
{
  acquire(&output.lock);
  freeze_if_panicked();
  while (output_is_full())
    sleep(&output, &output.lock);
  output.bytes[output.queued++ % sizeof output.bytes] = byte;
  uartstart();
  release(&output.lock);
}

// Sends a byte ahead of the queue, for callers that must not sleep.
void uartputc_sync(int byte)
{
  freeze_if_panicked();
  while (!(uart[LSR] & LSR_TX_IDLE))
    continue;
  uart[THR] = byte;
}

// The next byte received, or -1 if there is none yet.
int uartgetc(void)
{
  return (uart[LSR] & LSR_RX_READY) ? uart[RHR] : -1;
}

// A byte has arrived, or one has left, or both.
void uartintr(void)
{
  (void)uart[ISR]; // reading it acknowledges "ready to send"

  for (int key = uartgetc(); key >= 0; key = uartgetc())
    consoleintr(key);

  acquire(&output.lock);
  uartstart();
  release(&output.lock);
}
