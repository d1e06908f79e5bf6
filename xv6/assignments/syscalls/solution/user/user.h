// Everything that a program can call.
#pragma once

#include "kernel/types.h"

struct stat;    // kernel/stat.h
struct sysinfo; // kernel/sysinfo.h

// System calls. Each returns -1 when it fails.

// Processes
int fork(void);                          // the child's pid; in the child, 0
int exec(const char *path, char **argv); // returns only if it fails
int exit(int status) __attribute__((noreturn));
int wait(int *status);                   // a dead child's pid; status may be 0
int kill(int pid);                       // its exit status will be -1
int getpid(void);

// Memory and time. A tick is a tenth of a second.
char *sbrk(int change); // moves the end of memory, and returns the old end
int sleep(int ticks);
int uptime(void);       // in ticks
int getProcTick(int pid); // ticks since that process was made
int sysinfo(struct sysinfo *info);

// Descriptors. A new one is always the lowest that is free.
int open(const char *path, int mode);       // modes are in kernel/fcntl.h
int pipe(int *fds);                         // fds[0] reads what fds[1] writes
int dup(int fd);
int read(int fd, void *buffer, int length); // 0 at the end of the file
int write(int fd, const void *buffer, int length);
int fstat(int fd, struct stat *status);
int close(int fd);

// Names
int link(const char *old_path, const char *new_path);
int unlink(const char *path); // a directory must be empty
int mkdir(const char *path);
int mknod(const char *path, short major, short minor);
int chdir(const char *path);

// ulib.c
uint strlen(const char *string);
int strcmp(const char *left, const char *right);
char *strcpy(char *destination, const char *source);
char *strchr(const char *string, char wanted);
int atoi(const char *digits);
void *memset(void *destination, int byte, uint length);
void *memmove(void *destination, const void *source, int length);
void *memcpy(void *destination, const void *source, uint length);
int memcmp(const void *left, const void *right, uint length);
char *gets(char *line, int size);
int stat(const char *path, struct stat *status);

// printf.c: %d, %u and %x (%ld, %lu and %lx for 64 bits), %p, %s, %c and %%
void printf(const char *format, ...);
void fprintf(int fd, const char *format, ...);

// umalloc.c
void *malloc(uint size);
void free(void *pointer);
