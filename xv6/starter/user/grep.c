// grep PATTERN [FILE...]: prints the lines that match. In a pattern, "." is any
// character, "*" repeats the one before it, "^" is the start and "$" the end.
// The exit status is 0 if a line matched, 1 if none did, and 2 after an error.

#include "kernel/types.h"
#include "kernel/fcntl.h"
#include "user/user.h"

#define MAX_LINE 4096 // a longer line is searched in pieces

static int accepts(char symbol, char character)
{
  return character != '\0' && (symbol == '.' || symbol == character);
}

// Does the pattern match at the very start of the text?
static int matches_prefix(const char *pattern, const char *text)
{
  while (*pattern != '\0') {
    if (pattern[1] == '*') {
      // Try the rest after no repeats, after one, and so on.
      if (matches_prefix(pattern + 2, text))
        return 1;
      if (!accepts(*pattern, *text++))
        return 0;
    } else if (strcmp(pattern, "$") == 0) {
      return *text == '\0';
    } else if (!accepts(*pattern++, *text++)) {
      return 0;
    }
  }
  return 1;
}

static int print_if_matching(const char *pattern, const char *line)
{
  int found = 0;

  if (*pattern == '^') {
    found = matches_prefix(pattern + 1, line);
  } else {
    for (int start = 0, last = strlen(line); start <= last && !found; start++)
      found = matches_prefix(pattern, line + start);
  }
  if (found)
    printf("%s\n", line);
  return found;
}

// Returns how many lines matched.
static int search(const char *pattern, int fd)
{
  static char chunk[1024], line[MAX_LINE + 1];
  int count, length = 0, matches = 0;

  while ((count = read(fd, chunk, sizeof chunk)) > 0) {
    for (int i = 0; i < count; i++) {
      if (chunk[i] == '\n' || length == MAX_LINE) {
        line[length] = '\0';
        matches += print_if_matching(pattern, line);
        length = 0;
      }
      if (chunk[i] != '\n')
        line[length++] = chunk[i];
    }
  }
  line[length] = '\0'; // the last line may have no newline
  return matches + (length > 0 && print_if_matching(pattern, line));
}

int main(int argc, char **argv)
{
  int matches = 0, failed = 0;

  if (argc < 2) {
    fprintf(2, "usage: grep PATTERN [FILE...]\n");
    return 2;
  }
  if (argc == 2)
    matches = search(argv[1], 0);

  for (char **path = argv + 2; *path != 0; path++) {
    int fd = open(*path, O_RDONLY);
    if (fd < 0) {
      fprintf(2, "grep: cannot open %s\n", *path);
      failed = 1;
      continue;
    }
    matches += search(argv[1], fd);
    close(fd);
  }
  return failed ? 2 : matches == 0;
}
