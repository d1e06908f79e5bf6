/** Makes a new xv6 disk, as the tree's own `mkfs` would. */
import { BuildError, quoted, Unsupported } from '../core/errors.ts';
import { LIMITS, mebibytes } from '../core/limits.ts';
import { messages } from '../core/messages.ts';
import type { DiskStep } from '../plan/plan.ts';
import { DISK_PROBE, type DiskFormat } from '../plan/probes.ts';
import { nameOnDisk } from '../make/project.ts';
import { contentsOf, type Files } from '../core/sources.ts';
import { stripped } from './elf-image.ts';
import { FileSystem, OutOfSpace } from './file-system.ts';

const LOG_START = 2;
const SUPERBLOCK_FIELDS = 8;
/** The type, two device numbers, the link count and the size. */
const INODE_HEAD_BYTES = 12;

function checkFormat(format: DiskFormat): void {
  const { blockBytes, blocks, inodeBytes, addressesBytes, entryBytes, nameAt, nameBytes } = format;
  // What belongs in a new field is known only to the tree's own mkfs.
  const isStock =
    format.superblockBytes === SUPERBLOCK_FIELDS * 4 &&
    inodeBytes === INODE_HEAD_BYTES + addressesBytes &&
    format.addressesAt + addressesBytes <= inodeBytes &&
    [format.typeAt + 2, format.linksAt + 2, format.sizeAt + 4].every((end) => end <= inodeBytes) &&
    (nameAt === 2 || nameAt === 4) &&
    nameAt + nameBytes <= entryBytes &&
    Math.max(format.directoryType, format.fileType) < 2 ** 16 &&
    format.magic < 2 ** 32;
  if (!isStock) throw new Unsupported(() => messages.makeOtherDisk);
  if (blocks * blockBytes > LIMITS.diskBytes) {
    throw new BuildError(() => messages.diskTooLarge(mebibytes(LIMITS.diskBytes)));
  }
  if (blockBytes < 64 || blockBytes % inodeBytes !== 0 || blockBytes % entryBytes !== 0) {
    throw new BuildError(() => messages.badBlockSize);
  }
  if ((format.directBlocks + 1) * 4 > addressesBytes) {
    throw new BuildError(() => messages.fewAddresses);
  }
}

/** The disk that the Makefile's `mkfs` command asks for. Throws `BuildError`. */
export function makeDisk(step: DiskStep, files: Files): Buffer {
  const contents = step.files.map((file) => stripped(contentsOf(file, files)));
  const format = DISK_PROBE.read(files.get(step.format));
  if (!format) throw new Unsupported(() => messages.learnDiskFormat);
  checkFormat(format);
  const { blockBytes, blocks, inodes, logBlocks } = format;
  const inodeStart = LOG_START + logBlocks;
  const bitmapStart = inodeStart + Math.floor((inodes * format.inodeBytes) / blockBytes) + 1;
  const dataStart = bitmapStart + Math.floor(blocks / (blockBytes * 8)) + 1;
  const image = Buffer.alloc(blocks * blockBytes);
  const disk = new FileSystem(image, {
    ...format,
    inodeStart,
    bitmapStart,
    inumAt: 0,
    hasIndirect: true,
  });
  let writing = '/';
  try {
    if (dataStart >= blocks) throw new OutOfSpace('blocks');
    const superblock = [format.magic, blocks, blocks - dataStart, inodes, logBlocks];
    superblock.push(LOG_START, inodeStart, bitmapStart);
    superblock.forEach((value, at) => image.writeUInt32LE(value, blockBytes + at * 4));
    for (let block = 0; block < dataStart; block++) disk.markUsed(block);

    const root = disk.allocateInode(format.directoryType);
    for (const name of ['.', '..']) disk.link(name, root);
    for (const [at, name] of step.files.map(nameOnDisk).entries()) {
      const inum = disk.allocateInode(format.fileType);
      writing = '/';
      disk.link(name, inum);
      writing = name;
      disk.write(inum, contents[at]);
    }
    return image;
  } catch (error) {
    if (!(error instanceof OutOfSpace)) throw error;
    throw new BuildError(() => {
      if (error.resource === 'blocks') return messages.diskFull(blocks);
      if (error.resource === 'inodes') return messages.fewInodes;
      return messages.overFileSize(quoted(writing), disk.maxFileBytes);
    });
  }
}
