// Formatted output. Text is gathered and written in one go, since a system
// call for each character would be slow. Nothing is kept between calls.

#include <stdarg.h>

#include "kernel/types.h"
#include "user/user.h"

struct output {
  int fd;
  int length;
  char bytes[128];
};

static void flush(struct output *output)
{
  write(output->fd, output->bytes, output->length);
  output->length = 0;
}

static void put(struct output *output, char byte)
{
  if (output->length == sizeof output->bytes)
    flush(output);
  output->bytes[output->length++] = byte;
}

static void put_string(struct output *output, const char *string)
{
  for (const char *next = string ? string : "(null)"; *next != '\0'; next++)
    put(output, *next);
}

// Pads with zeros to at least `width` digits.
static void put_unsigned(struct output *output, uint64 value, uint base, int width)
{
  char digits[20];
  int count = 0;

  for (; value != 0 || count < width; value /= base)
    digits[count++] = "0123456789abcdef"[value % base];
  while (count > 0)
    put(output, digits[--count]);
}

static void put_signed(struct output *output, long value)
{
  if (value < 0)
    put(output, '-');
  put_unsigned(output, value < 0 ? -(uint64)value : value, 10, 1);
}

static void put_argument(struct output *output, char conversion, int is_long, va_list *arguments)
{
  switch (conversion) {
  case 'd':
    put_signed(output, is_long ? va_arg(*arguments, long) : va_arg(*arguments, int));
    break;
  case 'u':
  case 'x':
    put_unsigned(output, is_long ? va_arg(*arguments, uint64) : va_arg(*arguments, uint),
                 conversion == 'u' ? 10 : 16, 1);
    break;
  case 'p':
    put_string(output, "0x");
    put_unsigned(output, va_arg(*arguments, uint64), 16, 16);
    break;
  case 's':
    put_string(output, va_arg(*arguments, char *));
    break;
  case 'c':
    put(output, va_arg(*arguments, int));
    break;
  default:
    // "%%" is a percent sign. Anything else is shown as it was written.
    put(output, '%');
    if (conversion != '%')
      put(output, conversion);
  }
}

static void print(int fd, const char *format, va_list *arguments)
{
  struct output output;

  output.fd = fd;
  output.length = 0;
  for (const char *next = format; *next != '\0'; next++) {
    if (*next != '%') {
      put(&output, *next);
      continue;
    }
    int is_long = 0;
    while (*++next == 'l')
      is_long = 1;
    if (is_long && strchr("dux", *next) == 0) {
      put_argument(&output, 'u', 1, arguments); // in xv6, a bare %l means %lu
      next--;
    } else if (*next != '\0') {
      put_argument(&output, *next, is_long, arguments);
    } else {
      break;
    }
  }
  flush(&output);
}

void fprintf(int fd, const char *format, ...)
{
  va_list arguments;

  va_start(arguments, format);
  print(fd, format, &arguments);
  va_end(arguments);
}

void printf(const char *format, ...)
{
  va_list arguments;

  va_start(arguments, format);
  print(1, format, &arguments);
  va_end(arguments);
}
