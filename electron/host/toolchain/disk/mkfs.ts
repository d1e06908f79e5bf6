/** Makes an xv6 disk: boot block, superblock, log, inodes, bitmap, data. */
import { BuildFault, quoted, Unsupported } from '../fault.ts';
import { LIMITS, mebibytes } from '../limits.ts';
import type { DiskFormat } from '../probes.ts';
import { messages } from '../messages.ts';

export interface DiskFile {
  readonly name: string;
  readonly bytes: Buffer;
}

const ROOT_INODE = 1;
const LOG_START = 2;
const SUPERBLOCK_FIELDS = 8;
/** The type, two device numbers, the link count and the size. */
const INODE_HEAD_BYTES = 12;

function checkFormat(format: DiskFormat): void {
  const { blockBytes, blocks, inodeBytes, addressesBytes, entryBytes, nameAt, nameBytes } = format;
  // What belongs in a new field is known only to the tree's own mkfs.
  const usual =
    format.superblockBytes === SUPERBLOCK_FIELDS * 4 &&
    inodeBytes === INODE_HEAD_BYTES + addressesBytes &&
    format.addressesAt + addressesBytes <= inodeBytes &&
    [format.typeAt + 2, format.linksAt + 2, format.sizeAt + 4].every((end) => end <= inodeBytes) &&
    (nameAt === 2 || nameAt === 4) &&
    nameAt + nameBytes <= entryBytes &&
    Math.max(format.directoryType, format.fileType) < 2 ** 16 &&
    format.magic < 2 ** 32;
  if (!usual) throw new Unsupported(() => messages.makeOtherDisk);
  if (blocks * blockBytes > LIMITS.diskBytes) {
    throw new BuildFault(() => messages.diskTooLarge(mebibytes(LIMITS.diskBytes)));
  }
  if (blockBytes < 64 || blockBytes % inodeBytes !== 0 || blockBytes % entryBytes !== 0) {
    throw new BuildFault(() => messages.oddBlockSize);
  }
  if ((format.directBlocks + 1) * 4 > addressesBytes) {
    throw new BuildFault(() => messages.fewAddresses);
  }
}

class Disk {
  readonly image: Buffer;
  private readonly inodeStart: number;
  private readonly bitmapStart: number;
  /** Nothing is ever freed, so every block below this one is in use. */
  private nextBlock: number;
  private nextInode = ROOT_INODE;

  constructor(private readonly format: DiskFormat) {
    const { blockBytes, blocks, inodes, logBlocks } = format;
    this.image = Buffer.alloc(blocks * blockBytes);
    this.inodeStart = LOG_START + logBlocks;
    this.bitmapStart = this.inodeStart + Math.floor((inodes * format.inodeBytes) / blockBytes) + 1;
    this.nextBlock = this.bitmapStart + Math.floor(blocks / (blockBytes * 8)) + 1;
    if (this.nextBlock >= blocks) throw this.full();
    const superblock = [format.magic, blocks, blocks - this.nextBlock, inodes, logBlocks];
    superblock.push(LOG_START, this.inodeStart, this.bitmapStart);
    superblock.forEach((value, at) => this.image.writeUInt32LE(value, blockBytes + at * 4));
  }

  newInode(type: number): number {
    if (this.nextInode >= Math.min(this.format.inodes, 2 ** 16)) {
      throw new BuildFault(() => messages.fewInodes);
    }
    const inode = this.inodeAt(this.nextInode);
    this.image.writeUInt16LE(type, inode + this.format.typeAt);
    this.image.writeUInt16LE(1, inode + this.format.linksAt);
    return this.nextInode++;
  }

  sizeOf(number: number): number {
    return this.image.readUInt32LE(this.inodeAt(number) + this.format.sizeAt);
  }

  append(number: number, bytes: Buffer, name: string): void {
    const { blockBytes, directBlocks, addressesAt, sizeAt } = this.format;
    const addresses = this.inodeAt(number) + addressesAt;
    const start = this.sizeOf(number);
    const most = (directBlocks + blockBytes / 4) * blockBytes;
    if (start + bytes.length > most) {
      throw new BuildFault(() => messages.overFileSize(quoted(name), most));
    }
    for (let done = 0; done < bytes.length;) {
      const index = Math.floor((start + done) / blockBytes);
      const slot =
        index < directBlocks
          ? addresses + index * 4
          : this.blockNamedAt(addresses + directBlocks * 4) + (index - directBlocks) * 4;
      const within = (start + done) % blockBytes;
      done += bytes.copy(
        this.image,
        this.blockNamedAt(slot) + within,
        done,
        done + blockBytes - within,
      );
    }
    this.image.writeUInt32LE(start + bytes.length, this.inodeAt(number) + sizeAt);
  }

  addToRoot(name: string, number: number): void {
    const { entryBytes, nameAt, nameBytes } = this.format;
    const entry = Buffer.alloc(entryBytes);
    entry.writeUInt16LE(number);
    // The kernel compares only this much of a name, so a longer one still finds its file.
    Buffer.from(name).copy(entry, nameAt, 0, nameBytes);
    this.append(ROOT_INODE, entry, '/');
  }

  finish(): void {
    const { blockBytes } = this.format;
    const slack = (blockBytes - (this.sizeOf(ROOT_INODE) % blockBytes)) % blockBytes;
    this.append(ROOT_INODE, Buffer.alloc(slack), '/');
    for (let block = 0; block < this.nextBlock; block++) {
      this.image[this.bitmapStart * blockBytes + (block >> 3)] |= 1 << (block & 7);
    }
  }

  private inodeAt(number: number): number {
    return this.inodeStart * this.format.blockBytes + number * this.format.inodeBytes;
  }

  /** Where the block starts whose number is stored at `slot`. Allocates it if need be. */
  private blockNamedAt(slot: number): number {
    if (this.image.readUInt32LE(slot) === 0) {
      if (this.nextBlock >= this.format.blocks) throw this.full();
      this.image.writeUInt32LE(this.nextBlock++, slot);
    }
    return this.image.readUInt32LE(slot) * this.format.blockBytes;
  }

  private full(): BuildFault {
    const { blocks } = this.format;
    return new BuildFault(() => messages.diskFull(blocks));
  }
}

/** A disk whose root directory holds `files`. Throws `BuildFault`. */
export function makeDisk(format: DiskFormat | undefined, files: readonly DiskFile[]): Buffer {
  if (!format) throw new Unsupported(() => messages.learnDiskFormat);
  checkFormat(format);
  const disk = new Disk(format);
  const root = disk.newInode(format.directoryType);
  disk.addToRoot('.', root);
  disk.addToRoot('..', root);
  for (const { name, bytes } of files) {
    const inode = disk.newInode(format.fileType);
    disk.addToRoot(name, inode);
    disk.append(inode, bytes, name);
  }
  disk.finish();
  return disk.image;
}
