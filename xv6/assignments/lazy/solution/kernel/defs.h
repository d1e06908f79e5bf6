// What each kernel file offers to the others, from the bottom layer up.
// A function's contract is written above its definition.
#pragma once

#include "types.h"
#include "riscv.h"

#define NELEM(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))

struct buf;
struct context;
struct cpu;
struct file;
struct inode;
struct pipe;
struct proc;
struct sleeplock;
struct spinlock;
struct stat;
struct superblock;

// string.c
void *memset(void *destination, int byte, uint length);
void *memmove(void *destination, const void *source, uint length);
void *memcpy(void *destination, const void *source, uint length);
int memcmp(const void *left, const void *right, uint length);
int strlen(const char *string);
int strncmp(const char *left, const char *right, uint limit);
char *strncpy(char *destination, const char *source, int size);
char *safestrcpy(char *destination, const char *source, int size);

// spinlock.c
void initlock(struct spinlock *lock, char *name);
void acquire(struct spinlock *lock);
void release(struct spinlock *lock);
int holding(struct spinlock *lock);
void push_off(void);
void pop_off(void);

// printf.c
void printfinit(void);
void printf(char *format, ...);
void panic(char *reason) __attribute__((noreturn));

// kalloc.c
void kinit(void);
void *kalloc(void);
void kfree(void *pa);
uint64 kfreebytes(void);

// vm.c
pte_t *walk(pagetable_t pagetable, uint64 va, int alloc);
uint64 walkaddr(pagetable_t pagetable, uint64 va);
int mappages(pagetable_t pagetable, uint64 va, uint64 size, uint64 pa, int flags);
void kvmmap(pagetable_t pagetable, uint64 va, uint64 pa, uint64 size, int flags);
void kvminit(void);
void kvminithart(void);
pagetable_t uvmcreate(void);
void uvmfirst(pagetable_t pagetable, uchar *code, uint size);
uint64 uvmalloc(pagetable_t pagetable, uint64 old_size, uint64 new_size, int extra_flags);
uint64 uvmdealloc(pagetable_t pagetable, uint64 old_size, uint64 new_size);
void uvmunmap(pagetable_t pagetable, uint64 va, uint64 pages, int do_free);
void uvmfree(pagetable_t pagetable, uint64 size);
int uvmcopy(pagetable_t parent, pagetable_t child, uint64 size);
void uvmclear(pagetable_t pagetable, uint64 va);
int uvmdemand(pagetable_t pagetable, uint64 va);
int copyout(pagetable_t pagetable, uint64 dstva, char *source, uint64 length);
int copyin(pagetable_t pagetable, char *destination, uint64 srcva, uint64 length);
int copyinstr(pagetable_t pagetable, char *destination, uint64 srcva, uint64 size);

// swtch.S
void swtch(struct context *save, struct context *load);

// proc.c
int cpuid(void);
struct cpu *mycpu(void);
struct proc *myproc(void);
void procinit(void);
void proc_mapstacks(pagetable_t pagetable);
pagetable_t proc_pagetable(struct proc *p);
void proc_freepagetable(pagetable_t pagetable, uint64 size);
void userinit(void);
int growproc(int change);
int fork(void);
void exit(int status) __attribute__((noreturn));
int wait(uint64 status_va);
void scheduler(void) __attribute__((noreturn));
void sched(void);
void yield(void);
void sleep(void *chan, struct spinlock *lock);
void wakeup(void *chan);
int kill(int pid);
void setkilled(struct proc *p);
int killed(struct proc *p);
int either_copyout(int to_user, uint64 destination, void *source, uint64 length);
int either_copyin(void *destination, int from_user, uint64 source, uint64 length);
int proccount(void);
void procdump(void);

// sleeplock.c
void initsleeplock(struct sleeplock *lock, char *name);
void acquiresleep(struct sleeplock *lock);
void releasesleep(struct sleeplock *lock);
int holdingsleep(struct sleeplock *lock);

// trap.c
extern uint ticks;
extern struct spinlock tickslock;
void trapinit(void);
void trapinithart(void);
void usertrapret(void);

// syscall.c
void argint(int index, int *value);
void argaddr(int index, uint64 *va);
int argstr(int index, char *buffer, int size);
int fetchaddr(uint64 va, uint64 *value);
int fetchstr(uint64 va, char *buffer, int size);
void syscall(void);

// plic.c
void plicinit(void);
void plicinithart(void);
int plic_claim(void);
void plic_complete(int irq);

// uart.c
void uartinit(void);
void uartputc(int byte);
void uartputc_sync(int byte);
int uartgetc(void);
void uartintr(void);

// console.c
void consoleinit(void);
void consputc(int byte);
void consoleintr(int key);

// virtio_disk.c
void virtio_disk_init(void);
void virtio_disk_rw(struct buf *buffer, int write);
void virtio_disk_intr(void);

// bio.c
void binit(void);
struct buf *bread(uint dev, uint blockno);
void bwrite(struct buf *buffer);
void brelse(struct buf *buffer);
void bpin(struct buf *buffer);
void bunpin(struct buf *buffer);

// log.c
void initlog(int dev, struct superblock *super);
void begin_op(void);
void log_write(struct buf *buffer);
void end_op(void);

// fs.c
void fsinit(int dev);
void iinit(void);
struct inode *ialloc(uint dev, short type);
struct inode *idup(struct inode *inode);
void ilock(struct inode *inode);
void iunlock(struct inode *inode);
void iupdate(struct inode *inode);
void iput(struct inode *inode);
void iunlockput(struct inode *inode);
void itrunc(struct inode *inode);
void stati(struct inode *inode, struct stat *status);
int readi(struct inode *inode, int to_user, uint64 destination, uint offset, uint length);
int writei(struct inode *inode, int from_user, uint64 source, uint offset, uint length);
int namecmp(const char *left, const char *right);
struct inode *dirlookup(struct inode *directory, char *name, uint *offset);
int dirlink(struct inode *directory, char *name, uint inum);
struct inode *namei(char *path);
struct inode *nameiparent(char *path, char *name);

// pipe.c
int pipealloc(struct file **reader, struct file **writer);
void pipeclose(struct pipe *pipe, int writable);
int piperead(struct pipe *pipe, uint64 va, int length);
int pipewrite(struct pipe *pipe, uint64 va, int length);

// file.c
void fileinit(void);
struct file *filealloc(void);
struct file *filedup(struct file *file);
void fileclose(struct file *file);
int filestat(struct file *file, uint64 va);
int fileread(struct file *file, uint64 va, int length);
int filewrite(struct file *file, uint64 va, int length);

// exec.c
int exec(char *path, char **argv);
