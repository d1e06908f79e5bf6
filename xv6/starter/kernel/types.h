// Short names for the unsigned integers, shared by kernel, programs and mkfs.
#pragma once

typedef unsigned char uchar;
typedef unsigned short ushort;
typedef unsigned int uint;

// Use these where hardware or a file format fixes the width.
typedef uchar uint8;
typedef ushort uint16;
typedef uint uint32;
typedef unsigned long uint64;

typedef uint64 pde_t;
