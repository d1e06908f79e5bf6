// The kernel's own messages. They never sleep, so they work anywhere, even in
// an interrupt handler.

#include <stdarg.h>

#include "types.h"
#include "spinlock.h"
#include "defs.h"

// Keeps the messages of different harts from mixing.
static struct spinlock print_lock;

// Set once a panic's message is out. uart.c then stays silent.
volatile int panicked;

void printfinit(void)
{
  initlock(&print_lock, "printf");
}

static void print_string(const char *string)
{
  for (const char *next = string ? string : "(null)"; *next != '\0'; next++)
    consputc(*next);
}

// Pads with zeros to at least `width` digits.
static void print_unsigned(uint64 value, uint base, int width)
{
  char digits[20];
  int count = 0;

  for (; value != 0 || count < width; value /= base)
    digits[count++] = "0123456789abcdef"[value % base];
  while (count > 0)
    consputc(digits[--count]);
}

static void print_signed(long value)
{
  if (value < 0)
    consputc('-');
  print_unsigned(value < 0 ? -(uint64)value : value, 10, 1);
}

static void print_argument(char conversion, int is_long, va_list *arguments)
{
  switch (conversion) {
  case 'd':
    print_signed(is_long ? va_arg(*arguments, long) : va_arg(*arguments, int));
    break;
  case 'u':
  case 'x':
    print_unsigned(is_long ? va_arg(*arguments, uint64) : va_arg(*arguments, uint),
                   conversion == 'u' ? 10 : 16, 1);
    break;
  case 'p':
    print_string("0x");
    print_unsigned(va_arg(*arguments, uint64), 16, 16);
    break;
  case 's':
    print_string(va_arg(*arguments, char *));
    break;
  case 'c':
    consputc(va_arg(*arguments, int));
    break;
  default:
    // "%%" is a percent sign. Anything else is shown as it was written.
    consputc('%');
    if (conversion != '%')
      consputc(conversion);
  }
}

// Knows %d, %u and %x (%ld, %lu and %lx for 64 bits), %p, %s, %c and %%.
void printf(char *format, ...)
{
  va_list arguments;

  va_start(arguments, format);
  acquire(&print_lock);
  for (char *next = format; *next != '\0'; next++) {
    if (*next != '%') {
      consputc(*next);
      continue;
    }
    int is_long = 0;
    while (*++next == 'l')
      is_long = 1;
    if (*next == '\0')
      break;
    print_argument(*next, is_long, &arguments);
  }
  release(&print_lock);
  va_end(arguments);
}

// Stops the kernel because one of its own rules is broken. Nothing that a user
// program does should be able to get here.
void panic(char *reason)
{
  // No lock is taken, since a lock may be what went wrong.
  intr_off();
  print_string("panic: ");
  print_string(reason);
  consputc('\n');
  panicked = 1;
  while (1)
    continue;
}
