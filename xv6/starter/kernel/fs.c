// The file system, each layer built on the one before: blocks, inodes, file
// content, directories, paths. fs.h describes the disk.
//
// Whatever may change the disk must be called between begin_op and end_op.
// That includes iput, and so namei.

#include "types.h"
#include "param.h"
#include "stat.h"
#include "spinlock.h"
#include "proc.h"
#include "fs.h"
#include "buf.h"
#include "file.h"
#include "defs.h"

struct superblock sb;

void fsinit(int dev)
{
  struct buf *buffer = bread(dev, 1);

  sb = *(struct superblock *)buffer->data;
  brelse(buffer);
  if (sb.magic != FSMAGIC)
    panic("invalid file system");
  initlog(dev, &sb);
}

// ---- Blocks ----

static void bzero(uint dev, uint blockno)
{
  struct buf *buffer = bread(dev, blockno);

  memset(buffer->data, 0, BSIZE);
  log_write(buffer);
  brelse(buffer);
}

// Sets the first clear bit among `count`, and returns its index or -1.
static int claim_bit(uchar *bits, int count)
{
  for (int index = 0; index < count; index++) {
    uchar mask = 1 << index % 8;
    if (!(bits[index / 8] & mask)) {
      bits[index / 8] |= mask;
      return index;
    }
  }
  return -1;
}

// Returns a block of zeros, or 0 if the disk is full.
static uint balloc(uint dev)
{
  for (uint first = 0; first < sb.size; first += BPB) {
    struct buf *bitmap = bread(dev, BBLOCK(first, sb));
    int index = claim_bit(bitmap->data, MIN(BPB, sb.size - first));
    if (index >= 0)
      log_write(bitmap);
    brelse(bitmap);

    if (index >= 0) {
      bzero(dev, first + index);
      return first + index;
    }
  }
  return 0;
}

static void bfree(uint dev, uint blockno)
{
  struct buf *bitmap = bread(dev, BBLOCK(blockno, sb));
  uchar *byte = &bitmap->data[blockno % BPB / 8];
  uchar mask = 1 << blockno % 8;

  if (!(*byte & mask))
    panic("bfree: block is free already");
  *byte &= ~mask;
  log_write(bitmap);
  brelse(bitmap);
}

// ---- Inodes ----
//
// To have an inode (iget, idup, namei; until iput) only keeps it in existence,
// and may go on for as long as a file is open. To look inside it, lock it
// (ilock; until iunlock), and briefly.

struct {
  struct spinlock lock;
  struct inode inode[NINODE];
} itable;

void iinit(void)
{
  initlock(&itable.lock, "itable");
  for (struct inode *inode = itable.inode; inode < itable.inode + NINODE; inode++)
    initsleeplock(&inode->lock, "inode");
}

// The table's entry for an inode, or 0 if the table is full. Reads nothing.
static struct inode *iget(uint dev, uint inum)
{
  struct inode *found = 0;

  acquire(&itable.lock);
  for (struct inode *inode = itable.inode; inode < itable.inode + NINODE; inode++) {
    if (inode->ref == 0) {
      found = inode; // will do, unless the inode itself turns up
    } else if (inode->inum == inum && inode->dev == dev) {
      found = inode;
      break;
    }
  }
  if (found != 0 && found->ref++ == 0) {
    found->valid = 0;
    found->dev = dev;
    found->inum = inum;
  }
  release(&itable.lock);
  return found;
}

struct inode *idup(struct inode *inode)
{
  acquire(&itable.lock);
  inode->ref += 1;
  release(&itable.lock);
  return inode;
}

static struct dinode *dinode_in(struct buf *buffer, uint inum)
{
  return &((struct dinode *)buffer->data)[inum % IPB];
}

// Returns a new inode, unlocked and with no links, or 0 if there is no room.
struct inode *ialloc(uint dev, short type)
{
  for (uint inum = ROOTINO; inum < sb.ninodes; inum++) {
    struct buf *buffer = bread(dev, IBLOCK(inum, sb));
    struct dinode *stored = dinode_in(buffer, inum);
    if (stored->type != 0) {
      brelse(buffer);
      continue;
    }

    struct inode *inode = iget(dev, inum);
    if (inode != 0) {
      *stored = (struct dinode){.type = type};
      log_write(buffer);
    }
    brelse(buffer);
    return inode;
  }
  return 0;
}

static void read_dinode(struct inode *inode)
{
  struct buf *buffer = bread(inode->dev, IBLOCK(inode->inum, sb));
  struct dinode *stored = dinode_in(buffer, inode->inum);

  if (stored->type == 0)
    panic("ilock: inode is free");
  inode->type = stored->type;
  inode->nlink = stored->nlink;
  inode->size = stored->size;
  inode->major = stored->major;
  inode->minor = stored->minor;
  memmove(inode->addrs, stored->addrs, sizeof inode->addrs);
  brelse(buffer);
}

// Saves a locked inode. Call it after changing any field that a dinode has.
void iupdate(struct inode *inode)
{
  struct buf *buffer = bread(inode->dev, IBLOCK(inode->inum, sb));
  struct dinode *stored = dinode_in(buffer, inode->inum);

  stored->type = inode->type;
  stored->nlink = inode->nlink;
  stored->size = inode->size;
  stored->major = inode->major;
  stored->minor = inode->minor;
  memmove(stored->addrs, inode->addrs, sizeof stored->addrs);
  log_write(buffer);
  brelse(buffer);
}

void ilock(struct inode *inode)
{
  if (inode->ref == 0)
    panic("ilock: no reference");
  acquiresleep(&inode->lock);
  if (!inode->valid)
    read_dinode(inode);
  inode->valid = 1;
}

void iunlock(struct inode *inode)
{
  if (!holdingsleep(&inode->lock))
    panic("iunlock: not locked");
  releasesleep(&inode->lock);
}

static void free_on_disk(struct inode *inode)
{
  ilock(inode);
  inode->type = 0;
  itrunc(inode); // saves the type too
  inode->valid = 0;
  iunlock(inode);
}

// Lets go of an inode. A file ends when it has neither names nor users, which
// is why one that is unlinked while open can still be read.
void iput(struct inode *inode)
{
  acquire(&itable.lock);
  if (inode->ref == 1 && inode->valid && inode->nlink == 0) {
    // With no name and no other user, nobody can get at it meanwhile.
    release(&itable.lock);
    free_on_disk(inode);
    acquire(&itable.lock);
  }
  inode->ref -= 1;
  release(&itable.lock);
}

void iunlockput(struct inode *inode)
{
  iunlock(inode);
  iput(inode);
}

// ---- File content: the caller has locked the inode ----

// The disk block that holds a file's index-th block. One is allocated if it is
// missing; 0 means that the disk is full.
static uint bmap(struct inode *inode, uint index)
{
  if (index >= MAXFILE)
    panic("bmap: out of range");

  uint *address = &inode->addrs[MIN(index, NDIRECT)];
  if (*address == 0)
    *address = balloc(inode->dev);
  if (index < NDIRECT || *address == 0)
    return *address;

  struct buf *indirect = bread(inode->dev, *address);
  address = (uint *)indirect->data + (index - NDIRECT);
  if (*address == 0) {
    *address = balloc(inode->dev);
    log_write(indirect);
  }
  uint blockno = *address;
  brelse(indirect);
  return blockno;
}

static void free_listed_blocks(uint dev, uint *addresses, int count)
{
  for (int i = 0; i < count; i++) {
    if (addresses[i] != 0)
      bfree(dev, addresses[i]);
  }
}

// Makes the file empty.
void itrunc(struct inode *inode)
{
  if (inode->addrs[NDIRECT] != 0) {
    struct buf *indirect = bread(inode->dev, inode->addrs[NDIRECT]);
    free_listed_blocks(inode->dev, (uint *)indirect->data, NINDIRECT);
    brelse(indirect);
  }
  free_listed_blocks(inode->dev, inode->addrs, NELEM(inode->addrs));

  memset(inode->addrs, 0, sizeof inode->addrs);
  inode->size = 0;
  iupdate(inode);
}

void stati(struct inode *inode, struct stat *status)
{
  memset(status, 0, sizeof *status); // or its padding would leak kernel stack
  status->type = inode->type;
  status->size = inode->size;
  status->nlink = inode->nlink;
  status->ino = inode->inum;
  status->dev = inode->dev;
}

// Returns how many bytes it read, fewer at the end of the file, or -1 for a
// bad destination.
int readi(struct inode *inode, int to_user, uint64 destination, uint offset, uint length)
{
  uint wanted = offset < inode->size ? MIN(length, inode->size - offset) : 0;

  for (uint done = 0; done < wanted;) {
    uint chunk = MIN(wanted - done, BSIZE - offset % BSIZE);

    // Files have no holes, so bmap finds a block and allocates nothing.
    struct buf *buffer = bread(inode->dev, bmap(inode, offset / BSIZE));
    int result = either_copyout(to_user, destination + done, &buffer->data[offset % BSIZE], chunk);
    brelse(buffer);
    if (result < 0)
      return -1;
    done += chunk;
    offset += chunk;
  }
  return wanted;
}

// Returns how many bytes it wrote, fewer if the disk is full or the source bad;
// or -1 if the write would leave a hole or make the file too long.
int writei(struct inode *inode, int from_user, uint64 source, uint offset, uint length)
{
  uint done = 0;

  if (offset > inode->size || (uint64)offset + length > MAXFILE * BSIZE)
    return -1;

  while (done < length) {
    uint chunk = MIN(length - done, BSIZE - offset % BSIZE);
    uint blockno = bmap(inode, offset / BSIZE);
    if (blockno == 0)
      break;

    struct buf *buffer = bread(inode->dev, blockno);
    int result = either_copyin(&buffer->data[offset % BSIZE], from_user, source + done, chunk);
    log_write(buffer); // even a failed copy may have changed some of it
    brelse(buffer);
    if (result < 0)
      break;
    done += chunk;
    offset += chunk;
  }

  if (inode->size < offset)
    inode->size = offset;
  iupdate(inode); // bmap may have changed addrs, whatever the size did
  return done;
}

// ---- Directories: the caller has locked the directory ----

int namecmp(const char *left, const char *right)
{
  return strncmp(left, right, DIRSIZ);
}

// The offset of the entry for `name`, or of the first vacant entry if name is
// 0. If there is none, the directory's size.
static uint find_entry(struct inode *directory, char *name, struct dirent *entry)
{
  uint offset = 0;

  if (directory->type != T_DIR)
    panic("find_entry: not a directory");

  while (readi(directory, 0, (uint64)entry, offset, sizeof *entry) == sizeof *entry) {
    int vacant = entry->inum == 0;
    if (name == 0 ? vacant : !vacant && namecmp(entry->name, name) == 0)
      return offset;
    offset += sizeof *entry;
  }
  return directory->size;
}

// The inode that has this name, unlocked, or 0. Where the entry is goes to
// *offset, if that is wanted.
struct inode *dirlookup(struct inode *directory, char *name, uint *offset)
{
  struct dirent entry;
  uint position = find_entry(directory, name, &entry);

  // A removed directory lingers while it is somebody's cwd, but its ".." may
  // be gone by now.
  if (position == directory->size || directory->nlink == 0)
    return 0;
  if (offset != 0)
    *offset = position;
  return iget(directory->dev, entry.inum);
}

// Adds a name; the caller sees to nlink. Returns 0, or -1 if the name is
// taken, the directory removed or the disk full.
int dirlink(struct inode *directory, char *name, uint inum)
{
  struct dirent entry;

  if (directory->nlink == 0 || find_entry(directory, name, &entry) != directory->size)
    return -1;

  uint offset = find_entry(directory, 0, &entry);
  entry.inum = inum;
  strncpy(entry.name, name, DIRSIZ);
  return writei(directory, 0, (uint64)&entry, offset, sizeof entry) == sizeof entry ? 0 : -1;
}

// ---- Paths ----

static char *skip_slashes(char *path)
{
  while (*path == '/')
    path++;
  return path;
}

// Moves the first DIRSIZ bytes of the path's first name to `name`, and returns
// the rest: "usr//bin/ls" gives "usr" and "bin/ls".
static char *skipelem(char *path, char *name)
{
  memset(name, 0, DIRSIZ);
  for (int i = 0; *path != '\0' && *path != '/'; i++, path++) {
    if (i < DIRSIZ)
      name[i] = *path;
  }
  return skip_slashes(path);
}

// Follows a path to its end or, with want_parent, to the directory before it.
// Only one inode is locked at a time, so "." and ".." cannot cause a deadlock.
static struct inode *namex(char *path, int want_parent, char *name)
{
  struct inode *current = path[0] == '/' ? iget(ROOTDEV, ROOTINO) : idup(myproc()->cwd);
  char *rest = skip_slashes(path);

  while (current != 0 && *rest != '\0') {
    rest = skipelem(rest, name);

    ilock(current);
    int is_directory = current->type == T_DIR;
    if (is_directory && want_parent && *rest == '\0') {
      iunlock(current);
      return current;
    }
    struct inode *next = is_directory ? dirlookup(current, name, 0) : 0;
    iunlockput(current);
    current = next;
  }

  if (current != 0 && want_parent) {
    iput(current); // the path had no name in it, like "/"
    return 0;
  }
  return current;
}

// The inode at a path, unlocked, or 0.
struct inode *namei(char *path)
{
  char last_name[DIRSIZ];

  return namex(path, 0, last_name);
}

// The directory in which a path ends, unlocked, or 0. The last name, which
// need not exist, goes to the DIRSIZ bytes at `name`.
struct inode *nameiparent(char *path, char *name)
{
  return namex(path, 1, name);
}
