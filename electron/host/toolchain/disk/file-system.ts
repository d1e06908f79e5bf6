/**
 * The one writer of xv6 disks: inodes, the root directory and the bitmap of used blocks.
 *
 *   [ boot block | superblock | log | inodes | bitmap | data ]
 */
import type { DiskFormat } from '../plan/probes.ts';

export const ROOT_INODE = 1;

/** A name that ends in `At` is a byte offset in `struct dinode` or `struct dirent`. */
export interface DiskLayout extends Omit<DiskFormat, 'magic' | 'logBlocks' | 'superblockBytes'> {
  readonly inodeStart: number;
  readonly bitmapStart: number;
  readonly inumAt: number;
  /** Whether the address after the direct ones may be used, as an indirect block. */
  readonly hasIndirect: boolean;
}

interface DirectoryEntry {
  /** Its byte offsets in the directory and in the image. */
  readonly offset: number;
  readonly at: number;
  readonly inum: number;
  readonly name: string;
}

export class OutOfSpace extends Error {
  constructor(readonly resource: 'blocks' | 'inodes' | 'file size') {
    super(`Out of ${resource}.`);
  }
}

/** Always allocates the lowest free block, inode and entry, so the same calls give the same disk. */
export class FileSystem {
  readonly maxFileBytes: number;
  /** Where the search for each starts. Nothing before these is free. */
  private next = { block: 0, inum: 0, entry: 0 };

  constructor(
    private readonly image: Buffer,
    private readonly layout: DiskLayout,
  ) {
    const { blockBytes, directBlocks, hasIndirect } = layout;
    this.maxFileBytes = (directBlocks + (hasIndirect ? blockBytes / 4 : 0)) * blockBytes;
  }

  typeOf(inum: number): number {
    return this.image.readUInt16LE(this.inodeAt(inum) + this.layout.typeAt);
  }

  sizeOf(inum: number): number {
    return this.image.readUInt32LE(this.inodeAt(inum) + this.layout.sizeAt);
  }

  *freeBlocks(): Generator<number, undefined> {
    const { bitmapStart, blocks } = this.layout;
    for (let block = Math.max(this.next.block, bitmapStart); block < blocks; block++)
      if (!(this.image.readUInt8(this.bitmapAt(block)) & (1 << (block & 7)))) yield block;
  }

  *freeInodes(): Generator<number, undefined> {
    const end = Math.min(this.layout.inodes, 2 ** 16);
    for (let inum = Math.max(this.next.inum, ROOT_INODE); inum < end; inum++)
      if (this.typeOf(inum) === 0) yield inum;
  }

  markUsed(block: number): void {
    this.image[this.bitmapAt(block)] |= 1 << (block & 7);
  }

  /** An empty file with one link. Its other fields are zero, or copied from the inode `template`. */
  allocateInode(type: number, template?: number): number {
    const { image, layout } = this;
    const inum = this.freeInodes().next().value;
    if (inum === undefined) throw new OutOfSpace('inodes');
    this.next.inum = inum + 1;
    const at = this.inodeAt(inum);
    if (template === undefined) image.fill(0, at, at + layout.inodeBytes);
    else image.copy(image, at, this.inodeAt(template), this.inodeAt(template) + layout.inodeBytes);
    image.fill(0, at + layout.addressesAt, at + layout.addressesAt + layout.addressesBytes);
    image.writeUInt16LE(type, at + layout.typeAt);
    image.writeUInt16LE(1, at + layout.linksAt);
    image.writeUInt32LE(0, at + layout.sizeAt);
    return inum;
  }

  /** Gives an empty file its contents. */
  write(inum: number, bytes: Buffer): void {
    const { blockBytes, sizeAt } = this.layout;
    if (bytes.length > this.maxFileBytes) throw new OutOfSpace('file size');
    for (let done = 0; done < bytes.length; done += blockBytes)
      bytes.copy(this.image, this.bmap(inum, done, true), done, done + blockBytes);
    this.image.writeUInt32LE(bytes.length, this.inodeAt(inum) + sizeAt);
  }

  /** The entries of the root directory from a byte offset in it, empty ones included. */
  *entries(from = 0): Generator<DirectoryEntry> {
    const { blockBytes, entryBytes, inumAt, nameAt, nameBytes } = this.layout;
    const size = Math.min(this.sizeOf(ROOT_INODE), this.maxFileBytes);
    for (let offset = from; offset + entryBytes <= size; offset += entryBytes) {
      const block = this.bmap(ROOT_INODE, offset, false);
      // MIT's `mkfs` may give the root a size past its last block.
      if (block === 0) continue;
      const at = block + (offset % blockBytes);
      const [name] = this.image.toString('utf8', at + nameAt, at + nameAt + nameBytes).split('\0');
      yield { at, offset, inum: this.image.readUInt16LE(at + inumAt), name };
    }
  }

  /** Adds an entry to the root directory, which grows by whole blocks. */
  link(name: string, inum: number): void {
    const { blockBytes, entryBytes, inumAt, nameAt, nameBytes, sizeAt } = this.layout;
    for (const { at, offset, inum: old } of this.entries(this.next.entry)) {
      if (old !== 0) continue;
      this.next.entry = offset;
      this.image.fill(0, at, at + entryBytes).writeUInt16LE(inum, at + inumAt);
      // The kernel compares only this much of a name, so a longer one still finds its file.
      Buffer.from(name).copy(this.image, at + nameAt, 0, nameBytes);
      return;
    }
    const start = Math.floor(this.sizeOf(ROOT_INODE) / blockBytes) * blockBytes;
    if (start >= this.maxFileBytes) throw new OutOfSpace('file size');
    this.bmap(ROOT_INODE, start, true);
    this.image.writeUInt32LE(start + blockBytes, this.inodeAt(ROOT_INODE) + sizeAt);
    this.next.entry = start;
    this.link(name, inum);
  }

  /** Removes a file. The blocks past its direct ones stay marked as used, which does no harm. */
  unlink({ at, inum }: DirectoryEntry): void {
    const { blockBytes, directBlocks, entryBytes, inodeBytes } = this.layout;
    for (let index = 0; index < directBlocks; index++) {
      const block = this.bmap(inum, index * blockBytes, false) / blockBytes;
      if (block !== 0) this.image[this.bitmapAt(block)] &= ~(1 << (block & 7));
    }
    this.image.fill(0, this.inodeAt(inum), this.inodeAt(inum) + inodeBytes);
    this.image.fill(0, at, at + entryBytes);
    this.next = { block: 0, inum: 0, entry: 0 };
  }

  /** Where in the image the block starts that holds a file's byte `offset`, or 0 if it has none. */
  private bmap(inum: number, offset: number, allocate: boolean): number {
    const { blockBytes, directBlocks, addressesAt } = this.layout;
    const follow = (slot: number): number => {
      if (allocate && this.image.readUInt32LE(slot) === 0)
        this.image.writeUInt32LE(this.allocateBlock(), slot);
      return this.image.readUInt32LE(slot) * blockBytes;
    };
    const index = Math.floor(offset / blockBytes);
    const first = follow(this.inodeAt(inum) + addressesAt + Math.min(index, directBlocks) * 4);
    return index < directBlocks ? first : first && follow(first + (index - directBlocks) * 4);
  }

  private allocateBlock(): number {
    const block = this.freeBlocks().next().value;
    if (block === undefined) throw new OutOfSpace('blocks');
    this.next.block = block + 1;
    this.markUsed(block);
    this.image.fill(0, block * this.layout.blockBytes, (block + 1) * this.layout.blockBytes);
    return block;
  }

  private bitmapAt(block: number): number {
    return this.layout.bitmapStart * this.layout.blockBytes + (block >> 3);
  }

  private inodeAt(inum: number): number {
    const { blockBytes, inodeBytes, inodeStart } = this.layout;
    const perBlock = Math.floor(blockBytes / inodeBytes);
    return (inodeStart + Math.floor(inum / perBlock)) * blockBytes + (inum % perBlock) * inodeBytes;
  }
}
