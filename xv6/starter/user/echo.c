// echo [WORD...]: prints its arguments on one line.

#include "kernel/types.h"
#include "user/user.h"

int main(int argc, char **argv)
{
  for (int i = 1; i < argc; i++)
    printf(i == 1 ? "%s" : " %s", argv[i]);
  printf("\n");
  return 0;
}
