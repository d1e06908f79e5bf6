// From a system call's number to its function, and from the caller's
// registers to that function's arguments.

#include "types.h"
#include "riscv.h"
#include "proc.h"
#include "syscall.h"
#include "defs.h"

// Each takes its arguments with argint, argaddr and argstr.
// In sysproc.c:
uint64 sys_fork(void);
uint64 sys_exit(void);
uint64 sys_wait(void);
uint64 sys_kill(void);
uint64 sys_getpid(void);
uint64 sys_sbrk(void);
uint64 sys_sleep(void);
uint64 sys_uptime(void);
uint64 sys_getProcTick(void);
uint64 sys_sysinfo(void);
// In sysfile.c:
uint64 sys_open(void);
uint64 sys_close(void);
uint64 sys_read(void);
uint64 sys_write(void);
uint64 sys_dup(void);
uint64 sys_pipe(void);
uint64 sys_fstat(void);
uint64 sys_link(void);
uint64 sys_unlink(void);
uint64 sys_mkdir(void);
uint64 sys_mknod(void);
uint64 sys_chdir(void);
uint64 sys_exec(void);

static uint64 (*syscalls[])(void) = {
  [SYS_fork] = sys_fork,
  [SYS_exit] = sys_exit,
  [SYS_wait] = sys_wait,
  [SYS_kill] = sys_kill,
  [SYS_getpid] = sys_getpid,
  [SYS_sbrk] = sys_sbrk,
  [SYS_sleep] = sys_sleep,
  [SYS_uptime] = sys_uptime,
  [SYS_getProcTick] = sys_getProcTick,
  [SYS_sysinfo] = sys_sysinfo,
  [SYS_open] = sys_open,
  [SYS_close] = sys_close,
  [SYS_read] = sys_read,
  [SYS_write] = sys_write,
  [SYS_dup] = sys_dup,
  [SYS_pipe] = sys_pipe,
  [SYS_fstat] = sys_fstat,
  [SYS_link] = sys_link,
  [SYS_unlink] = sys_unlink,
  [SYS_mkdir] = sys_mkdir,
  [SYS_mknod] = sys_mknod,
  [SYS_chdir] = sys_chdir,
  [SYS_exec] = sys_exec,
};

// Runs the call whose number is in a7. The program finds the result in a0.
void syscall(void)
{
  struct proc *p = myproc();
  uint64 number = p->trapframe->a7;
  uint64 result = -1;

  if (number < NELEM(syscalls) && syscalls[number] != 0)
    result = syscalls[number]();
  else
    printf("%d %s: unknown sys call %ld\n", p->pid, p->name, number);
  p->trapframe->a0 = result;
}

// Arguments count from 0, and are where any C call puts them: in a0 to a5.
static uint64 argraw(int index)
{
  struct trapframe *frame = myproc()->trapframe;
  uint64 arguments[] = {frame->a0, frame->a1, frame->a2, frame->a3, frame->a4, frame->a5};

  if (index < 0 || index >= NELEM(arguments))
    panic("argraw");
  return arguments[index];
}

void argint(int index, int *value)
{
  *value = (int)argraw(index);
}

// The address is not checked here. copyin and copyout do that as they use it.
void argaddr(int index, uint64 *va)
{
  *va = argraw(index);
}

// Copies a string argument into `buffer`. Returns its length, or -1.
int argstr(int index, char *buffer, int size)
{
  return fetchstr(argraw(index), buffer, size);
}

// Copies a string from the caller's memory. Returns its length, or -1.
int fetchstr(uint64 va, char *buffer, int size)
{
  return copyinstr(myproc()->pagetable, buffer, va, size) == 0 ? strlen(buffer) : -1;
}

// Copies a pointer from the caller's memory. Returns 0 or -1.
int fetchaddr(uint64 va, uint64 *value)
{
  return copyin(myproc()->pagetable, (char *)value, va, sizeof *value);
}
