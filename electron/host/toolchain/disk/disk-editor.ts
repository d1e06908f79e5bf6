/** Adds files to the root of a finished xv6 disk, whichever `mkfs` made it. */
import { offsetOf, unlessDamaged } from '../../../../emulator/inspect/audit/audited-kernel.ts';
import type { DebugInfo } from '../../../../emulator/inspect/dwarf/debug-info.ts';
import type { CType } from '../../../../emulator/inspect/dwarf/types.ts';

/** The disk is not laid out as the kernel's types say, or cannot be given room. */
export class DiskTrouble extends Error {
  constructor(readonly trouble: 'unreadable' | 'full') {
    super(`The disk is ${trouble}.`);
  }
}

export interface Room {
  /** Files that must stay. Any other may be dropped to make room. */
  readonly keep: readonly string[];
  /** What must be left free, for the files that a check creates. */
  readonly spareBlocks: number;
  readonly spareInodes: number;
}

const ROOT = 1;
const [DIRECTORY, FILE] = [1, 2];

/** A structure as the kernel declares it, or else as xv6 does. */
class Layout<Field extends string> {
  readonly size: number;
  private readonly type: CType | undefined;

  constructor(
    debug: DebugInfo,
    name: string,
    size: number,
    private readonly usual: Record<Field, number>,
  ) {
    this.type = unlessDamaged(() => debug.type(name));
    this.size = this.type?.size || size;
  }

  at(field: Field): number {
    return unlessDamaged(() => offsetOf(this.type, field)) ?? this.usual[field];
  }

  bytesOf(field: string, usual: number): number {
    const members = this.type?.kind === 'struct' ? unlessDamaged(this.type.members) : undefined;
    return members?.find(({ name }) => name === field)?.type.size || usual;
  }
}

class DiskEditor {
  private readonly blockBytes: number;
  private readonly inode: Layout<'type' | 'nlink' | 'size' | 'addrs'>;
  private readonly entry: Layout<'inum' | 'name'>;
  private readonly super: Record<'size' | 'ninodes' | 'inodestart' | 'bmapstart', number>;
  /** The last two addresses may both be indirect, so only those before them are relied on. */
  private readonly directBlocks: number;

  constructor(
    private readonly image: Buffer,
    debug: DebugInfo,
  ) {
    this.blockBytes = new Layout(debug, 'struct buf', 0, {}).bytesOf('data', 1024);
    this.inode = new Layout(debug, 'struct dinode', 64, { type: 0, nlink: 6, size: 8, addrs: 12 });
    this.entry = new Layout(debug, 'struct dirent', 16, { inum: 0, name: 2 });
    this.directBlocks = this.inode.bytesOf('addrs', 52) / 4 - 2;
    const usual = { size: 4, ninodes: 12, inodestart: 24, bmapstart: 28 };
    const layout = new Layout(debug, 'struct superblock', 32, usual);
    const read = (field: keyof typeof usual): number =>
      image.readUInt32LE(this.blockBytes + layout.at(field));
    this.super = {
      size: Math.min(read('size'), Math.floor(image.length / this.blockBytes)),
      ninodes: Math.min(read('ninodes'), 2 ** 16),
      inodestart: read('inodestart'),
      bmapstart: read('bmapstart'),
    };
    if (this.typeOf(ROOT) !== DIRECTORY) throw new DiskTrouble('unreadable');
  }

  add(files: ReadonlyMap<string, Buffer>, { keep, spareBlocks, spareInodes }: Room): void {
    const blocks = [...files.values()].reduce((sum, { length }) => sum + this.blocksFor(length), 1);
    const named = this.entries().filter((at) => this.typeOf(this.inodeOf(at)) === FILE);
    for (const at of named) if (files.has(this.nameOf(at))) this.remove(at);
    const droppable = named
      .filter((at) => this.inodeOf(at) !== 0 && !keep.includes(this.nameOf(at)))
      .sort((a, b) => this.sizeOf(this.inodeOf(a)) - this.sizeOf(this.inodeOf(b)));
    while (
      this.freeBlocks(blocks + spareBlocks).length < blocks + spareBlocks ||
      this.freeInodes().length < files.size + spareInodes
    ) {
      const largest = droppable.pop();
      if (largest === undefined) throw new DiskTrouble('full');
      this.remove(largest);
    }
    for (const [name, bytes] of files) this.create(name, bytes);
  }

  private create(name: string, bytes: Buffer): void {
    const { image, inode, entry, blockBytes } = this;
    const [number] = this.freeInodes();
    const at = this.inodeAt(number);
    image.fill(0, at, at + inode.size);
    // Fields that a tree has added, such as permissions, are as they are for its shell.
    const shell = this.entries().find((each) => this.nameOf(each) === 'sh');
    if (shell !== undefined) {
      const model = this.inodeAt(this.inodeOf(shell));
      image.copy(image, at, model, model + inode.size);
      image.fill(0, at + inode.at('addrs'), at + inode.at('addrs') + (this.directBlocks + 2) * 4);
    }
    image.writeUInt16LE(FILE, at + inode.at('type'));
    image.writeUInt16LE(1, at + inode.at('nlink'));
    image.writeUInt32LE(bytes.length, at + inode.at('size'));
    for (let index = 0; index < this.blocksFor(bytes.length); index++)
      bytes.copy(image, this.extend(number, index), index * blockBytes, (index + 1) * blockBytes);

    const slot = this.vacantEntry();
    image.fill(0, slot, slot + entry.size);
    image.writeUInt16LE(number, slot + entry.at('inum'));
    image.write(name, slot + entry.at('name'));
  }

  /** Its indirect blocks stay taken, which harms nothing. */
  private remove(entry: number): void {
    const number = this.inodeOf(entry);
    for (let index = 0; index < this.directBlocks; index++) {
      const block = this.blockOf(number, index);
      if (block !== 0) this.image[this.bitmapAt(block)] &= ~(1 << (block & 7));
    }
    this.image.fill(0, this.inodeAt(number), this.inodeAt(number) + this.inode.size);
    this.image.fill(0, entry, entry + this.entry.size);
  }

  private vacantEntry(): number {
    for (;;) {
      const vacant = this.entries().find((at) => this.inodeOf(at) === 0);
      if (vacant !== undefined) return vacant;
      const size = this.sizeOf(ROOT);
      const index = Math.floor(size / this.blockBytes);
      if (index >= this.directBlocks || this.blockOf(ROOT, index) === 0) this.extend(ROOT, index);
      const sizeAt = this.inodeAt(ROOT) + this.inode.at('size');
      this.image.writeUInt32LE((index + 1) * this.blockBytes, sizeAt);
    }
  }

  /** Gives an inode a zeroed block, and returns where that starts. */
  private extend(number: number, index: number): number {
    const block = this.freeBlocks(1).at(0);
    if (block === undefined || index >= this.directBlocks) throw new DiskTrouble('full');
    this.image[this.bitmapAt(block)] |= 1 << (block & 7);
    this.image.writeUInt32LE(block, this.inodeAt(number) + this.inode.at('addrs') + index * 4);
    this.image.fill(0, block * this.blockBytes, (block + 1) * this.blockBytes);
    return block * this.blockBytes;
  }

  /** Where each entry of the root directory is. MIT's `mkfs` gives it a size past its last block. */
  private entries(): number[] {
    const { blockBytes, entry } = this;
    const size = Math.min(this.sizeOf(ROOT), this.directBlocks * blockBytes);
    const places: number[] = [];
    for (let offset = 0; offset + entry.size <= size; offset += entry.size) {
      const block = this.blockOf(ROOT, Math.floor(offset / blockBytes));
      if (block !== 0) places.push(block * blockBytes + (offset % blockBytes));
    }
    return places;
  }

  private freeBlocks(most: number): number[] {
    const free: number[] = [];
    for (let block = this.super.bmapstart; block < this.super.size && free.length < most; block++)
      if (!(this.image.readUInt8(this.bitmapAt(block)) & (1 << (block & 7)))) free.push(block);
    return free;
  }

  private freeInodes(): number[] {
    const numbers = Array.from({ length: this.super.ninodes }, (_, number) => number);
    return numbers.filter((number) => number > ROOT && this.typeOf(number) === 0);
  }

  private blocksFor(bytes: number): number {
    return Math.ceil(bytes / this.blockBytes);
  }

  private bitmapAt(block: number): number {
    return this.super.bmapstart * this.blockBytes + (block >> 3);
  }

  private inodeAt(number: number): number {
    const perBlock = Math.floor(this.blockBytes / this.inode.size);
    const block = this.super.inodestart + Math.floor(number / perBlock);
    return block * this.blockBytes + (number % perBlock) * this.inode.size;
  }

  private typeOf(number: number): number {
    return this.image.readUInt16LE(this.inodeAt(number) + this.inode.at('type'));
  }

  private sizeOf(number: number): number {
    return this.image.readUInt32LE(this.inodeAt(number) + this.inode.at('size'));
  }

  private blockOf(number: number, index: number): number {
    return this.image.readUInt32LE(this.inodeAt(number) + this.inode.at('addrs') + index * 4);
  }

  private inodeOf(entry: number): number {
    return this.image.readUInt16LE(entry + this.entry.at('inum'));
  }

  private nameOf(entry: number): string {
    const start = entry + this.entry.at('name');
    return this.image.toString('utf8', start, entry + this.entry.size).split('\0')[0];
  }
}

/** Changes `image`. `debug` is of the kernel that will read it. Throws `DiskTrouble`. */
export function addToDisk(
  image: Buffer,
  debug: DebugInfo,
  files: ReadonlyMap<string, Buffer>,
  room: Room,
): void {
  try {
    new DiskEditor(image, debug).add(files, room);
  } catch (error) {
    throw error instanceof RangeError ? new DiskTrouble('unreadable') : error;
  }
}
