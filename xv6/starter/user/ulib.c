// The small C library that every program is linked with.

#include "kernel/types.h"
#include "kernel/fcntl.h"
#include "user/user.h"

int main(int argc, char **argv);

// A program starts here, so that main has somewhere to return to.
void _main(int argc, char **argv)
{
  exit(main(argc, argv));
}

uint strlen(const char *string)
{
  const char *last = string;

  while (*last != '\0')
    last++;
  return last - string;
}

int strcmp(const char *left, const char *right)
{
  int i = 0;

  while (left[i] == right[i] && left[i] != '\0')
    i++;
  return (uchar)left[i] - (uchar)right[i];
}

char *strcpy(char *destination, const char *source)
{
  return memcpy(destination, source, strlen(source) + 1);
}

// Unlike the standard one, this never finds the final zero.
char *strchr(const char *string, char wanted)
{
  while (*string != '\0' && *string != wanted)
    string++;
  return *string != '\0' ? (char *)string : 0;
}

// Reads up to the first character that is not a digit. There is no sign.
int atoi(const char *digits)
{
  uint value = 0;

  for (; *digits >= '0' && *digits <= '9'; digits++)
    value = 10 * value + (*digits - '0');
  return value;
}

void *memset(void *destination, int byte, uint length)
{
  char *stop = (char *)destination + length;

  for (char *next = destination; next != stop; next++)
    *next = byte;
  return destination;
}

// The two areas may overlap: the direction is chosen so that each byte is read
// before it is overwritten.
void *memmove(void *destination, const void *source, int length)
{
  char *to = destination;
  const char *from = source;

  if (to < from) {
    for (int i = 0; i < length; i++)
      to[i] = from[i];
  } else {
    for (int i = length - 1; i >= 0; i--)
      to[i] = from[i];
  }
  return destination;
}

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

// Reads a line, newline included, from descriptor 0. At the end of the file
// the line is empty. Going byte by byte leaves later lines for other readers.
char *gets(char *line, int size)
{
  char *next = line;

  while (next < line + size - 1 && read(0, next, 1) == 1) {
    if (*next++ == '\n')
      break;
  }
  *next = '\0';
  return line;
}

int stat(const char *path, struct stat *status)
{
  int fd = open(path, O_RDONLY);
  int result = fstat(fd, status); // fails too if open did

  close(fd);
  return result;
}
