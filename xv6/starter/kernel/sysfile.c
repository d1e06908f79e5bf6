// System calls about descriptors and paths. user/user.h describes them.
// Their arguments come from a program, so each one is checked.

#include "types.h"
#include "param.h"
#include "riscv.h"
#include "stat.h"
#include "fcntl.h"
#include "fs.h"
#include "file.h"
#include "proc.h"
#include "defs.h"

// ---- Descriptors ----

// The open file that an argument names, or 0.
static struct file *argfile(int index)
{
  int fd;

  argint(index, &fd);
  return fd >= 0 && fd < NOFILE ? myproc()->ofile[fd] : 0;
}

// Hands the caller's reference to the lowest free descriptor, and returns that
// or -1. The shell's redirections count on its being the lowest.
static int fdalloc(struct file *file)
{
  struct file **table = myproc()->ofile;
  int fd = 0;

  while (fd < NOFILE && table[fd] != 0)
    fd++;
  if (fd == NOFILE)
    return -1;
  table[fd] = file;
  return fd;
}

// Closes a file, and frees its descriptor unless it never got one.
static void discard(struct file *file, int fd)
{
  if (fd >= 0)
    myproc()->ofile[fd] = 0;
  fileclose(file);
}

uint64 sys_close(void)
{
  struct file *file = argfile(0);
  int fd;

  if (file == 0)
    return -1;
  argint(0, &fd);
  discard(file, fd);
  return 0;
}

uint64 sys_dup(void)
{
  struct file *file = argfile(0);
  int fd = file ? fdalloc(file) : -1;

  if (fd >= 0)
    filedup(file);
  return fd;
}

// read and write take the same arguments.
static int transfer(int (*move)(struct file *, uint64, int))
{
  struct file *file = argfile(0);
  uint64 va;
  int length;

  argaddr(1, &va);
  argint(2, &length);
  return file ? move(file, va, length) : -1;
}

uint64 sys_read(void)
{
  return transfer(fileread);
}

uint64 sys_write(void)
{
  return transfer(filewrite);
}

uint64 sys_fstat(void)
{
  struct file *file = argfile(0);
  uint64 status_va;

  argaddr(1, &status_va);
  return file ? filestat(file, status_va) : -1;
}

uint64 sys_pipe(void)
{
  struct file *reader, *writer;
  uint64 fds_va;
  int fds[2];

  argaddr(0, &fds_va);
  if (pipealloc(&reader, &writer) < 0)
    return -1;

  fds[0] = fdalloc(reader);
  fds[1] = fdalloc(writer);
  if (fds[0] >= 0 && fds[1] >= 0 &&
      copyout(myproc()->pagetable, fds_va, (char *)fds, sizeof fds) == 0)
    return 0;

  discard(reader, fds[0]);
  discard(writer, fds[1]);
  return -1;
}

// ---- Paths ----

// Runs `action` on the path in argument 0, as one operation of the log.
static int with_path(int (*action)(char *path))
{
  char path[MAXPATH];

  if (argstr(0, path, sizeof path) < 0)
    return -1;
  begin_op();
  int result = action(path);
  end_op();
  return result;
}

// namei and nameiparent, with the result locked.
static struct inode *lock_path(char *path)
{
  struct inode *inode = namei(path);

  if (inode != 0)
    ilock(inode);
  return inode;
}

static struct inode *lock_parent(char *path, char *name)
{
  struct inode *parent = nameiparent(path, name);

  if (parent != 0)
    ilock(parent);
  return parent;
}

static void adjust_nlink(struct inode *inode, int change)
{
  inode->nlink += change;
  iupdate(inode);
}

// Enters a new inode in its parent, both being locked. That comes last, so
// that a failure leaves no name behind.
static int give_first_name(struct inode *parent, char *name, struct inode *child)
{
  int is_directory = child->type == T_DIR;

  if (is_directory && (dirlink(child, ".", child->inum) < 0 ||
                       dirlink(child, "..", parent->inum) < 0))
    return -1;
  if (dirlink(parent, name, child->inum) < 0)
    return -1;
  if (is_directory)
    adjust_nlink(parent, +1); // the child's ".." names it
  return 0;
}

// Returns a new, locked inode under a locked parent, or 0.
static struct inode *create_in(struct inode *parent, char *name, short type)
{
  struct inode *child = ialloc(parent->dev, type);

  if (child == 0)
    return 0;
  ilock(child);
  adjust_nlink(child, +1);
  if (give_first_name(parent, name, child) == 0)
    return child;

  adjust_nlink(child, -1); // so that iput frees it
  iunlockput(child);
  return 0;
}

// Returns a new, locked inode at `path`, or 0. When a plain file is asked for,
// as by open, a file or device that is there already will do.
static struct inode *create(char *path, short type, short major, short minor)
{
  char name[DIRSIZ];
  struct inode *parent = lock_parent(path, name);

  if (parent == 0)
    return 0;

  struct inode *existing = dirlookup(parent, name, 0);
  struct inode *fresh = existing ? 0 : create_in(parent, name, type);
  iunlockput(parent);

  if (existing != 0) {
    ilock(existing); // only now, for it might be "." or ".."
    if (type == T_FILE && existing->type != T_DIR)
      return existing;
    iunlockput(existing);
  } else if (fresh != 0) {
    fresh->major = major;
    fresh->minor = minor;
    iupdate(fresh);
  }
  return fresh;
}

static int may_open(struct inode *inode, int mode)
{
  if (inode->type == T_DIR)
    return mode == O_RDONLY; // only the kernel writes directory entries
  if (inode->type == T_DEVICE)
    return inode->major >= 0 && inode->major < NDEV;
  return 1;
}

static int open_path(char *path)
{
  int mode;

  argint(1, &mode);
  struct inode *inode = mode & O_CREATE ? create(path, T_FILE, 0, 0) : lock_path(path);
  if (inode == 0)
    return -1;

  struct file *file = may_open(inode, mode) ? filealloc() : 0;
  int fd = file ? fdalloc(file) : -1;
  if (fd < 0) {
    if (file != 0)
      fileclose(file);
    iunlockput(inode);
    return -1;
  }

  file->ip = inode; // takes over our reference
  file->type = inode->type == T_DEVICE ? FD_DEVICE : FD_INODE;
  file->major = inode->major;
  file->readable = (mode & O_WRONLY) == 0;
  file->writable = (mode & (O_WRONLY | O_RDWR)) != 0;
  if (inode->type == T_FILE && (mode & O_TRUNC))
    itrunc(inode);
  iunlock(inode);
  return fd;
}

uint64 sys_open(void)
{
  return with_path(open_path);
}

static int create_and_forget(char *path, short type, short major, short minor)
{
  struct inode *inode = create(path, type, major, minor);

  if (inode == 0)
    return -1;
  iunlockput(inode);
  return 0;
}

static int make_directory(char *path)
{
  return create_and_forget(path, T_DIR, 0, 0);
}

uint64 sys_mkdir(void)
{
  return with_path(make_directory);
}

static int make_device(char *path)
{
  int major, minor;

  argint(1, &major);
  argint(2, &minor);
  return create_and_forget(path, T_DEVICE, major, minor);
}

uint64 sys_mknod(void)
{
  return with_path(make_device);
}

static int change_directory(char *path)
{
  struct proc *p = myproc();
  struct inode *target = lock_path(path);

  if (target == 0)
    return -1;
  int is_directory = target->type == T_DIR;
  iunlock(target);

  iput(is_directory ? p->cwd : target);
  if (!is_directory)
    return -1;
  p->cwd = target;
  return 0;
}

uint64 sys_chdir(void)
{
  return with_path(change_directory);
}

static int add_name(char *path, struct inode *inode)
{
  char name[DIRSIZ];
  struct inode *parent = lock_parent(path, name);

  if (parent == 0)
    return -1;
  int result = parent->dev == inode->dev ? dirlink(parent, name, inode->inum) : -1;
  iunlockput(parent);
  return result;
}

static int link_path(char *old_path)
{
  char new_path[MAXPATH];
  struct inode *inode = argstr(1, new_path, sizeof new_path) < 0 ? 0 : lock_path(old_path);

  if (inode == 0)
    return -1;
  if (inode->type == T_DIR) {
    iunlockput(inode); // a second name could tie the tree into a loop
    return -1;
  }

  // Directories are locked before their files, so this one must be unlocked
  // for a while. Counting the name first keeps it safe from unlink meanwhile.
  adjust_nlink(inode, +1);
  iunlock(inode);
  int result = add_name(new_path, inode);
  ilock(inode);
  if (result < 0)
    adjust_nlink(inode, -1);
  iunlockput(inode);
  return result;
}

uint64 sys_link(void)
{
  return with_path(link_path);
}

static int is_dot_or_dot_dot(char *name)
{
  return namecmp(name, ".") == 0 || namecmp(name, "..") == 0;
}

static int isdirempty(struct inode *directory)
{
  struct dirent entry;

  for (uint at = 0; readi(directory, 0, (uint64)&entry, at, sizeof entry) > 0; at += sizeof entry) {
    if (entry.inum != 0 && !is_dot_or_dot_dot(entry.name))
      return 0;
  }
  return 1;
}

// Removes the entry at `offset`, which names `child`. Both inodes are locked.
static int remove_entry(struct inode *parent, uint offset, struct inode *child)
{
  struct dirent vacant = {0};

  if (child->type == T_DIR) {
    if (!isdirempty(child))
      return -1;
    adjust_nlink(parent, -1); // for the child's ".."
  }
  if (writei(parent, 0, (uint64)&vacant, offset, sizeof vacant) != sizeof vacant)
    panic("unlink: cannot rewrite the entry");
  adjust_nlink(child, -1);
  return 0;
}

static int unlink_path(char *path)
{
  char name[DIRSIZ];
  uint offset;
  int result = -1;
  struct inode *parent = lock_parent(path, name);

  if (parent == 0)
    return -1;
  struct inode *child = is_dot_or_dot_dot(name) ? 0 : dirlookup(parent, name, &offset);
  if (child != 0) {
    ilock(child);
    result = remove_entry(parent, offset, child);
    iunlockput(child);
  }
  iunlockput(parent);
  return result;
}

uint64 sys_unlink(void)
{
  return with_path(unlink_path);
}

// ---- exec ----

// Copies the caller's argv into the kernel, packing the strings into one page.
// More could not fit on the new program's stack anyway. Returns 0 or -1.
static int fetch_argv(uint64 argv_va, char *argv[MAXARG], char *page)
{
  int used = 0;

  for (int i = 0; i < MAXARG; i++) {
    uint64 string_va;
    if (fetchaddr(argv_va + i * sizeof string_va, &string_va) < 0)
      return -1;
    if (string_va == 0) {
      argv[i] = 0;
      return 0;
    }

    argv[i] = page + used;
    int length = fetchstr(string_va, argv[i], PGSIZE - used);
    if (length < 0)
      return -1;
    used += length + 1;
  }
  return -1;
}

uint64 sys_exec(void)
{
  char path[MAXPATH];
  char *argv[MAXARG];
  uint64 argv_va;

  argaddr(1, &argv_va);
  char *strings = argstr(0, path, sizeof path) < 0 ? 0 : kalloc();
  if (strings == 0)
    return -1;

  int result = fetch_argv(argv_va, argv, strings) < 0 ? -1 : exec(path, argv);
  kfree(strings);
  return result;
}
