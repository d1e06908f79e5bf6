/** Adds files to the root of a finished xv6 disk, whichever `mkfs` made it. */
import { unlessDamaged } from '../../../../emulator/inspect/byte-reader.ts';
import { offsetOf } from '../../../../emulator/kernel/layout.ts';
import type { DebugInfo } from '../../../../emulator/inspect/dwarf/debug-info.ts';
import type { CType } from '../../../../emulator/inspect/dwarf/types.ts';
import type { Files } from '../core/sources.ts';
import { type DiskLayout, FileSystem, OutOfSpace, ROOT_INODE } from './file-system.ts';

/** The disk is not laid out as the kernel's types say, or has too little space. */
export class DiskError extends Error {
  constructor(readonly reason: 'unreadable' | 'full') {
    super(`The disk is ${reason}.`);
  }
}

interface Reserve {
  /** Files that must stay. Any other may be removed to free space. */
  readonly keep: readonly string[];
  /** What must be left free, for the files that a check creates. */
  readonly spareBlocks: number;
  readonly spareInodes: number;
}

/** The layout that the kernel's types describe. Where they are missing, that of stock xv6. */
function layoutOf(image: Buffer, debug: DebugInfo): DiskLayout {
  const struct = (name: string): CType | undefined =>
    unlessDamaged(() => debug.type(`struct ${name}`));
  const [buf, dinode, dirent, superblock] = ['buf', 'dinode', 'dirent', 'superblock'].map(struct);
  const offset = (type: CType | undefined, field: string, stock: number): number =>
    unlessDamaged(() => offsetOf(type, field)) ?? stock;
  const size = (type: CType | undefined, field: string, stock: number): number => {
    const members = type?.kind === 'struct' ? unlessDamaged(type.members) : undefined;
    return members?.find(({ name }) => name === field)?.type.size || stock;
  };
  const [blockBytes, addressesBytes] = [size(buf, 'data', 1024), size(dinode, 'addrs', 52)];
  const fromSuperblock = (field: string, stock: number): number =>
    image.readUInt32LE(blockBytes + offset(superblock, field, stock));
  return {
    blockBytes,
    blocks: Math.min(fromSuperblock('size', 4), Math.floor(image.length / blockBytes)),
    inodes: fromSuperblock('ninodes', 12),
    inodeStart: fromSuperblock('inodestart', 24),
    bitmapStart: fromSuperblock('bmapstart', 28),
    directoryType: 1,
    fileType: 2,
    inodeBytes: dinode?.size || 64,
    typeAt: offset(dinode, 'type', 0),
    linksAt: offset(dinode, 'nlink', 6),
    sizeAt: offset(dinode, 'size', 8),
    addressesAt: offset(dinode, 'addrs', 12),
    addressesBytes,
    // The last two addresses may both be indirect, so only those before them are used.
    directBlocks: addressesBytes / 4 - 2,
    hasIndirect: false,
    entryBytes: dirent?.size || 16,
    inumAt: offset(dirent, 'inum', 0),
    nameAt: offset(dirent, 'name', 2),
    nameBytes: size(dirent, 'name', 14),
  };
}

function add(disk: FileSystem, layout: DiskLayout, files: Files, reserve: Reserve): void {
  if (disk.typeOf(ROOT_INODE) !== layout.directoryType) throw new DiskError('unreadable');
  const present = [...disk.entries()].filter(({ inum }) => disk.typeOf(inum) === layout.fileType);
  for (const entry of present) if (files.has(entry.name)) disk.unlink(entry);
  const removable = present
    .filter(({ name }) => !files.has(name) && !reserve.keep.includes(name))
    .sort((a, b) => disk.sizeOf(a.inum) - disk.sizeOf(b.inum));
  // The root directory may need one more block.
  let blocks = reserve.spareBlocks + 1;
  for (const { length } of files.values()) blocks += Math.ceil(length / layout.blockBytes);
  const inodes = reserve.spareInodes + files.size;
  while ([...disk.freeBlocks()].length < blocks || [...disk.freeInodes()].length < inodes) {
    const largest = removable.pop();
    if (!largest) throw new DiskError('full');
    disk.unlink(largest);
  }
  for (const [name, bytes] of files) {
    // Fields that a tree has added, such as permissions, are copied from its shell.
    const shell = [...disk.entries()].find((entry) => entry.name === 'sh');
    const inum = disk.allocateInode(layout.fileType, shell?.inum);
    disk.write(inum, bytes);
    disk.link(name, inum);
  }
}

/** Changes `image`. `debug` is of the kernel that will read it. Throws `DiskError`. */
export function addToDisk(image: Buffer, debug: DebugInfo, files: Files, reserve: Reserve): void {
  try {
    const layout = layoutOf(image, debug);
    add(new FileSystem(image, layout), layout, files, reserve);
  } catch (error) {
    if (error instanceof OutOfSpace) throw new DiskError('full');
    throw error instanceof RangeError ? new DiskError('unreadable') : error;
  }
}
