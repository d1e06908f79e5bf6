import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { addToDisk } from '../../../../electron/host/toolchain/disk/disk-editor.ts';
import type { BuildProducts } from '../../../../electron/host/toolchain/core/types.ts';
import { DebugInfo } from '../../../../emulator/inspect/dwarf/debug-info.ts';
import { parseElf } from '../../../../emulator/inspect/elf.ts';
import { buildGuest, Guest } from '../../../support/guest.ts';
import { smallTree } from '../checks/checked.ts';

let products: BuildProducts;
let debug: DebugInfo;
const ROOM = { keep: ['init', 'sh', 'cat', 'ls'], spareBlocks: 4, spareInodes: 1 };

beforeAll(async () => {
  products = await buildGuest(smallTree());
  debug = new DebugInfo(parseElf(readFileSync(products.kernel)));
});

test('files are added past the first block of the root, and others are removed when inodes run short', () => {
  const disk = readFileSync(products.disk);
  const inodes = disk.readUInt32LE(1024 + 12);
  const names = Array.from({ length: inodes - 10 }, (_, index) => `f${index}`);
  const text = (name: string) => `${name} `.repeat(400);
  addToDisk(disk, debug, new Map(names.map((name) => [name, Buffer.from(text(name))])), ROOM);
  const guest = new Guest(products, { disk, harts: 1 }).boot();
  for (const name of [names[0], names.at(-1)!])
    expect(guest.exec(`cat ${name}`)).toBe(`${text(name)}$ `);
  expect(guest.exec('ls regress')).not.toMatch(/regress +\d/);
});

test('a disk that has too little space, or is not an xv6 disk, is refused', () => {
  const files = new Map([['one', Buffer.from('1')]]);
  const greedy = { ...ROOM, spareBlocks: 5000 };
  expect(() => addToDisk(readFileSync(products.disk), debug, files, greedy)).toThrow('full');
  for (const junk of [Buffer.alloc(0), Buffer.alloc(65536), Buffer.alloc(65536, 0xff)])
    expect(() => addToDisk(junk, debug, files, ROOM)).toThrow('unreadable');
});
