/**
 * Learns constants from a tree's headers by having its compiler work them out. A probe is a C file
 * that holds one array, which is then found in the object file by the number that starts it.
 */
import { fileOf } from '../make/patterns.ts';
import type { Files } from '../core/sources.ts';

const MARKER = 0x6c61_6270_726f_6265n;

class Probe<Name extends string> {
  readonly source: string;
  readonly object: string;

  constructor(
    name: string,
    private readonly headers: readonly string[],
    private readonly expressions: Readonly<Record<Name, string>>,
    private readonly defaults: (files: Files) => string = () => '',
  ) {
    this.source = `xv6lab-${name}.c`;
    this.object = `xv6lab-${name}.o`;
  }

  textFor(files: Files): string {
    const includes = this.headers
      .flatMap((header) => locate(header, files) ?? [])
      .map((header) => `#include "${header}"\n`);
    const values = [`${MARKER}ULL`, ...Object.values<string>(this.expressions)].join(',\n  ');
    return `${includes.join('')}${this.defaults(files)}
const unsigned long long xv6lab_probe[] = {\n  ${values}\n};\n`;
  }

  /** Undefined if the probe did not compile. */
  read(object: Buffer | undefined): Record<Name, number> | undefined {
    const marker = Buffer.alloc(8);
    marker.writeBigUInt64LE(MARKER);
    const names = Object.keys(this.expressions);
    const start = (object?.indexOf(marker) ?? -1) + 8;
    if (!object || start < 8 || start + names.length * 8 > object.length) return undefined;
    const entries = names.map((name, at) => [name, Number(object.readBigUInt64LE(start + at * 8))]);
    return Object.fromEntries(entries) as Record<Name, number>;
  }
}

/** The kernel's own copy if there is one; else the one nearest the top, as in `include/`. */
export function locate(header: string, files: Files): string | undefined {
  if (files.has(`kernel/${header}`)) return `kernel/${header}`;
  return [...files.keys()]
    .filter((name) => fileOf(name) === header)
    .sort((a, b) => a.split('/').length - b.split('/').length)[0];
}

export const MEMORY_PROBE = new Probe('memory', ['types.h', 'param.h', 'riscv.h', 'memlayout.h'], {
  top: '(unsigned long long)(PHYSTOP)',
});

function diskDefaults(files: Files): string {
  // The number of inodes is the one figure that lives in mkfs.c, which may be missing.
  const mkfs = String(files.get(locate('mkfs.c', files) ?? '') ?? '');
  const inodes = /^#[ \t]*define[ \t]+NINODES[ \t]+([\dxA-Fa-f()+*< ]{1,40})/m.exec(mkfs)?.[1];
  return `#ifndef NINODES
#define NINODES (${inodes ?? 200})
#endif
#ifdef LOGBLOCKS
#define XV6LAB_LOG (LOGBLOCKS + 1) /* This name does not count the log's header. */
#else
#define XV6LAB_LOG (LOGSIZE)
#endif
`;
}

const offset = (type: string, field: string): string =>
  `__builtin_offsetof(struct ${type}, ${field})`;
const size = (type: string, field: string): string => `sizeof(((struct ${type} *)0)->${field})`;

export const DISK_PROBE = new Probe(
  'disk',
  ['types.h', 'param.h', 'fs.h', 'stat.h'],
  {
    blockBytes: 'BSIZE',
    blocks: 'FSSIZE',
    logBlocks: 'XV6LAB_LOG',
    inodes: 'NINODES',
    magic: 'FSMAGIC',
    directBlocks: 'NDIRECT',
    directoryType: 'T_DIR',
    fileType: 'T_FILE',
    superblockBytes: 'sizeof(struct superblock)',
    inodeBytes: 'sizeof(struct dinode)',
    typeAt: offset('dinode', 'type'),
    linksAt: offset('dinode', 'nlink'),
    sizeAt: offset('dinode', 'size'),
    addressesAt: offset('dinode', 'addrs'),
    addressesBytes: size('dinode', 'addrs'),
    entryBytes: 'sizeof(struct dirent)',
    nameAt: offset('dirent', 'name'),
    nameBytes: size('dirent', 'name'),
  },
  diskDefaults,
);

export type DiskFormat = NonNullable<ReturnType<typeof DISK_PROBE.read>>;

export function probesFor(files: Files): { source: string; text: string; object: string }[] {
  return [MEMORY_PROBE, DISK_PROBE].map((probe) => ({
    source: probe.source,
    text: probe.textFor(files),
    object: probe.object,
  }));
}
