// The kernel has no C library. These stand in for the parts it needs.

#include "types.h"
#include "defs.h"

// Whole pages are filled and copied all the time. When addresses and length
// are multiples of eight, that can go a word at a time.
static int is_word_multiple(uint64 bits)
{
  return bits % sizeof(uint64) == 0;
}

void *memset(void *destination, int byte, uint length)
{
  uchar *start = destination;
  uchar *stop = start + length;

  if (is_word_multiple((uint64)start | length)) {
    uint64 pattern = (uchar)byte * 0x0101010101010101UL;
    for (uint64 *word = destination; word != (uint64 *)stop; word++)
      *word = pattern;
  } else {
    for (uchar *next = start; next != stop; next++)
      *next = byte;
  }
  return destination;
}

// The two areas may overlap.
void *memmove(void *destination, const void *source, uint length)
{
  uchar *to = destination;
  const uchar *from = source;
  const uchar *stop = from + length;

  if (from < to && to < stop) {
    // Going forwards would overwrite bytes before they were read.
    while (length-- > 0)
      to[length] = from[length];
  } else if (is_word_multiple((uint64)to | (uint64)from | length)) {
    for (; from != stop; from += sizeof(uint64), to += sizeof(uint64))
      *(uint64 *)to = *(const uint64 *)from;
  } else {
    for (; from != stop; from++, to++)
      *to = *from;
  }
  return destination;
}

// The compiler calls this by itself to assign one struct to another.
void *memcpy(void *destination, const void *source, uint length)
{
  return memmove(destination, source, length);
}

int memcmp(const void *left, const void *right, uint length)
{
  for (uint i = 0; i < length; i++) {
    int difference = ((const uchar *)left)[i] - ((const uchar *)right)[i];
    if (difference != 0)
      return difference;
  }
  return 0;
}

int strlen(const char *string)
{
  const char *last = string;

  while (*last != '\0')
    last++;
  return last - string;
}

int strncmp(const char *left, const char *right, uint limit)
{
  for (uint i = 0; i < limit; i++) {
    if (left[i] != right[i] || left[i] == '\0')
      return (uchar)left[i] - (uchar)right[i];
  }
  return 0;
}

// Writes exactly `size` bytes, padding with zeros. A source that fills them
// all is left without a final zero, as directory entries want it.
char *strncpy(char *destination, const char *source, int size)
{
  for (int i = 0; i < size; i++) {
    destination[i] = *source;
    if (*source != '\0')
      source++;
  }
  return destination;
}

// Cuts the source short if need be, so the result always ends in a zero.
char *safestrcpy(char *destination, const char *source, int size)
{
  if (size > 0) {
    strncpy(destination, source, size - 1);
    destination[size - 1] = '\0';
  }
  return destination;
}
