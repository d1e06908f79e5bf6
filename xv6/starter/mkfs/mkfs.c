// mkfs IMAGE FILE...: makes a disk whose root directory holds the given files.
//
// This runs on your own computer, not in xv6. It builds the image in memory
// and saves it at the end. A file loses its folder and a leading underscore:
// user/_cat becomes /cat.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kernel/types.h"
#include "kernel/param.h"
#include "kernel/fs.h"
#include "kernel/stat.h"

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "mkfs stores numbers as this computer does, and RISC-V is little-endian"
#endif

#define NINODES 200

// The ways to look at a block.
static union block {
  uchar bytes[BSIZE];
  struct superblock super;
  struct dinode inodes[IPB];
  uint addresses[NINDIRECT];
} image[FSSIZE];
_Static_assert(sizeof(union block) == BSIZE, "a block must be BSIZE bytes");

static struct superblock super;

// Nothing is ever freed, so allocating is just counting.
static uint blocks_used;
static uint next_inum = ROOTINO;

static void fail(const char *subject, const char *problem)
{
  fprintf(stderr, "mkfs: %s: %s\n", subject, problem);
  exit(1);
}

static void lay_out(void)
{
  super.magic = FSMAGIC;
  super.size = FSSIZE;
  super.ninodes = NINODES;
  super.nlog = LOGSIZE;
  super.logstart = 2;
  super.inodestart = super.logstart + super.nlog;
  super.bmapstart = IBLOCK(NINODES, super) + 1;
  blocks_used = BBLOCK(FSSIZE, super) + 1;
  super.nblocks = FSSIZE - blocks_used;
  image[1].super = super;
}

static struct dinode *inode_at(uint inum)
{
  return &image[IBLOCK(inum, super)].inodes[inum % IPB];
}

static uint new_inode(short type, const char *path)
{
  if (next_inum == NINODES)
    fail(path, "too many files");
  *inode_at(next_inum) = (struct dinode){.type = type, .nlink = 1};
  return next_inum++;
}

// The block that *address names, allocated now if need be.
static union block *block_at(uint *address, const char *path)
{
  if (*address == 0) {
    if (blocks_used == FSSIZE)
      fail(path, "the disk is full; raise FSSIZE in kernel/param.h");
    *address = blocks_used++;
  }
  return &image[*address];
}

static void append_byte(struct dinode *inode, uchar byte, const char *path)
{
  uint index = inode->size / BSIZE;

  if (index == MAXFILE)
    fail(path, "too large for an xv6 file");
  uint *address = index < NDIRECT
                    ? &inode->addrs[index]
                    : &block_at(&inode->addrs[NDIRECT], path)->addresses[index - NDIRECT];
  block_at(address, path)->bytes[inode->size++ % BSIZE] = byte;
}

static void add_to_root(const char *name, uint inum)
{
  struct dirent entry = {.inum = inum};

  if (strlen(name) > DIRSIZ)
    fail(name, "the name is too long for an xv6 directory");
  memcpy(entry.name, name, strlen(name));
  for (size_t i = 0; i < sizeof entry; i++)
    append_byte(inode_at(ROOTINO), ((uchar *)&entry)[i], name);
}

static void add_file(const char *path)
{
  const char *slash = strrchr(path, '/');
  const char *name = slash ? slash + 1 : path;
  uint inum = new_inode(T_FILE, path);
  FILE *source = fopen(path, "rb");

  if (source == NULL)
    fail(path, "cannot open");
  add_to_root(name[0] == '_' ? name + 1 : name, inum);
  for (int byte = getc(source); byte != EOF; byte = getc(source))
    append_byte(inode_at(inum), byte, path);
  if (ferror(source))
    fail(path, "cannot read");
  fclose(source);
}

static void fill_bitmap(void)
{
  for (uint blockno = 0; blockno < blocks_used; blockno++)
    image[BBLOCK(blockno, super)].bytes[blockno % BPB / 8] |= 1 << blockno % 8;
}

static void save(const char *path)
{
  FILE *target = fopen(path, "wb");

  if (target == NULL || fwrite(image, sizeof image, 1, target) != 1 || fclose(target) != 0)
    fail(path, "cannot write");
}

int main(int argc, char **argv)
{
  if (argc < 2)
    fail("usage", "mkfs IMAGE FILE...");

  lay_out();
  uint root = new_inode(T_DIR, "/");
  add_to_root(".", root);
  add_to_root("..", root);
  for (int i = 2; i < argc; i++)
    add_file(argv[i]);
  fill_bitmap();
  save(argv[1]);

  printf("mkfs: %s has %d files and uses %u of %d blocks\n", argv[1], argc - 2, blocks_used, FSSIZE);
  return 0;
}
