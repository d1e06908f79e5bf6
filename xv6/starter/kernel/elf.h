// As much of the ELF64 executable format as exec needs.
#pragma once

#include "types.h"

#define ELF_MAGIC 0x464C457FU // the bytes 0x7F, 'E', 'L', 'F'

// At the start of the file.
struct elfhdr {
  uint magic;
  uchar elf[12];
  ushort type, machine;
  uint version;
  uint64 entry; // address of the first instruction
  uint64 phoff; // where in the file the proghdrs are
  uint64 shoff;
  uint flags;
  ushort ehsize, phentsize;
  ushort phnum; // how many proghdrs
  ushort shentsize, shnum, shstrndx;
};

// One segment: filesz bytes from offset off go to vaddr, and zeros follow
// them up to memsz.
struct proghdr {
  uint32 type, flags;
  uint64 off;
  uint64 vaddr, paddr;
  uint64 filesz, memsz;
  uint64 align;
};

#define ELF_PROG_LOAD 1 // the only type that takes up memory

#define ELF_PROG_FLAG_EXEC 1
#define ELF_PROG_FLAG_WRITE 2
#define ELF_PROG_FLAG_READ 4
